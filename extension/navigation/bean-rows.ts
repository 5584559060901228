// The rows of the Beans view. Each row makes its children when it is opened.
import { posix } from 'node:path';
import { beanLabel, effectiveMeaning, type Bean } from '../../analyzer/model/bean';
import { groupBy, memoized, uniqueBy } from '../../analyzer/model/collections';
import { SEVERITY_RANK, type Finding, type Severity } from '../../analyzer/model/finding';
import { formatLocation, type Location } from '../../analyzer/model/location';
import { scopeMeaning } from '../../analyzer/model/scope';
import { counted } from '../../analyzer/model/words';
import type { Snapshot } from '../analysis/snapshot';
import type { BeanFolder } from '../bean-folders';
import { remarkOn, surprisesOn } from '../observed';

/** More beans of one scope than this are split by their source folder. */
const LONG_LIST = 60;
/** A level with no more beans than this starts open. */
const SHORT_LIST = 25;
/** A longer condition is left to the tooltip. */
const SHORT_CONDITION = 30;

export interface Row {
  /** Tells it from its siblings, and stays through edits so that it stays open. */
  key: string;
  label: string;
  description?: string;
  tooltip?: string;
  icon: string;
  severity?: Severity | undefined;
  location?: Location | null;
  bean?: Bean;
  isOpen?: boolean;
  children?: (() => Row[]) | undefined;
}

const { compare } = new Intl.Collator('en', { numeric: true });
const rankOf = ({ severity }: Row): number => (severity ? SEVERITY_RANK[severity] : 0);
const worstFirst = (rows: Row[]): Row[] => rows.sort((a, b) => rankOf(b) - rankOf(a) || compare(a.label, b.label));
const joined = (parts: (string | false | null)[]): string => parts.filter(Boolean).join(' · ');
const findingsByBean = memoized(({ report }: Snapshot) => groupBy(report.findings, ({ bean }) => bean));

function tally(findings: Finding[]): { severity: Severity | undefined; words: string[] } {
  const kinds = (['error', 'warning'] as const)
    .map((kind) => ({ kind, count: findings.filter(({ severity }) => severity === kind).length }))
    .filter(({ count }) => count > 0);
  return { severity: kinds[0]?.kind, words: kinds.map(({ kind, count }) => counted(count, kind)) };
}

export class BeanRows {
  private readonly snapshot: Snapshot;

  constructor(private readonly analysis: BeanFolder) {
    this.snapshot = analysis.snapshot;
  }

  private findingsOn(beans: Bean[]): Finding[] {
    return beans.flatMap(({ id }) => findingsByBean(this.snapshot).get(id) ?? []);
  }

  private findingRows(findings: Finding[], withBean: boolean): Row[] {
    const seen = new Map<string, number>();
    return uniqueBy(findings, ({ location, message }) => `${formatLocation(location)} ${message}`).map((finding) => {
      const { rule, summary, message, severity, location } = finding;
      const bean = withBean && this.snapshot.graph.bean(finding.bean);
      const key = `${rule} ${finding.bean}`;
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const label = bean ? `${beanLabel(bean)}: ${summary}` : summary;
      return {
        key: `${key} ${seen.get(key) ?? 0}`,
        label,
        description: rule,
        tooltip: message,
        icon: severity,
        severity,
        location,
      };
    });
  }

  private holderRows(bean: Bean): Row[] {
    const { graph } = this.snapshot;
    const rows = uniqueBy(graph.injectionsOf(bean), ({ from }) => from).flatMap(({ from, via, location }): Row[] => {
      const holder = graph.bean(from);
      const description = via === 'direct' ? 'holds it' : `holds it by ${via.replace('-', ' ')}`;
      const tooltip = `${location.file}:${location.line}`;
      return holder ? [{ key: from, label: beanLabel(holder), description, tooltip, icon: 'arrow-small-left', location }] : [];
    });
    return worstFirst(rows);
  }

  private beanRow(bean: Bean): Row {
    const { snapshot, analysis } = this;
    const findings = this.findingsOn([bean]);
    const { severity } = tally(findings);
    const [created, predicted] = [snapshot.createdOf([bean]), snapshot.predictedOf([bean])];
    const holders = snapshot.graph.holdersOf(bean).length;
    const description = joined([
      created !== undefined && counted(created, 'instance') + remarkOn(analysis, [bean]),
      predicted !== undefined && `${predicted} predicted`,
      holders > 0 && counted(holders, 'holder'),
      bean.name.toLowerCase() !== beanLabel(bean).toLowerCase() && `as ${bean.name}`,
      bean.declaredScope !== bean.effectiveScope &&
        `declared ${scopeMeaning(snapshot.frameworkOf(bean), bean.declaredScope).word}`,
      bean.condition !== null && (bean.condition.length > SHORT_CONDITION ? 'conditional' : `if ${bean.condition}`),
      bean.observedOnly && 'seen only in the run',
    ]);
    const icon =
      severity ?? { class: 'symbol-class', factory: 'symbol-method', value: 'symbol-constant', library: 'library' }[bean.madeBy];
    const children = (): Row[] => [...this.findingRows(findings, false), ...this.holderRows(bean)];
    const row = { key: bean.id, label: beanLabel(bean), description, icon, severity, bean, location: bean.location };
    return { ...row, children: findings.length + holders > 0 ? children : undefined };
  }

