// Which registrations answer a request, as the library would decide it.
import { entryOf } from '../../model/collections';
import { implies } from '../../model/condition';
import { lineOf, rootOf, type Ancestors, type Container, type Registration, type Request } from './registrations';
import type { Token } from './tokens';
import type { World } from './world';

export interface Match {
  found: Registration[];
  /** No condition, and nothing that is not seen, could change the answer. */
  certain: boolean;
  /** The library would refuse to choose. */
  ambiguous: boolean;
}

export const NO_ANCESTORS: Ancestors = { chain: [], whole: true };

/** A shutdown comes after the requests that an analysis is about, but a dry run takes things in their order. */
function present(container: Container, token: Token, now: boolean): Registration[] {
  const all = container.registrations.get(token.key) ?? [];
  const current = all.filter(({ removed }) => !removed);
  return current.length > 0 || now ? current : all.filter(({ removed }) => removed === 'used');
}

export function isCurrent(registration: Registration): boolean {
  const { removed, container, token } = registration;
  return !removed || (removed === 'used' && present(container, token, false).includes(registration));
}

/** The last registration, and the earlier ones that it may not always override. */
function lastOf(world: World, registrations: Registration[]): Registration[] {
  return registrations.filter(
    (earlier, index) =>
      !registrations.some(
        (later, at) => at > index && implies(earlier.when, later.when) && world.together(earlier.task, later.task),
      ),
  );
}

function clash(world: World, registrations: Registration[]): boolean {
  return registrations.some((a, index) =>
    registrations.some(
      (b, at) => at > index && implies(a.when, b.when) && implies(b.when, a.when) && world.together(a.task, b.task),
    ),
  );
}

export function narrowed(world: World, candidates: Registration[], request: Request, ancestors: Ancestors): Match {
  const verdicts = candidates.map(({ constraint }) =>
    constraint && !request.unconstrained ? constraint.accepts(request, ancestors) : true,
  );
  const possible = candidates.filter((_, index) => verdicts[index] !== false);
  const isSure = !verdicts.includes(undefined);
  if (request.many || possible.length < 2) return { found: possible, certain: isSure, ambiguous: false };
  if (world.library.picks === 'last') {
    const found = lastOf(world, possible);
    return { found, certain: found.length === 1, ambiguous: false };
  }
  return {
    found: possible,
    certain: false,
    ambiguous: clash(
      world,
      candidates.filter((_, index) => verdicts[index]),
    ),
  };
}

export class Matcher {
  private readonly implicit = new Map<Container, Map<Token['key'], Registration>>();

  constructor(
    private readonly world: World,
    private readonly now: boolean,
  ) {}

  /** Among what a container and its ancestors register. */
  registered(container: Container, request: Request, ancestors: Ancestors): Match {
    const candidates: Registration[] = [];
    for (const each of request.token.key === null ? [] : lineOf(container)) {
      const own = present(each, request.token, this.now);
      candidates.push(...own);
      if (own.length > 0 && !request.chained) break;
    }
    return narrowed(this.world, candidates, request, ancestors);
  }

  /** What the library registers by itself for a class, once. */
  implicitFor(container: Container, request: Request): Registration | null {
    const table = entryOf(this.implicit, rootOf(container), () => new Map());
    const made = table.get(request.token.key) ?? this.world.dialect.implicit?.(request, container) ?? null;
    if (made) table.set(request.token.key, made);
    return made;
  }

  match(container: Container, request: Request, ancestors: Ancestors): Match {
    const match = this.registered(container, request, ancestors);
    const made = match.found.length === 0 && request.token.key !== null ? this.implicitFor(container, request) : null;
    return made ? { found: [made], certain: true, ambiguous: false } : match;
  }
}
