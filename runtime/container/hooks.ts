import { decoratedHooks, type HookMethod, type Phase } from './decorators';
import { BeanDefinitionError, BeanDestructionError, messageOf } from './errors';
import { isObject, isThenable, type Method } from './keys';
import { isProxy } from './proxies';
import { resolutionPath, type WiredBean } from './wired-bean';

export interface Hooks {
  /** Whether it has `setApplicationContext`. */
  readonly aware: boolean;
  readonly init: readonly HookMethod[];
  readonly destroy: readonly HookMethod[];
}

/** An instance that a scope keeps, and will destroy. */
export interface Kept {
  readonly bean: WiredBean;
  readonly instance: unknown;
  /** What holders get: the instance, or its advice proxy. */
  readonly exposed: unknown;
  readonly hooks: Hooks;
}

type Members = Record<string | symbol, unknown>;
type Report = (error: unknown) => void;

export const NO_HOOKS: Hooks = { aware: false, init: [], destroy: [] };

/** Spring's order: decorated methods, the conventional method, then the one that the options name. Each runs once. */
export function hooksOf(bean: WiredBean, instance: unknown): Hooks {
  // A factory that hands on another bean's proxy has built nothing, and a call on it would build a target.
  if (!isObject(instance) || isProxy(instance)) return NO_HOOKS;
  const has = (name: string): boolean => typeof (instance as Members)[name] === 'function';
  const methods = (phase: Phase, conventional: string, named: string | undefined): HookMethod[] => {
    const found = decoratedHooks(instance, phase);
    if (has(conventional)) found.push(conventional);
    if (named !== undefined) {
      if (!has(named))
        throw new BeanDefinitionError(
          `${bean.label} has no method ${named}().`,
          'Correct its initMethod or destroyMethod.',
          resolutionPath(),
        );
      found.push(named);
    }
    return found.length > 1 ? [...new Set(found)] : found;
  };
  const { initMethod, destroyMethod } = bean.definition.options;
  const init = methods('post-construct', 'afterPropertiesSet', initMethod);
  const destroy = methods('pre-destroy', 'destroy', destroyMethod);
  const aware = has('setApplicationContext');
  return aware || init.length > 0 || destroy.length > 0 ? { aware, init, destroy } : NO_HOOKS;
}

/** Runs `step` on each item in turn. It stays synchronous, and makes no promise, until a step returns one. */
export function inTurn<T>(items: readonly T[], step: (item: T) => unknown, from = 0): Promise<void> | undefined {
  for (let index = from; index < items.length; index++) {
    const result = step(items[index] as T);
    if (isThenable(result)) return Promise.resolve(result).then(() => inTurn(items, step, index + 1));
  }
  return undefined;
}

function call(instance: unknown, hook: HookMethod): unknown {
  return (typeof hook === 'function' ? hook : ((instance as Members)[hook] as Method)).call(instance);
}

function runPhase(
  bean: WiredBean,
  instance: unknown,
  phase: Phase,
  hooks: readonly HookMethod[],
  step: (hook: HookMethod) => unknown,
): Promise<void> | undefined {
  const { observer } = bean.wiring;
  if (!observer) return inTurn(hooks, step);
  const start = performance.now();
  const finish = (): void => {
    observer.ranHook(instance, phase, performance.now() - start);
  };
  const running = inTurn(hooks, step);
  if (running) return running.then(finish);
  finish();
  return undefined;
}

export function initialize(bean: WiredBean, instance: unknown, hooks: Hooks): Promise<void> | undefined {
  if (hooks.aware) (instance as { setApplicationContext(context: object): void }).setApplicationContext(bean.wiring.context);
  return hooks.init.length === 0
    ? undefined
    : runPhase(bean, instance, 'post-construct', hooks.init, (hook) => call(instance, hook));
}

/** Never throws or rejects: a hook's failure goes to `report`, and the remaining hooks still run. */
export function destroy(kept: Kept, report: Report): Promise<void> | undefined {
  return kept.bean.plain ? undefined : destroyWithHooks(kept, report);
}

function destroyWithHooks({ bean, instance, hooks }: Kept, report: Report): Promise<void> | undefined {
  const failed = (error: unknown): void => {
    report(destroyFailed(bean, error));
  };
  const running =
    hooks.destroy.length === 0
      ? undefined
      : runPhase(bean, instance, 'pre-destroy', hooks.destroy, (hook) => {
          try {
            const result = call(instance, hook);
            return isThenable(result) ? Promise.resolve(result).catch(failed) : undefined;
          } catch (error) {
            failed(error);
            return undefined;
          }
        });
  const { observer } = bean.wiring;
  if (running) return running.then(() => observer?.destroyed(bean.description, instance));
  observer?.destroyed(bean.description, instance);
  return undefined;
}

function destroyFailed(bean: WiredBean, error: unknown): BeanDestructionError {
  const fix = 'Handle the error in the hook. The other hooks still ran.';
  return new BeanDestructionError(`A destroy hook of ${bean.label} threw: ${messageOf(error)}`, fix, [], error);
}
