import { beanLabel, effectiveMeaning } from '../model/bean';
import { shortenPath, type Finding, type Severity, type Step } from '../model/finding';
import { Graph } from '../model/graph';
import type { Location } from '../model/location';
import { scopeMeaning, type ScopeMeaning } from '../model/scope';
import type { WiredBean, WiredInjection, Wiring } from '../model/wiring';

/** What a rule says. Its name and the steps of the path are added for it. */
export interface Verdict {
  severity: Severity;
  summary: string;
  message: string;
  /** Starts at the bean whose code should change. */
  path: [WiredBean, ...WiredBean[]];
  location: Location;
  /** Places that explain it, beside the steps of the path. */
  also?: Step[];
}

export interface Rule {
  name: string;
  check: (subject: Subject) => Verdict[];
}

/** One application, as the rules see it. */
export class Subject extends Graph<WiredBean, WiredInjection> {
  constructor(readonly wiring: Wiring) {
    super(wiring.beans, wiring.injections);
  }

  meaning(bean: WiredBean): ScopeMeaning {
    return effectiveMeaning(this.wiring.framework, bean);
  }

  /** "Checkout (singleton)". */
  named(bean: WiredBean): string {
    return `${beanLabel(bean)} (${this.meaning(bean).word})`;
  }

  /** The beans that are built into a bean, as opposed to looked up by it later. */
  dependenciesOf(bean: WiredBean, applies: (injection: WiredInjection) => boolean = () => true): WiredBean[] {
    return this.injectionsFrom(bean).flatMap((each) =>
      each.via === 'direct' && applies(each) ? (this.bean(each.to) ?? []) : [],
    );
  }

  chainFrom(bean: WiredBean): Verdict['path'] {
    return [bean, ...this.scopeChain(bean).slice(1)];
  }

  /** "A → B → C", with a gap where a long path was shortened. */
  spell(path: WiredBean[]): string {
    const kept = shortenPath(path);
    return kept
      .map((bean, index) => {
        const before = kept[index - 1];
        return before && !this.between(before, bean) ? `… → ${beanLabel(bean)}` : beanLabel(bean);
      })
      .join(' → ');
  }

  /** "is request-scoped", and why if it did not say so itself. */
  explainScope(bean: WiredBean): string {
    const { word } = this.meaning(bean);
    if (bean.declaredScope === bean.effectiveScope) return `is ${word}`;
    const declared = scopeMeaning(this.wiring.framework, bean.declaredScope).word;
    return `is declared ${declared} but has become ${word} through ${this.spell(this.scopeChain(bean))}`;
  }

  finding(rule: string, { severity, summary, message, path, location, also = [] }: Verdict): Finding {
    const kept = shortenPath(path);
    const hops = kept.flatMap((bean, index): Step[] => {
      const next = kept[index + 1];
      const injection = next && this.between(bean, next);
      return injection
        ? [{ message: `${beanLabel(bean)} gets ${this.named(next)} by ${injection.point}`, location: injection.location }]
        : [];
    });
    return {
      rule,
      severity,
      summary,
      message,
      bean: path[0].id,
      path: kept.map(({ id }) => id),
      steps: [...hops, ...also],
      location,
    };
  }
}
