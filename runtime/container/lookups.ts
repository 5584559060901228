import { decoratedLookups } from './decorators';
import type { Constructor } from './keys';
import { requireKey } from './registry';
import { borrow } from './resolution';
import type { WiredBean } from './wired-bean';

/**
 * The class to build for a bean. As in Spring, lookup methods are overridden in a subclass,
 * so they work inside the constructor, and are not replaced on what a factory or a plain `new` makes.
 */
export function classToBuild(bean: WiredBean): Constructor | null {
  const { beanClass, options } = bean.definition;
  if (!beanClass) return null;
  const Base = beanClass as unknown as Constructor;
  const lookups = decoratedLookups(beanClass);
  for (const [name, key] of Object.entries(options.lookups ?? {})) lookups.set(name, { key, selector: undefined });
  if (lookups.size === 0) return Base;

  const WithLookups = class extends Base {};
  Object.defineProperty(WithLookups, 'name', { value: Base.name });
  Object.defineProperty(WithLookups.prototype, 'constructor', { value: Base });
  for (const [name, { key, selector }] of lookups) {
    requireKey(key);
    const value = (...args: unknown[]): unknown =>
      borrow(bean.wiring.registry.require(key, selector, bean), bean, args.length > 0 ? args : undefined);
    Object.defineProperty(WithLookups.prototype, name, { value, writable: true, configurable: true });
  }
  return WithLookups;
}
