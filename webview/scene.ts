// The things that a picture is made of, and a report indexed for making them.
import { beanLabel, effectiveMeaning, type Bean, type Injection } from '../analyzer/model/bean';
import { entryOf, groupBy } from '../analyzer/model/collections';
import { disagreementsOf, type Disagreement } from '../analyzer/model/disagreement';
import type { Finding } from '../analyzer/model/finding';
import { Graph } from '../analyzer/model/graph';
import type { Caveat, Report } from '../analyzer/model/report';
import { scopeMeaning, type FrameworkInfo, type ScopeMeaning } from '../analyzer/model/scope';
import type { Show } from './protocol';
import { scopeSymbols } from './shapes';

export interface Card {
  id: string;
  bean: Bean;
  label: string;
  meaning: ScopeMeaning;
  /** The outline that stands for its scope. */
  symbol: string;
  /** The word for the scope that it declared, where that is not the one it has. */
  declared: string | null;
  /** The word for its real scope, where a trial has given it another. */
  was: string | null;
  /** In place of its role: its token where its class stands twice in one module, or its module where no frame names that. */
  remark?: string;
  holders: number;
  /** Undefined where no run has counted it. */
  created: number | undefined;
  /** Undefined where no dry run has. */
  predicted: number | undefined;
  caveats: Caveat[];
  disagreement: Disagreement | undefined;
  /** Set while the user is in the middle of a run. That run's count is then the count so far. */
  moment?: { source: 'predicted' | 'observed'; alive: number; isCurrent: boolean };
  /** The worst first. */
  findings: Finding[];
}

/** Many beans, collapsed. */
export interface Tile {
  id: string;
  label: string;
  kind: 'module' | 'folder' | 'range';
  beans: Bean[];
  /** "12 beans in 3 modules". */
  caption: string;
  /** One card for each scope in it, with how many beans have that scope. */
  scopes: [Card, number][];
  findings: Finding[];
  surprises: number;
  /** It lies outside the part in view, and is drawn for its links into it. */
  isOutside: boolean;
  /** The keys of the groups to open in order to see inside it. */
  within: string[];
}

export interface Arrow {
  id: string;
  from: string;
  to: string;
  /** The first of those that it stands for. */
  injection: Injection;
  /** How many injections it stands for, where it touches a tile. */
  bundle: number | null;
  /** Left out for the usual way of injecting. */
  label: string | null;
  /** The scope that passes along it to the holder. */
  carries: string | null;
  /** It is drawn only while one of its ends is pointed at or picked. */
  isMinor: boolean;
}

export interface Scene {
  cards: Card[];
  tiles: Tile[];
  arrows: Arrow[];
  /** `modules` puts frames around cards. `loose` may become a grid, where layers would be too small to read. */
  arrangement: 'modules' | 'layers' | 'loose';
  /** The bean whose neighbours it shows without frames. */
  hub?: string;
  /** The names of the open groups, the outermost first. */
  trail: string[];
  /** What the user can do to see all its beans at once, or no longer. */
  fold?: 'expand' | 'collapse';
  /** What the picture holds and leaves out. */
  note: string;
}

export const arrowId = (from: string, to: string): string => `${from}\n${to}`;

const FEW_LABELS = 5;

export class Stage {
  readonly graph: Graph;
  /** Empty where the two counts are of different wirings. */
  readonly disagreements: Map<string, Disagreement>;
  /** The ways of injecting that go without saying: the constructor, and the one that most of the project uses. */
  readonly usualPoints = new Set(['constructor']);
  private readonly findings: Map<string, Finding[]>;
  private readonly caveats = new Map<string, Caveat[]>();
  private readonly realScopes: Map<string, string>;
  private readonly symbols: Map<string, string>;

  constructor(
    readonly report: Report,
    readonly status: Pick<Show, 'whatIf' | 'stale'> = {},
  ) {
    this.graph = new Graph(report.beans, report.injections);
    this.findings = groupBy(report.findings, ({ bean }) => bean);
    this.disagreements = status.whatIf || status.stale ? new Map<string, Disagreement>() : disagreementsOf(report);
    this.realScopes = new Map(status.whatIf?.changed.map(({ bean, from }) => [bean, from]));
    this.symbols = scopeSymbols(report.beans.map(({ effectiveScope }) => effectiveScope));
    const direct = report.injections.filter(({ via }) => via === 'direct');
    for (const [point, { length }] of groupBy(direct, (injection) => injection.point))
      if (length > Math.max(direct.length / 2, FEW_LABELS)) this.usualPoints.add(point);
    for (const caveat of report.prediction?.caveats ?? [])
      for (const id of caveat.beans) entryOf(this.caveats, id, () => []).push(caveat);
  }

  /** A library's bean is left out unless it explains a scope or is asked for. */
  shown(withLibraries: boolean): Bean[] {
    return this.report.beans.filter(
      (bean) => withLibraries || !bean.external || (bean.effectiveScope !== 'singleton' && !bean.observedOnly),
    );
  }

  frameworkOf(bean: Bean | undefined): FrameworkInfo | undefined {
    return this.report.frameworks.find(({ id }) => id === bean?.framework);
  }

  scopeWord(bean: string, scope: string): string {
    return scopeMeaning(this.frameworkOf(this.graph.bean(bean)), scope).word;
  }

  nameOf(id: string): string {
    const bean = this.graph.bean(id);
    return bean ? beanLabel(bean) : 'another bean';
  }

  findingsOn({ id }: Bean): Finding[] {
    return this.findings.get(id) ?? [];
  }

  card(bean: Bean): Card {
    const { id } = bean;
    const realScope = this.realScopes.get(id);
    return {
      id,
      bean,
      label: beanLabel(bean),
      meaning: effectiveMeaning(this.frameworkOf(bean), bean),
      symbol: this.symbols.get(bean.effectiveScope) ?? '',
      declared: bean.declaredScope === bean.effectiveScope ? null : this.scopeWord(id, bean.declaredScope),
      was: realScope === undefined ? null : this.scopeWord(id, realScope),
      holders: this.graph.holdersOf(bean).length,
      // No run has seen the wiring of a trial.
      created: this.status.whatIf ? undefined : this.report.instances?.[id]?.created,
      predicted: this.report.prediction?.instances[id]?.created,
      caveats: this.caveats.get(id) ?? [],
      disagreement: this.disagreements.get(id),
      findings: this.findingsOn(bean),
    };
  }
}
