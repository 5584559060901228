import { BeanCreationError, CircularDependencyError, ContainerError, messageOf } from './errors';
import { destroy, hooksOf, initialize, type Kept, NO_HOOKS } from './hooks';
import { isObject, isThenable, type Method } from './keys';
import { adviceProxy, instancesBehind } from './proxies';
import { registrations } from './registry';
import { requestUnderWay } from './requests';
import { building, IDLE, NO_ARGS, resolutionPath, type WiredBean } from './wired-bean';
import { contextClosed } from './wiring';

/** Stops a constructor or factory that needs an unfinished async singleton. Startup waits for that one, and tries again. */
export class BeanNotReadyError extends ContainerError {
  override name = 'BeanNotReadyError';

  constructor(readonly bean: WiredBean) {
    super(
      `${bean.label} is async and has not finished starting.`,
      'Take it with inject(), or list it before the bean that asks for it.',
      resolutionPath(bean),
    );
  }
}

function enter(bean: WiredBean): void {
  if (bean.injections !== IDLE || bean.revision !== registrations.revision) recheck(bean);
  bean.injections = 0;
  bean.caller = building.bean;
  building.bean = bean;
}

/** Apart from `enter`, to keep that small enough to be inlined into constructors. */
function recheck(bean: WiredBean): void {
  if (bean.underConstruction) throw cycleAt(bean, resolutionPath(bean));
  if (bean.wiring.stage === 'closed') throw contextClosed(bean.wiring, bean);
  bean.revision = registrations.revision;
  bean.injected.length = 0;
}

function leave(bean: WiredBean): void {
  building.bean = bean.caller;
  bean.injections = IDLE;
}

export function cycleAt(bean: WiredBean, path: readonly string[]): CircularDependencyError {
  const fix =
    'Break the cycle at one injection point with inject(X, { lazy: true }) or injectProvider(X), or give one bean a proxyMode.';
  return new CircularDependencyError(`${bean.label} needs itself before it can be built.`, fix, path);
}

function failure(bean: WiredBean, error: unknown, path: readonly string[]): ContainerError {
  if (error instanceof ContainerError) return error;
  const fix = 'Correct the constructor, factory or post-construct hook that threw. Its error is the `cause` of this one.';
  return new BeanCreationError(`${bean.label} could not be built: ${messageOf(error)}`, fix, path, error);
}

/** The short way, for a class with no hook, property, argument, advice or observer. */
export function createPlain(bean: WiredBean): object {
  enter(bean);
  let instance: object;
  try {
    instance = new (bean.construct as new () => object)();
  } catch (error) {
    throw abandon(bean, error);
  }
  leave(bean);
  return instance;
}

function abandon(bean: WiredBean, error: unknown): ContainerError {
  const path = resolutionPath();
  leave(bean);
  return failure(bean, error, path);
}

export function createPrototype(bean: WiredBean, cause: WiredBean | null, args: readonly unknown[]): unknown {
  return bean.plain && args === NO_ARGS ? createPlain(bean) : createKept(bean, cause, args, requestUnderWay(bean)).exposed;
}

/** Builds an instance for a caller who cannot wait. */
export function createKept(bean: WiredBean, cause: WiredBean | null, args: readonly unknown[], scope: object | null): Kept {
  if (bean.plain && args === NO_ARGS) {
    const instance = createPlain(bean);
    return { bean, instance, exposed: instance, hooks: NO_HOOKS };
  }
  const made = create(bean, cause, args, scope);
  return made instanceof Promise ? refuseToWait(bean, made) : made;
}

function refuseToWait(bean: WiredBean, made: Promise<Kept>): never {
  // Nobody will get this instance, so whatever it opens is closed again.
  made.then((kept) => destroy(kept, bean.wiring.report), bean.wiring.report);
  const fix = 'Make it a singleton that is not lazy, or move the async work into a method that its callers await.';
  throw new BeanCreationError(
    `${bean.label} has an async factory or post-construct hook, which only startup can wait for.`,
    fix,
    resolutionPath(bean),
  );
}

/** Constructs, injects and initializes. It gives a promise only if the factory or a hook did. */
export function create(
  bean: WiredBean,
  cause: WiredBean | null,
  args: readonly unknown[],
  scope: object | null,
): Kept | Promise<Kept> {
  const { observer, context } = bean.wiring;
  enter(bean);
  const starting = bean.wiring.stage === 'starting';
  const holds = (bean.holds = observer || starting ? [] : null);
  const start = observer ? performance.now() : 0;
  const finish = (instance: unknown): Kept | Promise<Kept> => {
    if (observer) {
      const ms = performance.now() - start;
      for (const real of instancesBehind(instance)) {
        observer.created({
          context,
          bean: bean.description,
          instance: real,
          scope,
          cause: cause?.description ?? null,
          holds: holds ?? [],
          ms,
        });
      }
    }
    return prepare(bean, instance);
  };
  try {
    const made = bean.construct ? new bean.construct(...args) : (bean.definition.options.factory as Method)(...args);
    const later = !bean.construct && isThenable(made) ? Promise.resolve(made) : undefined;
    const { interruption } = bean;
    if (interruption) {
      later?.catch(() => undefined);
      throw interruption;
    }
    const kept = later ? later.then(finish) : finish(made);
    if (!(kept instanceof Promise)) return kept;
    const path = resolutionPath();
    return kept.catch((error: unknown) => Promise.reject(failure(bean, error, path)));
  } catch (error) {
    throw failure(bean, error, resolutionPath());
  } finally {
    bean.holds = null;
    bean.early = undefined;
    bean.interruption = null;
    if (starting) bean.given = [];
    leave(bean);
  }
}

function prepare(bean: WiredBean, instance: unknown): Kept | Promise<Kept> {
  const {
    key,
    beanClass,
    options: { properties, advice },
  } = bean.definition;
  if (properties) Object.assign(instance as object, properties);
  const hooks = bean.hooks ?? hooksOf(bean, instance);
  // The short way keeps no record of an attempt, and startup needs one.
  if (bean.construct && !bean.hooks && bean.wiring.stage !== 'starting') {
    bean.hooks = hooks;
    bean.plain = hooks === NO_HOOKS && !properties && !advice?.length && !bean.wiring.observer;
    bean.plainPrototype = bean.plain && bean.prototype && bean.args === NO_ARGS;
  }
  const label = beanClass?.name ?? (typeof key === 'string' ? key : key.name);
  const exposed = advice?.length && isObject(instance) ? adviceProxy(instance, label, advice) : instance;
  const kept: Kept = { bean, instance, exposed, hooks };
  if (hooks === NO_HOOKS) return kept;
  if (bean.scope === 'singleton' && bean.underConstruction) bean.early = exposed;
  const path = bean.underConstruction ? undefined : [bean.label];
  // The instance exists by now, so startup must not take this for a reason to build another.
  const final = (error: unknown): never => {
    if (!(error instanceof BeanNotReadyError)) throw error;
    const fix = `Take it with inject(), or list it before '${bean.name}'.`;
    throw new BeanCreationError(
      `A hook of ${bean.label} asked for ${error.bean.label}, which has not finished starting.`,
      fix,
      path ?? error.path,
    );
  };
  try {
    return initialize(bean, instance, hooks)?.then(() => kept, final) ?? kept;
  } catch (error) {
    return final(error);
  }
}
