import { beanLabel, describeScope, type Bean } from '../../analyzer/model/bean';
import { groupBy } from '../../analyzer/model/collections';
import type { Graph } from '../../analyzer/model/graph';
import type { Report } from '../../analyzer/model/report';
import { table, type Cell, type Colors } from './terminal-text';

function remarkOn(bean: Bean, graph: Graph): string {
  const cause = graph.bean(bean.scopeCause);
  return [
    cause && bean.declaredScope !== bean.effectiveScope && `because of ${beanLabel(cause)}`,
    bean.madeBy === 'value' && !bean.external && 'a value',
    bean.observedOnly && 'seen only in the run',
    bean.condition && `if ${bean.condition}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function containerWordOf(beans: Bean[], frameworks: Report['frameworks']): string {
  const used = frameworks.filter(({ id }) => beans.some(({ framework }) => framework === id));
  const [only, other] = new Set(used.map(({ containerWord }) => containerWord ?? 'Container'));
  return only !== undefined && other === undefined ? only : 'Container';
}

export function beanTable(
  beans: Bean[],
  { frameworks, instances: observed, prediction }: Report,
  graph: Graph,
  colors: Colors,
): string[] {
  const instances = observed ?? prediction?.instances;
  const uncertain = new Set(prediction?.caveats.flatMap((caveat) => caveat.beans));
  const ifRun = (cell: Cell): Cell[] => (instances ? [cell] : []);
  const heading = [
    { text: containerWordOf(beans, frameworks) },
    { text: 'Bean' },
    { text: 'Scope' },
    { text: 'Holders', right: true },
    ...ifRun({ text: observed ? 'Instances' : 'Predicted', right: true }),
  ];
  const rows = [...groupBy(beans, ({ containerId }) => containerId).values()].flatMap((group) =>
    group.map((bean, index): Cell[] => [
      { text: index === 0 ? bean.container : '', paint: colors.dim },
      { text: beanLabel(bean) },
      {
        text: describeScope(
          frameworks.find(({ id }) => id === bean.framework),
          bean,
        ),
        paint: bean.effectiveScope === 'singleton' ? String : colors.cyan,
      },
      { text: bean.observedOnly ? '-' : String(graph.holdersOf(bean).length), right: true },
      ...ifRun({
        text: `${uncertain.has(bean.id) ? '* ' : ''}${instances?.[bean.id]?.created ?? '-'}`,
        right: true,
        paint: colors.bold,
      }),
      { text: remarkOn(bean, graph), paint: colors.dim },
    ]),
  );
  return table([heading.map((cell) => ({ ...cell, paint: colors.bold })), ...rows]);
}
