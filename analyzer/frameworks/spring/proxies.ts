// Which proxy a holder gets in place of a bean.
import { methodsOf } from '../../java/members';
import { supertypesOf } from '../../java/types';
import { memoized } from '../../model/collections';
import { classMetas, memberMetas } from './annotations';
import type { Definition, Feature } from './definition';
import { hasFeature } from './hooks';
import type { Point } from './points';
import { frontedBy, type Route } from './proxy-factories';
import { inspectedType } from './requests';

const ADVICE = new Map<string, Feature>([
  ['Transactional', 'transactions'],
  ['Async', 'async'],
  ['Cacheable', 'caching'],
  ['CacheEvict', 'caching'],
  ['CachePut', 'caching'],
]);
/** These do not make Spring choose an interface proxy. */
const CALLBACKS = /Aware$|^(?:InitializingBean|DisposableBean|Closeable|AutoCloseable|Serializable)$/;

export interface Proxy {
  /** A `scoped` or `lazy` one finds its target at each call. One for `advice` wraps one instance. */
  reason: 'scoped' | 'lazy' | 'advice';
  isSubclass: boolean;
}

/** The annotation for which Spring wraps the bean, and whether it does so with a subclass. */
export const adviceOf = memoized((definition: Definition): { annotation: string; isSubclass: boolean } | null => {
  const type = inspectedType(definition);
  if (!type?.declaration) return null;
  const metas = [
    ...classMetas(type.declaration),
    ...methodsOf(type)
      .filter(({ facts }) => !facts.modifiers.includes('private'))
      .flatMap(memberMetas),
  ];
  const annotation = metas
    .map(({ name }) => name)
    .find((name) => {
      const feature = ADVICE.get(name);
      return feature !== undefined && hasFeature(definition, feature);
    });
  if (annotation === undefined) return null;
  const hasInterface = supertypesOf(type)
    .slice(1)
    .some(({ name, declaration }) => (declaration ? declaration.facts.kind === 'interface' : !CALLBACKS.test(name)));
  // Boot's choice of subclasses does not reach the post-processor for @Async.
  return { annotation, isSubclass: !hasInterface || (annotation !== 'Async' && hasFeature(definition, 'class-proxies')) };
});

export interface Target {
  /** What was matched. */
  matched: Definition;
  /** What is behind it. */
  definition: Definition;
  route: Route | null;
}

export function targetOf(matched: Definition): Target {
  const front = frontedBy(matched);
  return { matched, definition: front?.target ?? matched, route: front?.route ?? null };
}

/** Whether each call finds its own instance. */
export function isScopedProxy({ definition, route }: Target): boolean {
  return definition.proxyMode !== 'no' || route === 'per-call' || route === 'managed';
}

const isInterface = (type: Definition['type']): boolean => type?.declaration?.facts.kind === 'interface';

/** Null where the holder gets the instance itself, or where the kind of proxy is not known. */
export function proxyAt(point: Point, target: Target): Proxy | null {
  const { definition, route } = target;
  if (point.isLazy && !point.isWrapped) return { reason: 'lazy', isSubclass: !isInterface(point.type) };
  if (definition.proxyMode !== 'no')
    return { reason: 'scoped', isSubclass: definition.proxyMode === 'class' && !isInterface(definition.type) };
  if (route) return { reason: route === 'fixed' ? 'advice' : 'scoped', isSubclass: true };
  const advice = adviceOf(definition);
  return advice && { reason: 'advice', isSubclass: advice.isSubclass };
}
