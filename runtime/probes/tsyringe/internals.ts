// The parts of tsyringe 4 that the probe reads.
import { memoized } from '../../../analyzer/model/collections';

export const FRAMEWORK = 'tsyringe';

/** In the order of its Lifecycle enum. */
const SCOPES = ['prototype', 'singleton', 'resolution', 'container'];

export interface Registration {
  provider: { useFactory?: unknown };
  options: { lifecycle?: number };
}

export interface Container {
  parent?: Container;
  disposables?: Set<object>;
  _registry: { _registryMap: Map<unknown, Registration[]> };
}

export function scopeOf(registration: Registration | undefined): string {
  return SCOPES[registration?.options.lifecycle ?? 0] ?? 'prototype';
}

/** A child has its own copy of each container-scoped registration, which shares the provider with the root's. */
export function isOnChild(container: Container, token: unknown, { provider }: Registration): boolean {
  let root = container;
  while (root.parent) root = root.parent;
  return root !== container && !root._registry._registryMap.get(token)?.some((each) => each.provider === provider);
}

/** tsyringe's caching factories are plain closures, which only their source tells from the user's own. */
export const factoryScope = memoized((factory: object): string | undefined => {
  const source = Function.prototype.toString.call(factory);
  if (!source.includes('instance = factoryFunc(dependencyContainer)')) return undefined;
  return source.includes('cache.get(') ? 'container' : 'singleton';
});
