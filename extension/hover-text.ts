// The Markdown of hovers. Everything that comes from the user's code goes through `text`.
import { beanLabel, describeScope, effectiveMeaning, type Bean, type Injection } from '../analyzer/model/bean';
import { uniqueBy } from '../analyzer/model/collections';
import type { Location } from '../analyzer/model/location';
import { counted, describeLoad, listed } from '../analyzer/model/words';
import type { Snapshot } from './analysis/snapshot';
import { disagreementsOn, STALE } from './observed';
import { inMarkdown as text } from './plain-text';

/** Gives the address that a link to a location opens. */
export type LinkTo = (location: Location) => string;

const MOST_NAMES = 6;

export class HoverText {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly linkTo: LinkTo,
    private readonly isStale: boolean,
  ) {}

  private link(label: string, location: Location | null): string {
    return location ? `[${text(label)}](${this.linkTo(location)})` : text(label);
  }

  private scopeLines(bean: Bean): string[] {
    const framework = this.snapshot.frameworkOf(bean);
    const name = `**${text(beanLabel(bean))}**`;
    if (bean.madeBy === 'library')
      return [
        `${name} comes from a library, whose source is not read. It is taken to be a ${text(describeScope(framework, bean))}.`,
      ];
    if (bean.madeBy === 'value')
      return [
        `${name} is ${bean.external ? `the current ${text(bean.effectiveScope)}. Whatever injects it is rebuilt for each one` : 'a value. The container builds nothing, and every holder gets that same value'}.`,
      ];
    const { instances, hint } = effectiveMeaning(framework, bean);
    return [
      `${name} · ${text(describeScope(framework, bean))} · ${text(bean.container)}`,
      `It has **${text(instances)}**. ${text(hint)}`,
    ];
  }

  /** Each name links to the injection that passes the scope on. */
  private chainLines(bean: Bean): string[] {
    const { graph } = this.snapshot;
    const chain = graph.scopeChain(bean);
    const cause = chain.at(-1);
    if (!cause || chain.length < 2) return [];
    const links = chain.map((each, index) => {
      const holder = chain[index - 1];
      const injection = holder && graph.between(holder, each);
      return `${holder && !injection ? '… → ' : ''}${this.link(beanLabel(each), injection?.location ?? each.location)}`;
    });
    const lead = bean.declaredScope === bean.effectiveScope ? 'It makes its holders' : 'Why it is';
    return [`${lead} ${text(effectiveMeaning(this.snapshot.frameworkOf(cause), cause).word)}: ${links.join(' → ')}`];
  }

  private predictionLines(beans: Bean[]): string[] {
    const { prediction } = this.snapshot.report;
    const predicted = this.snapshot.predictedOf(beans);
    if (!prediction || predicted === undefined) return [];
    const caveats = this.snapshot.caveatsOn(beans).map(({ message, location }) => this.link(message, location));
    return [
      [`Predicted: **${counted(predicted, 'instance')}** in a dry run of ${describeLoad(prediction)}.`, ...caveats].join(' '),
    ];
  }

  /** What to know about an observed count. */
  private doubtLines(beans: Bean[]): string[] {
    if (this.snapshot.createdOf(beans) === undefined) return [];
    if (this.isStale) return [`$(history) **Stale.** ${STALE}`];
    return uniqueBy(disagreementsOn(this.snapshot, beans), ({ message }) => message).map(
      ({ isSurprise, message }) => `${isSurprise ? '$(diff) **Not as predicted.** ' : ''}${text(message)}`,
    );
  }

  private usageLines(beans: Bean[]): string[] {
    const { graph, report } = this.snapshot;
    const injections = uniqueBy(
      beans.flatMap((bean) => graph.injectionsOf(bean)),
      ({ from }) => from,
    );
    const holders = injections.flatMap(({ from, location }) => {
      const holder = graph.bean(from);
      return holder ? this.link(beanLabel(holder), location) : [];
    });
    const created = this.snapshot.createdOf(beans);
    const places = beans.map(({ container, registration }) => this.link(container, registration));
    const conditions = [...new Set(beans.map(({ condition }) => condition))];
    return [
      beans.length > 1 && `Registered ${beans.length} times, in ${listed(places, MOST_NAMES)}. Each has instances of its own.`,
      conditions.every((each) => each !== null) && `Only if ${text(conditions.join(' or '))}.`,
      holders.length > 0 && `Held by ${listed(holders, MOST_NAMES)}.`,
      ...this.predictionLines(beans),
      created !== undefined &&
        report.run &&
        `Observed: **${counted(created, 'instance')}** in ${text(report.run.command)}, which started ${counted(report.run.contexts, 'context')}.`,
      ...this.doubtLines(beans),
    ].filter((line) => typeof line === 'string');
  }

  /** `beans` are the registrations of one class or provider. */
  ofBeans(beans: Bean[]): string[] {
    const distinct = uniqueBy(beans, (bean) => describeScope(this.snapshot.frameworkOf(bean), bean));
    // Bubbling is told by the chain.
    const findings = uniqueBy(
      this.snapshot.findingsOn(beans).filter(({ rule }) => rule !== 'scope-bubbling'),
      ({ message }) => message,
    );
    return [
      ...distinct.flatMap((bean) => [...this.scopeLines(bean), ...this.chainLines(bean)]),
      ...this.usageLines(beans),
      ...findings.map(
        ({ severity, summary, rule, message, location }) =>
          `$(${severity}) ${this.link(summary, location)} (${rule})${severity === 'info' ? `: ${text(message)}` : ''}`,
      ),
    ];
  }

  private keepingLine({ via, point }: Injection, holder: Bean, held: Bean): string {
    const [holderName, heldName] = [holder, held].map((bean) => text(beanLabel(bean)));
    const meaning = effectiveMeaning(this.snapshot.frameworkOf(held), held);
    if (via === 'scoped-proxy' || via === 'lazy-proxy')
      return `Here ${holderName} holds a proxy, which asks the container for ${heldName} at each method call.`;
    if (via !== 'direct') return `Here ${holderName} asks for it with ${text(point)} at each call, and keeps its own scope.`;
    if (holder.scopeCause === held.id) return `**This injection passes that scope on to ${holderName}.**`;
    if (meaning.lifetime === 'holder') return `Here each ${holderName} gets one ${heldName} of its own, and keeps it.`;
    return held.effectiveScope === 'singleton'
      ? `Here ${holderName} gets that one shared instance.`
      : `Here ${holderName} gets the instance of the ${text(held.effectiveScope)} in which it is built, and keeps it.`;
  }

  /** `injections` are those written at one place. There are several where the holder is registered twice, or a condition picks the bean. */
  ofInjections(injections: Injection[]): string[] {
    const { graph, report } = this.snapshot;
    return uniqueBy(injections, ({ to }) => graph.bean(to)?.className ?? to).flatMap((injection) => {
      const holder = graph.bean(injection.from);
      const held = graph.bean(injection.to);
      const { token, optional, location } = injection;
      if (!holder || !held) {
        const gap = report.gaps.find((each) => each.location.file === location.file && each.location.line === location.line);
        return gap
          ? `$(question) ${text(gap.message)}`
          : `Nothing is seen to supply **${text(token)}** here${optional ? ', which is allowed: it is optional' : ''}.`;
      }
      const source = held.external
        ? []
        : [
            `Supplied by ${this.link(beanLabel(held), held.location)} in ${this.link(held.container, held.registration)}${held.condition ? `, if ${text(held.condition)}` : ''}.`,
          ];
      const created = this.snapshot.createdOf([held]);
      const observed = created === undefined ? [] : [`Observed: **${counted(created, 'instance')}**.`];
      return [
        ...this.scopeLines(held),
        ...this.chainLines(held),
        [this.keepingLine(injection, holder, held), ...source].join(' '),
        ...this.predictionLines([held]),
        ...observed,
        ...this.doubtLines([held]),
      ];
    });
  }
}
