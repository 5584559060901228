// Turns the counts by test and by context into the report's.
import { entryOf } from '../../analyzer/model/collections';
import type { ObservedContext, Report, TestCounts } from '../../analyzer/model/report';
import type { Breakdown, SeenContext, SeenTest } from './breakdown';
import type { ObservedSources } from './observed-sources';
import type { BeanNaming } from './timeline';

function byId({ instances }: SeenTest | SeenContext, idOf: BeanNaming): Record<string, number> {
  const sums = new Map<string, number>();
  for (const [bean, count] of instances) {
    const id = idOf(bean);
    if (id !== undefined) sums.set(id, (sums.get(id) ?? 0) + count);
  }
  return Object.fromEntries(sums);
}

export function reportedBreakdown(
  breakdown: Breakdown,
  idOf: BeanNaming,
  sources: ObservedSources,
): Pick<Report, 'tests' | 'contexts'> {
  const fileOf = ({ file }: SeenTest): string | null => file && sources.sourceOf(file);
  const tests = [...breakdown.tests.values()]
    .map((test): TestCounts => ({ name: test.name, file: fileOf(test), instances: byId(test, idOf) }))
    .sort(({ file: a }, { file: b }) => Number((a ?? '') > (b ?? '')) - Number((a ?? '') < (b ?? '')));

  const namesOf = (users: SeenTest[]): string[] => {
    const named = new Set(users.flatMap(({ name, file }) => (name ? [file] : [])));
    return users.flatMap((test) => test.name || (named.has(test.file) ? [] : (fileOf(test) ?? [])));
  };
  const inOrder = breakdown.contexts.toSorted((a, b) => a.startedAt - b.startedAt);
  const ids = new Map<SeenContext | undefined, string>(inOrder.map((context, index) => [context, String(index + 1)]));
  const processes = new Map<number, number>();
  const contexts = inOrder.map((context): ObservedContext => ({
    id: ids.get(context) ?? '',
    framework: context.framework,
    name: context.name,
    parent: ids.get(context.parent) ?? null,
    setUp: context.setUp,
    process: entryOf(processes, context.process, () => processes.size + 1),
    tests: namesOf([...context.tests]),
    instances: byId(context, idOf),
  }));
  return { tests, contexts };
}
