// Request scope passes from a bean to whatever injects it (InstanceWrapper.isDependencyTreeStatic and isDependencyTreeDurable).
import { exclusive } from '../../model/condition';
import type { Graph } from '../../model/graph';
import type { WiredBean, WiredInjection } from '../../model/wiring';

type Wired = Graph<WiredBean, WiredInjection>;

/** Each bean above the sources, with the dependency through which it is nearest to one. It stops at beans that declare request scope themselves. */
function above(sources: WiredBean[], graph: Wired): Map<WiredBean, WiredBean | null> {
  const reached = new Map<WiredBean, WiredBean | null>(sources.map((bean) => [bean, null]));
  for (const bean of reached.keys()) {
    for (const { from, via, point } of graph.injectionsOf(bean)) {
      const holder = via === 'direct' && point !== 'imports' ? graph.bean(from) : undefined;
      if (!holder || reached.has(holder) || holder.declaredScope === 'request' || exclusive(holder.traits.when, bean.traits.when))
        continue;
      reached.set(holder, bean);
    }
  }
  return reached;
}

/** `durable` holds the beans declared durable; it is empty where no ContextIdStrategy makes that mean anything. */
export function bubbleScopes(graph: Wired, durable: Set<WiredBean>): void {
  const sources = graph.beans.filter(({ declaredScope }) => declaredScope === 'request');
  const ordinary = above(
    sources.filter((bean) => !durable.has(bean)),
    graph,
  );
  for (const [bean, nearest] of above(sources, graph)) {
    // Ordinary request scope beats durable on the way up.
    const cause = ordinary.has(bean) ? ordinary.get(bean) : nearest;
    bean.scopeCause = cause?.id ?? null;
    // A transient stays one, but passes request scope on.
    if (bean.declaredScope === 'prototype') continue;
    bean.effectiveScope = 'request';
    if (!ordinary.has(bean)) bean.scopeVariant = 'durable';
  }
}
