import { createPlain } from './creation';
import { ContainerError } from './errors';
import { isKey, type Key, labelOf } from './keys';
import type { InjectOptions, ObjectProvider, Selector } from './options';
import { BeanProvider } from './provider';
import { instancesBehind } from './proxies';
import { resolve } from './resolution';
import { lazyProxy } from './stand-ins';
import { building, type WiredBean } from './wired-bean';

/** Gives the bean to the one that is being built. Call it in a field initializer, a constructor or a factory. */
export function inject<T>(key: Key<T>, options?: InjectOptions & { optional?: false }): T;
export function inject<T>(key: Key<T>, options: InjectOptions): T | undefined;
export function inject(key: Key, options?: InjectOptions): unknown {
  const holder = building.bean ?? outsideConstruction('inject', key);
  if (options !== undefined) return injectSelected(holder, key, options);
  const index = holder.injections++;
  const known = holder.injected[index];
  const bean = known !== undefined && known.key === key ? known.bean : learn(holder, key, index);
  if (holder.holds !== null) return give(bean, holder);
  return bean.plainPrototype ? createPlain(bean) : resolve(bean, holder);
}

/** An instance of every other bean that matches, in the order of their registration. */
export function injectAll<T>(key: Key<T>, options?: Pick<Selector, 'qualifier'>): T[] {
  const holder = building.bean ?? outsideConstruction('injectAll', key);
  return holder.wiring.registry
    .all(key, options)
    .filter((bean) => bean !== holder)
    .map((bean) => give(bean, holder) as T);
}

/** A provider, which asks for the bean at each call. */
export function injectProvider<T>(key: Key<T>, options?: Selector): ObjectProvider<T> {
  const holder = building.bean ?? outsideConstruction('injectProvider', key);
  return new BeanProvider(holder.wiring, key, options, holder);
}

function learn(holder: WiredBean, key: Key, index: number): WiredBean {
  const bean = holder.wiring.registry.require(key, undefined, holder);
  bean.holders.add(holder);
  holder.injected[index] = { key, bean };
  return bean;
}

function injectSelected(holder: WiredBean, key: Key, options: InjectOptions): unknown {
  const { registry } = holder.wiring;
  if (options.optional && registry.candidates(key, options, holder).length === 0) return undefined;
  return options.lazy ? lazyProxy(holder, key, options) : give(registry.require(key, options, holder), holder);
}

function give(bean: WiredBean, holder: WiredBean): unknown {
  bean.holders.add(holder);
  const exposed = bean.prototype && holder.wiring.stage === 'starting' ? reusing(bean, holder) : resolve(bean, holder);
  if (holder.holds && exposed !== bean.wiring.context) holder.holds.push(...instancesBehind(exposed));
  return exposed;
}

/** A holder that startup builds again gets the prototypes of its interrupted attempt, so that their count stays exact. */
function reusing(bean: WiredBean, holder: WiredBean): unknown {
  const index = holder.spare.findIndex((given) => given.bean === bean);
  const given = (index < 0 ? undefined : holder.spare.splice(index, 1)[0]) ?? { bean, exposed: resolve(bean, holder) };
  holder.given.push(given);
  return given.exposed;
}

function outsideConstruction(caller: string, key: unknown): never {
  throw new ContainerError(
    `${caller}(${isKey(key) ? labelOf(key) : String(key)}) was called while no bean was being built.`,
    'Call it in a field initializer or constructor of a bean that a context builds, or in a factory before its first await. For later, keep a provider.',
  );
}
