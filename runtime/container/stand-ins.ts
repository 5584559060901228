import { createKept } from './creation';
import { BeanDefinitionError } from './errors';
import { destroy } from './hooks';
import { type BeanClass, isClass, isThenable, isToken, type Key } from './keys';
import type { Selector } from './options';
import { advising, createProxy, membersOf, type ProxyShape } from './proxies';
import { borrow, instanceInScope } from './resolution';
import { requestUnderWay } from './requests';
import { resolutionPath, type WiredBean } from './wired-bean';

type Members = Record<string | symbol, unknown>;

function classShape(key: Key, beanClass: BeanClass | null | undefined): ProxyShape {
  // Abstract methods do not exist at run time, so only the class that is built tells all that there is to offer.
  return beanClass ? { extending: beanClass } : { extending: isClass(key) ? key : undefined, open: true };
}

/** Undefined when there is no token among the keys. Spring too falls back to a class proxy for a class with no interface. */
function interfaceShape(keys: readonly Key[], beanClass: BeanClass | null | undefined): ProxyShape | undefined {
  const tokens = keys.filter(isToken);
  if (tokens.length === 0) return undefined;
  const methods = tokens.flatMap((each) => each.methods ?? []);
  if (tokens.every((each) => each.methods)) return { methods };
  if (!beanClass) return { methods, open: true };
  const ofClass = [...membersOf(beanClass.prototype)].filter(([, member]) => 'value' in member).map(([name]) => name);
  return { methods: [...methods, ...ofClass] };
}

function nameOf(key: Key): string {
  return typeof key === 'string' ? key : key.name;
}

/** All holders share one proxy, so a call through it can be laid to a holder only when there is no other. */
function soleHolder(bean: WiredBean): WiredBean | null {
  if (!bean.wiring.observer || bean.fetched) return null;
  const [holder, ...others] = new Set([...bean.holders, ...bean.borrowers]);
  return holder && others.length === 0 ? holder : null;
}

export function scopedProxy(bean: WiredBean): object {
  const { key, beanClass, options } = bean.definition;
  if (options.prototypeTarget !== undefined) return prototypeTargetProxy(bean, options.prototypeTarget);
  const narrowed = options.proxyMode === 'interfaces' ? interfaceShape([key, ...(options.provides ?? [])], beanClass) : undefined;
  return createProxy(
    narrowed ? 'interfaces' : 'targetClass',
    nameOf(beanClass ?? key),
    narrowed ?? classShape(key, beanClass),
    (use, args) => use(instanceInScope(bean, soleHolder(bean), bean.args) as Members, args),
  );
}

export function lazyProxy(holder: WiredBean, key: Key, selector: Selector): object {
  const { registry } = holder.wiring;
  const candidates = registry.candidates(key, selector, holder);
  const beanClass = candidates.length === 1 ? candidates[0]?.definition.beanClass : undefined;
  const shape = interfaceShape([key], beanClass) ?? classShape(key, beanClass);
  return createProxy('lazy', nameOf(key), shape, (use, args) =>
    use(borrow(registry.require(key, selector, holder), holder) as Members, args),
  );
}

function prototypeTargetProxy(bean: WiredBean, targetKey: Key): object {
  const {
    key,
    options: { provides = [], advice = [], proxyMode },
  } = bean.definition;
  const target = bean.wiring.registry.require(targetKey, undefined, bean);
  if (target.scope !== 'prototype' || target.definition.options.prototypeTarget !== undefined) {
    const fix = "List the target as a bean of its own, with `scope: 'prototype'`.";
    throw new BeanDefinitionError(
      `The proxy factory '${bean.name}' has the target ${target.label}, which is no prototype.`,
      fix,
      resolutionPath(bean),
    );
  }
  target.borrowers.add(bean);
  const { beanClass } = target.definition;
  const narrowed = isClass(key) || proxyMode === 'targetClass' ? undefined : interfaceShape([key, ...provides], beanClass);
  return createProxy('prototypeTarget', nameOf(key), narrowed ?? classShape(key, beanClass), (use, args, method) => {
    const kept = createKept(target, soleHolder(bean) ?? bean, target.args, requestUnderWay(target));
    const release = (): Promise<void> | undefined => destroy(kept, bean.wiring.report);
    let result: unknown;
    try {
      result = advising(kept.exposed as object, advice)(use, args, method);
    } finally {
      if (!isThenable(result)) void release();
    }
    // An async method is still using its target until its promise settles.
    return isThenable(result) ? Promise.resolve(result).finally(release) : result;
  });
}
