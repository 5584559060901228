import type { Bean, Injection } from './bean';
import { groupBy, uniqueBy } from './collections';
import { PATH_END } from './finding';

/** Beans and injections, indexed for walking in both directions. */
export class Graph<B extends Bean = Bean, I extends Injection = Injection> {
  private readonly byId: Map<string, B>;
  private readonly outgoing: Map<string, I[]>;
  private readonly incoming: Map<string | null, I[]>;
  private readonly chainEnds = new Map<B, B[]>();

  constructor(
    readonly beans: B[],
    readonly injections: I[],
  ) {
    this.byId = new Map(beans.map((bean) => [bean.id, bean]));
    this.outgoing = groupBy(injections, (injection) => injection.from);
    this.incoming = groupBy(injections, (injection) => injection.to);
  }

  bean(id: string | null): B | undefined {
    return id === null ? undefined : this.byId.get(id);
  }

  injectionsFrom(bean: B): I[] {
    return this.outgoing.get(bean.id) ?? [];
  }

  injectionsOf(bean: B): I[] {
    return this.incoming.get(bean.id) ?? [];
  }

  between(holder: B, dependency: B): I | undefined {
    return this.injectionsFrom(holder).find((injection) => injection.to === dependency.id);
  }

  holdersOf(bean: B): B[] {
    return uniqueBy(this.injectionsOf(bean), (injection) => injection.from).flatMap(({ from }) => this.bean(from) ?? []);
  }

  /** From a bean to the one that causes its scope, shortened like a finding's path. Takes constant time however long the chain is. */
  scopeChain(bean: B): B[] {
    const head: B[] = [];
    let next: B | undefined = bean;
    for (; next && head.length < PATH_END; next = this.bean(next.scopeCause)) head.push(next);
    return next ? [...head, ...this.chainEnd(next)] : head;
  }

  private chainEnd(start: B): B[] {
    const pending: B[] = [];
    let next: B | undefined = start;
    for (; next && !this.chainEnds.has(next); next = this.bean(next.scopeCause)) pending.push(next);
    let end = (next && this.chainEnds.get(next)) ?? [];
    for (const bean of pending.reverse()) {
      if (end.length < PATH_END) end = [bean, ...end];
      this.chainEnds.set(bean, end);
    }
    return end;
  }
}
