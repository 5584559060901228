// Proxies that build a new target for each call, as Spring and the container both have them.
import type { PlannedBean } from '../model/plan';

/** Ends the id of the proxy that stands in for a bean. */
export const PER_CALL = ' per call';

export function perCallProxiesOf(targets: string[]): PlannedBean[] {
  return [...new Set(targets)].map((target) => ({
    id: target + PER_CALL,
    scope: 'singleton',
    lazy: false,
    proxy: { perCall: target },
    destroyed: 'never',
    needs: [],
    setUp: [],
    actionsOf: () => [],
  }));
}

interface Call {
  name: string;
  reads: Set<string>;
  writes: Set<string>;
}

/** The first call that reads what an earlier one wrote. `canFollow` rules out pairs that never both run. */
export function writeThenRead<C extends Call>(
  calls: C[],
  canFollow: (earlier: C, later: C) => boolean = () => true,
): { earlier: C; later: C } | undefined {
  for (const [index, later] of calls.entries()) {
    // A method that changes what it reads, called twice, is a counter: a fresh instance per call may be just what is wanted.
    const earlier = calls
      .slice(0, index)
      .find(
        (each) => each.name !== later.name && canFollow(each, later) && [...each.writes].some((field) => later.reads.has(field)),
      );
    if (earlier) return { earlier, later };
  }
  return undefined;
}