  private group(key: string, label: string, icon: string, beans: Bean[], children: () => Row[]): Row {
    const { severity, words } = tally(this.findingsOn(beans));
    const created = this.snapshot.createdOf(beans);
    const description = joined([counted(beans.length, 'bean'), ...words, created !== undefined && counted(created, 'instance')]);
    return { key, label, description, icon, severity, children };
  }

  private beanRows(beans: Bean[]): Row[] {
    return worstFirst(beans.map((bean) => this.beanRow(bean)));
  }

  /** Splits at the first level at which the paths differ, so that no list is long and no row has only one child. */
  private byFolder<T>(
    items: T[],
    beansOf: (item: T) => Bean[],
    rowsOf: (items: T[]) => Row[],
    fileOf: (item: T) => string,
  ): Row[] {
    if (items.length <= LONG_LIST) return rowsOf(items);
    const paths = new Map(items.map((item) => [item, posix.dirname(fileOf(item)).split('/')]));
    const [first = []] = paths.values();
    let depth = 0;
    while (depth < first.length && items.every((item) => paths.get(item)?.[depth] === first[depth])) depth += 1;
    const groups = [...groupBy(items, (item) => paths.get(item)?.[depth] ?? '.')];
    const isLoose = ([name, members]: [string, T[]]): boolean => name === '.' || members.length === 1;
    const folders = groups
      .filter((group) => !isLoose(group))
      .map(([name, members]) =>
        this.group(`/${name}`, name, 'folder', members.flatMap(beansOf), () => this.byFolder(members, beansOf, rowsOf, fileOf)),
      );
    return [...worstFirst(folders), ...rowsOf(groups.filter(isLoose).flatMap(([, members]) => members))];
  }

  private scopeRows(beans: Bean[]): Row[] {
    const meaningOf = (bean: Bean): ReturnType<typeof effectiveMeaning> =>
      effectiveMeaning(this.snapshot.frameworkOf(bean), bean);
    const scopes = groupBy(beans, (bean) => meaningOf(bean).word);
    const rows = [...scopes].map(([word, members]) => ({
      ...this.group(word, word, 'layers', members, () =>
        this.byFolder(
          members,
          (bean) => [bean],
          (some) => this.beanRows(some),
          ({ location }) => location?.file ?? '',
        ),
      ),
      tooltip: members[0] ? `Each has ${meaningOf(members[0]).instances}.` : word,
      isOpen: members.length <= SHORT_LIST || scopes.size === 1,
    }));
    return worstFirst(rows);
  }

  private containerRows(beans: Bean[]): Row[] {
    const containers = [...groupBy(beans, ({ framework, containerId }) => `${framework} ${containerId}`)];
    const namesakes = groupBy(containers, ([, [bean]]) => bean?.container);
    const fileOf = ([, [bean]]: [string, Bean[]]): string => (bean?.registration ?? bean?.location)?.file ?? '';
    const rowOf = (container: [string, Bean[]]): Row => {
      const [key, members] = container;
      const { container: name = '', importedBy = null } = members[0] ?? {};
      const row = this.group(key, name, 'package', members, () => this.scopeRows(members));
      const origin = importedBy === null ? posix.basename(fileOf(container)) : `imported by ${importedBy}`;
      const description = joined([row.description ?? '', namesakes.get(name)?.length !== 1 && origin]);
      return { ...row, description, isOpen: beans.length <= SHORT_LIST || containers.length === 1 };
    };
    return this.byFolder(
      containers,
      ([, members]) => members,
      (some) => worstFirst(some.map(rowOf)),
      fileOf,
    );
  }

  /** What needs a look comes first. Only the user's own beans are listed. */
  top(): Row[] {
    const { beans, findings } = this.snapshot.report;
    const own = beans.filter(({ external }) => !external);
    const warnings = this.findingRows(
      findings.filter(({ severity }) => severity !== 'info'),
      true,
    );
    const surprises = surprisesOn(this.analysis, own).flatMap(({ bean: id, predicted, observed, message }): Row[] => {
      const bean = this.snapshot.graph.bean(id);
      const description = `${predicted} predicted, ${observed} observed`;
      return bean
        ? [{ key: id, label: beanLabel(bean), description, tooltip: message, icon: 'diff', location: bean.location }]
        : [];
    });
    const list = (label: string, icon: string, rows: Row[]): Row[] =>
      rows.length === 0
        ? []
        : [
            {
              key: label,
              label,
              description: String(rows.length),
              icon,
              isOpen: rows.length <= 5,
              children: () => worstFirst(rows),
            },
          ];
    return [
      ...list('Findings', 'checklist', warnings),
      ...list('Not as predicted', 'diff', surprises),
      ...this.containerRows(own),
    ];
  }

  ofFolder(): Row {
    const { name, uri } = this.analysis.folder;
    const own = this.snapshot.report.beans.filter(({ external }) => !external);
    return { ...this.group(uri.toString(), name, 'root-folder', own, () => this.top()), isOpen: true };
  }
}
