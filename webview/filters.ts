// Narrows the beans in view by scope, module and finding.
import type { Bean } from '../analyzer/model/bean';
import { groupBy } from '../analyzer/model/collections';
import type { Finding } from '../analyzer/model/finding';
import { byName, moduleFolders, moduleName } from './groups';
import type { Stage } from './scene';

/** An empty text lets everything through. `finding` is a rule, or one of the two below. */
export type Filters = Record<'scope' | 'module' | 'finding', string>;

export const NO_FILTERS: Filters = { scope: '', module: '', finding: '' };
const SERIOUS = '(serious)';
const SURPRISES = '(surprises)';

export const isFiltering = (filters: Filters): boolean => Object.values(filters).some(Boolean);

function isWanted({ rule, severity }: Finding, wanted: string): boolean {
  return wanted === '' || rule === wanted || (wanted === SERIOUS && severity !== 'info');
}

function isPlaced(bean: Bean | undefined, { scope, module }: Filters): boolean {
  return (!scope || bean?.effectiveScope === scope) && (!module || bean?.containerId === module);
}

export function filteredFindings({ report, graph }: Stage, filters: Filters): Finding[] {
  return report.findings.filter((finding) => isWanted(finding, filters.finding) && isPlaced(graph.bean(finding.bean), filters));
}

/** A finding lets its whole path through, since one end alone explains nothing. */
export function filteredBeans(beans: Bean[], { report, disagreements }: Stage, filters: Filters): Bean[] {
  const { finding } = filters;
  const onPaths = new Set(report.findings.flatMap((each) => (isWanted(each, finding) ? [each.bean, ...each.path] : [])));
  const isFound = ({ id }: Bean): boolean =>
    finding === SURPRISES ? disagreements.get(id)?.isSurprise === true : onPaths.has(id);
  return beans.filter((bean) => isPlaced(bean, filters) && (!finding || isFound(bean)));
}

export type Choice = [value: string, text: string];

const tallied = (value: string, text: string, count: number): Choice => [value, `${text} (${count.toLocaleString('en-US')})`];

export function filterChoices(beans: Bean[], stage: Stage): Record<keyof Filters, Choice[]> {
  const { findings } = stage.report;
  const scopes = [...groupBy(beans, ({ effectiveScope }) => effectiveScope)].map(([scope, members]) => {
    const oneOfEach = [...groupBy(members, ({ framework }) => framework).values()];
    const words = new Set(oneOfEach.map(([bean]) => stage.scopeWord(bean?.id ?? '', scope)));
    return tallied(scope, [...words].join(' or '), members.length);
  });
  const modules = [...groupBy(beans, ({ containerId }) => containerId).values()] as [Bean, ...Bean[]][];
  const named = [...groupBy(modules, ([bean]) => moduleName(bean))].flatMap(([name, namesakes]) =>
    namesakes.map((members) =>
      tallied(
        members[0].containerId,
        namesakes.length > 1 ? `${name} in ${moduleFolders(members).join('/')}` : name,
        members.length,
      ),
    ),
  );
  const special: [string, string, number][] = [
    [SERIOUS, 'errors and warnings', findings.filter(({ severity }) => severity !== 'info').length],
    [SURPRISES, 'counts that disagree', [...stage.disagreements.values()].filter(({ isSurprise }) => isSurprise).length],
  ];
  return {
    scope: [['', 'Any scope'], ...scopes],
    module: [['', 'Any module'], ...named.sort(([, a], [, b]) => byName(a, b))],
    finding: [
      ['', 'Any or no finding'],
      ...special.filter(([, , count]) => count > 0).map((each) => tallied(...each)),
      ...[...groupBy(findings, ({ rule }) => rule)].map(([rule, all]) => tallied(rule, rule, all.length)),
    ],
  };
}
