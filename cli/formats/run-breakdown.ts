// The text report's account of a run: which contexts it started and why, and which tests built the most.
import { beanLabel } from '../../analyzer/model/bean';
import { entryOf, groupBy } from '../../analyzer/model/collections';
import type { Graph } from '../../analyzer/model/graph';
import type { ObservedContext, Report } from '../../analyzer/model/report';
import { counted, listed } from '../../analyzer/model/words';
import type { FormatOptions } from '.';
import { printable, table, wrap } from './terminal-text';

const CONTEXTS_SHOWN = 10;
const ROWS_SHOWN = 5;

/** The project's own beans, the most built first. */
function builtOf(instances: Record<string, number>, graph: Graph): { total: number; beans: string[] } {
  const own = Object.entries(instances)
    .flatMap(([id, count]) => {
      const bean = graph.bean(id);
      return bean && !bean.external ? { label: beanLabel(bean), count } : [];
    })
    .sort((a, b) => b.count - a.count);
  return {
    total: own.reduce((sum, { count }) => sum + count, 0),
    beans: own.map(({ label, count }) => (count > 1 ? `${label} ×${count}` : label)),
  };
}

const more = (left: number): string[] => (left > 0 ? [`  and ${left.toLocaleString('en-US')} more; --all lists them`] : []);
const numbered = (contexts: ObservedContext[], most?: number): string =>
  listed(
    contexts.map(({ id }) => `#${id}`),
    most,
  );

/** Why a cache of contexts did not hand out an earlier one that looks the same. */
function repetition(context: ObservedContext, alike: ObservedContext[]): string[] {
  const [first] = alike;
  if (!first || first === context || context.setUp.length === 0) return [];
  const inProcess = alike.find(({ process }) => process === context.process);
  return inProcess && inProcess !== context
    ? [`set up like #${inProcess.id}, which was not reused`]
    : [`set up like #${first.id}, but in another process`];
}

function contextLines(contexts: ObservedContext[], graph: Graph, { all, colors, width }: FormatOptions): string[] {
  const kinds = new Map<string, ObservedContext[]>();
  const alike = new Map<string | null, ObservedContext[]>();
  for (const context of contexts) {
    const { id, framework, setUp, parent } = context;
    const kind = entryOf(kinds, JSON.stringify([framework, setUp, alike.get(parent)?.[0]?.id]), () => []);
    kind.push(context);
    alike.set(id, kind);
  }
  const described = contexts.filter(({ setUp }) => setUp.length > 0);
  const inAll =
    described.length > 1
      ? (described[0]?.setUp.filter((line) => described.every(({ setUp }) => setUp.includes(line))) ?? [])
      : [];
  const shown = all ? contexts : contexts.slice(0, CONTEXTS_SHOWN);
  const blocks = shown.flatMap((context) => {
    const { id, name, parent, setUp, tests, instances } = context;
    const own = setUp.filter((line) => !inAll.includes(line));
    const repeated = repetition(context, alike.get(id) ?? []);
    const details = [
      ...repeated,
      ...(repeated.length > 0 ? [] : own),
      ...(setUp.length > 0 && own.length + repeated.length === 0 ? ['no further set-up'] : []),
      ...(tests.length > 0 ? [`used by ${counted(tests.length, 'test')}: ${listed(tests, all ? Infinity : 4)}`] : []),
    ];
    const title = `#${id} ${printable(name)}${parent === null ? '' : `, child of #${parent}`}`;
    return [
      `  ${title}  ${colors.dim(counted(builtOf(instances, graph).total, 'instance'))}`,
      ...details.flatMap((line) => wrap(line, width, '     ')),
    ];
  });
  return [...inAll.flatMap((line) => wrap(`each with ${line}`, width, '  ')), ...blocks, ...more(contexts.length - shown.length)];
}

/** Singletons that were built in the same contexts share a line. */
function rebuiltLines(contexts: ObservedContext[], graph: Graph, { all, width }: FormatOptions): string[] {
  const builds = contexts.flatMap((context) => Object.keys(context.instances).map((id) => ({ id, context })));
  const rebuilt = [...groupBy(builds, ({ id }) => id)].flatMap(([id, places]) => {
    const bean = graph.bean(id);
    const isRebuilt = places.length > 1 && bean?.effectiveScope === 'singleton' && !bean.external;
    return isRebuilt ? { label: beanLabel(bean), within: places.map(({ context }) => context) } : [];
  });
  const groups = [...groupBy(rebuilt, ({ within }) => numbered(within, Infinity)).values()];
  const shown = all ? groups : groups.slice(0, ROWS_SHOWN);
  const most = all ? Infinity : 5;
  const lines = shown.flatMap((group) => {
    const within = group[0]?.within ?? [];
    const subject = `${listed(
      group.map(({ label }) => label),
      most,
    )} ${group.length > 1 ? 'are singletons' : 'is a singleton'}`;
    return wrap(`${subject} built ${within.length} times, once in each of ${numbered(within, most)}.`, width, '  ');
  });
  return [...lines, ...more(groups.length - shown.length)];
}

/** A context that says how it is set up is one that a framework caches, and is shown by itself. Others are summed by name. */
export function contextBlock({ contexts = [] }: Report, graph: Graph, options: FormatOptions): string[] {
  if (contexts.length < 2 && !(options.all && contexts.length > 0)) return [];
  const parents = new Set(contexts.map(({ setUp, parent }) => (setUp.length > 0 ? parent : null)));
  const isSingled = ({ id, setUp }: ObservedContext): boolean =>
    options.all || contexts.length <= ROWS_SHOWN || setUp.length > 0 || parents.has(id);
  const singled = contexts.filter(isSingled);
  const groups = [
    ...groupBy(
      contexts.filter((context) => !isSingled(context)),
      ({ name }) => name,
    ),
  ].sort(([, a], [, b]) => b.length - a.length);
  const rows = groups.slice(0, ROWS_SHOWN).map(([name, group]) => [
    { text: `  ${name} ×${group.length}` },
    {
      text: counted(
        group.reduce((sum, { instances }) => sum + builtOf(instances, graph).total, 0),
        'instance',
      ),
      paint: options.colors.dim,
    },
  ]);
  return [
    options.colors.bold('Contexts: each builds its own singletons'),
    ...contextLines(singled, graph, options),
    ...table(rows),
    ...more(groups.length - rows.length),
    ...rebuiltLines(singled, graph, options),
  ];
}

export function testBlock({ tests = [] }: Report, graph: Graph, { all, colors, width }: FormatOptions): string[] {
  const building = tests
    .map((test) => ({ ...test, ...builtOf(test.instances, graph) }))
    .filter(({ total }) => total > 0)
    .sort((a, b) => b.total - a.total);
  const shown = all ? building : building.slice(0, ROWS_SHOWN);
  const digits = String(shown[0]?.total).length;
  const lines = shown.flatMap(({ name, file, total, beans }) => [
    `  ${String(total).padStart(digits)}  ${printable(name || 'outside any test')}  ${colors.dim(printable(file ?? ''))}`.trimEnd(),
    ...wrap(listed(beans, all ? Infinity : 4), width, ' '.repeat(digits + 4)).map(colors.dim),
  ]);
  return lines.length > 0 ? [colors.bold('Instances by test'), ...lines, ...more(building.length - shown.length)] : [];
}
