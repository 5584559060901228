// Whether a fix did what it should, by the reports before and after it.
import { beanLabel, type Bean } from '../model/bean';
import type { Finding } from '../model/finding';
import { Graph } from '../model/graph';
import type { Report } from '../model/report';

/** Edits move findings, and taking out one copy of a bean moves the blame to another, so neither place nor id tells a finding. */
function keyOf({ rule, bean, path, location }: Finding, graph: Graph): string {
  // It is about a whole context, and names whichever of its beans comes first.
  if (rule === 'duplicate-context') return `${rule} ${location.file}`;
  const label = (id: string | undefined): string => {
    const found = graph.bean(id ?? null);
    return found ? beanLabel(found) : '';
  };
  return `${rule} ${label(bean)} ${label(path.at(-1))}`;
}

function weightsOf(findings: Finding[], graph: Graph): Map<string, number> {
  const weights = new Map<string, number>();
  for (const finding of findings) {
    const key = keyOf(finding, graph);
    weights.set(key, (weights.get(key) ?? 0) + (finding.rule === 'duplicate-singleton' ? finding.path.length : 1));
  }
  return weights;
}

/** Who gets which class. */
function edgesOf({ beans, injections }: Report): Set<string> {
  const graph = new Graph(beans, injections);
  const classOf = (bean: Bean | undefined): string => (bean ? beanLabel(bean) : '');
  return new Set(
    graph.injections.flatMap(({ from, to }) => (to ? `${classOf(graph.bean(from))} ${classOf(graph.bean(to))}` : [])),
  );
}

/** Every bean still gets what it got. */
export function keepsInjections(before: Report, after: Report): boolean {
  const edges = edgesOf(after);
  return [...edgesOf(before)].every((edge) => edges.has(edge));
}

/** The finding is gone, and no warning, error or gap is new. */
export function holds(finding: Finding, before: Report, after: Report): boolean {
  const [was, now] = [new Graph(before.beans, before.injections), new Graph(after.beans, after.injections)];
  const key = keyOf(finding, was);
  const isLoud = ({ severity }: Finding): boolean => severity !== 'info';
  const known = weightsOf(before.findings.filter(isLoud), was);
  return (
    (weightsOf(after.findings, now).get(key) ?? 0) < (weightsOf(before.findings, was).get(key) ?? 0) &&
    [...weightsOf(after.findings.filter(isLoud), now)].every(([each, weight]) => weight <= (known.get(each) ?? 0)) &&
    after.gaps.length <= before.gaps.length
  );
}

/** The predicted instances of a bean's class. */
export function predictedOf(bean: Bean, { beans, prediction }: Report): number {
  return beans
    .filter((each) => beanLabel(each) === beanLabel(bean) && each.location?.file === bean.location?.file)
    .reduce((sum, { id }) => sum + (prediction?.instances[id]?.created ?? 0), 0);
}
