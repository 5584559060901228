import { createKept, createPrototype } from './creation';
import { ScopeNotActiveError } from './errors';
import { destroy } from './hooks';
import { activeRequest } from './requests';
import type { ScopeInstances } from './scope-instances';
import { singletonOf } from './singletons';
import { scopedProxy } from './stand-ins';
import { resolutionPath, type WiredBean } from './wired-bean';
import { contextClosed } from './wiring';

/** What a holder of this bean gets: an instance, or the scoped proxy. */
export function resolve(bean: WiredBean, cause: WiredBean | null, args: readonly unknown[] = bean.args): unknown {
  if (bean.shared !== undefined) return bean.shared;
  if (bean.prototype) return createPrototype(bean, cause, args);
  if (bean.wiring.stage === 'closed') throw contextClosed(bean.wiring, bean);
  return bean.proxied ? (bean.shared = scopedProxy(bean)) : instanceInScope(bean, cause, args);
}

/** Resolves for a provider, lookup method or lazy injection point of `holder`, or with no holder for the context's caller. */
export function borrow(bean: WiredBean, holder: WiredBean | null, args?: readonly unknown[]): unknown {
  if (holder) bean.borrowers.add(holder);
  else bean.fetched = true;
  return resolve(bean, holder, args);
}

/** The instance that the bean's scope has for this moment, past any scoped proxy. */
export function instanceInScope(bean: WiredBean, cause: WiredBean | null, args: readonly unknown[]): unknown {
  switch (bean.scope) {
    case 'singleton':
      return singletonOf(bean, cause);
    case 'prototype':
      return createPrototype(bean, cause, args);
    case 'request':
      return keptIn(activeRequest(bean), bean, bean, cause, args);
    case 'session':
      return keptIn(activeRequest(bean).sessionFor(bean), bean, bean, cause, args);
    case 'application':
      // By name, as in a ServletContext, since each context has its own WiredBean for one definition.
      return keptIn(bean.wiring.application.openedBy(bean), bean.name, bean, cause, args);
    default:
      return inCustomScope(bean, cause, args);
  }
}

function keptIn(
  scope: ScopeInstances,
  slot: WiredBean | string,
  bean: WiredBean,
  cause: WiredBean | null,
  args: readonly unknown[],
): unknown {
  return (scope.find(slot) ?? scope.keep(slot, createKept(bean, cause, args, scope))).exposed;
}

function inCustomScope(bean: WiredBean, cause: WiredBean | null, args: readonly unknown[]): unknown {
  const { scopes, openScopes, observer, context, report, stage } = bean.wiring;
  if (stage === 'closed') throw contextClosed(bean.wiring, bean);
  const scope = scopes.get(bean.scope);
  if (!scope) {
    const fix = `Correct the name, or register the scope: createContext({ scopes: { ${bean.scope}: ... } }).`;
    throw new ScopeNotActiveError(`The context has no scope named '${bean.scope}'.`, fix, resolutionPath(bean));
  }
  return scope.get(bean.name, () => {
    if (observer && !openScopes.has(scope)) {
      openScopes.add(scope);
      observer.scopeOpened(context, scope, bean.scope, null);
    }
    const kept = createKept(bean, cause, args, scope);
    let destroyed = false;
    scope.registerDestructionCallback?.(bean.name, () => {
      if (destroyed) return undefined;
      destroyed = true;
      return destroy(kept, report);
    });
    return kept.exposed;
  });
}
