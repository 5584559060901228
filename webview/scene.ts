// Chooses what of a report is drawn, and words it.
import { beanLabel, effectiveMeaning, type Bean, type Injection } from '../analyzer/model/bean';
import { groupBy } from '../analyzer/model/collections';
import type { Finding } from '../analyzer/model/finding';
import { Graph } from '../analyzer/model/graph';
import type { Caveat, Report } from '../analyzer/model/report';
import { scopeMeaning, type ScopeMeaning } from '../analyzer/model/scope';

/** A graph of more beans than this is drawn in parts, each small enough to be read without zooming. */
const MOST_BEANS = 60;
const PART_SIZE = 20;

export interface Card {
  id: string;
  bean: Bean;
  label: string;
  meaning: ScopeMeaning;
  /** The word for the scope that it declared, where that is not the one it has. */
  declared: string | null;
  holders: number;
  /** Undefined where no run has counted it. */
  created: number | undefined;
  /** Undefined where no dry run has. */
  predicted: number | undefined;
  caveats: Caveat[];
  /** Set while the user is in the middle of a run. That run's count is then the count so far. */
  moment?: { source: 'predicted' | 'observed'; alive: number; isCurrent: boolean };
  /** The worst first. */
  findings: Finding[];
}

export interface Arrow {
  id: string;
  from: string;
  to: string;
  injection: Injection;
  /** Left out for the usual way of injecting. */
  label: string | null;
  /** The scope that passes along it to the holder. */
  carries: string | null;
}

export interface Scene {
  cards: Card[];
  arrows: Arrow[];
  /** How many beans there are to show, drawn or not. */
  total: number;
}

export const arrowId = (from: string, to: string): string => `${from}\n${to}`;

export class Stage {
  readonly graph: Graph;
  private readonly findings: Map<string, Finding[]>;

  constructor(readonly report: Report) {
    this.graph = new Graph(report.beans, report.injections);
    this.findings = groupBy(report.findings, ({ bean }) => bean);
  }

  /** A library's bean is left out unless it explains a scope or is asked for. */
  shown(withLibraries: boolean): Bean[] {
    return this.report.beans.filter(
      (bean) => withLibraries || !bean.external || (bean.effectiveScope !== 'singleton' && !bean.observedOnly),
    );
  }

  card(bean: Bean): Card {
    const framework = this.report.frameworks.find(({ id }) => id === bean.framework);
    return {
      id: bean.id,
      bean,
      label: beanLabel(bean),
      meaning: effectiveMeaning(framework, bean),
      declared: bean.declaredScope === bean.effectiveScope ? null : scopeMeaning(framework, bean.declaredScope).word,
      holders: this.graph.holdersOf(bean).length,
      created: this.report.instances?.[bean.id]?.created,
      predicted: this.report.prediction?.instances[bean.id]?.created,
      caveats: this.report.prediction?.caveats.filter(({ beans }) => beans.includes(bean.id)) ?? [],
      findings: this.findings.get(bean.id) ?? [],
    };
  }

  /** The beans nearest to `around`. Without that, those on the paths of findings, the worst first, and their neighbours. */
  private nearest(beans: Bean[], around: string[]): Bean[] {
    const allowed = new Set(beans.map(({ id }) => id));
    const wanted = around.filter((id) => allowed.has(id));
    const onPaths = this.report.findings
      .filter(({ severity, rule }) => severity !== 'info' || rule === 'scope-bubbling')
      .flatMap(({ path }) => path);
    const chosen = new Set<string>();
    const add = (id: string | null): void => {
      if (id !== null && allowed.has(id) && chosen.size < PART_SIZE) chosen.add(id);
    };
    const grow = (): void => {
      for (const id of chosen) {
        const bean = this.graph.bean(id);
        for (const { to } of bean ? this.graph.injectionsFrom(bean) : []) add(to);
        // A bean that everything holds would bring in the whole application.
        if (bean && wanted.includes(id)) for (const { from } of this.graph.injectionsOf(bean)) add(from);
      }
    };
    (wanted.length > 0 ? wanted : onPaths).forEach(add);
    grow();
    for (const { id } of wanted.length > 0 ? [] : beans) {
      if (chosen.size >= PART_SIZE / 2) break;
      add(id);
      grow();
    }
    return beans.filter(({ id }) => chosen.has(id));
  }

  scene(withLibraries: boolean, around: string[]): Scene {
    const all = this.shown(withLibraries);
    const beans = all.length > MOST_BEANS ? this.nearest(all, around) : all;
    const drawn = new Set(beans.map(({ id }) => id));
    const arrows = new Map<string, Arrow>();
    for (const holder of beans) {
      for (const injection of this.graph.injectionsFrom(holder)) {
        const { from, to, point, via } = injection;
        if (to === null || !drawn.has(to) || (via !== 'direct' && arrows.has(arrowId(from, to)))) continue;
        const carries =
          via === 'direct' && holder.scopeCause === to ? (this.graph.scopeChain(holder).at(-1)?.effectiveScope ?? null) : null;
        arrows.set(arrowId(from, to), {
          id: arrowId(from, to),
          from,
          to,
          injection,
          label: point === 'constructor' ? null : point,
          carries,
        });
      }
    }
    return { cards: beans.map((bean) => this.card(bean)), arrows: [...arrows.values()], total: all.length };
  }
}
