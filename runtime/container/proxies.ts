import { type BeanClass, isObject, type Method, prototypesFrom } from './keys';
import type { Interceptor } from './options';

/** The first two are scoped proxies. Then come advice, a lazy injection point and a proxy factory. */
export type ProxyKind = 'targetClass' | 'interfaces' | 'advice' | 'lazy' | 'prototypeTarget';

/** What a proxy offers. */
export interface ProxyShape {
  /** The proxy is an instance of this class, and offers its methods and accessors. */
  extending?: BeanClass | undefined;
  methods?: readonly PropertyKey[];
  /** The target's class is not known, so any other name is taken for a method. */
  open?: boolean;
}

type Members = Record<string | symbol, unknown>;
/** Finds the target, lets `use` work on it, and gives the result. `method` is null for an accessor. */
export type Dispatch = (
  use: (target: Members, args: unknown[]) => unknown,
  args: unknown[],
  method: string | symbol | null,
) => unknown;

const kinds = new WeakMap<object, ProxyKind>();
const advised = new WeakMap<object, object>();

/** Promises, serializers, test matchers and the container itself look for these on any object. */
const PROBED = new Set(['then', 'toJSON', 'asymmetricMatch', '$$typeof', 'nodeType']);

export function isProxy(value: unknown): boolean {
  return proxyKindOf(value) !== undefined;
}

export function proxyKindOf(value: unknown): ProxyKind | undefined {
  return isObject(value) ? kinds.get(value) : undefined;
}

/** The real instance that holding `exposed` keeps alive: none for a proxy that finds its target at each call. */
export function instancesBehind(exposed: unknown): unknown[] {
  if (!isProxy(exposed)) return [exposed];
  const target = advised.get(exposed as object);
  return target ? instancesBehind(target) : [];
}

/** The methods and accessors that an object with this prototype inherits. */
export function membersOf(prototype: unknown): Map<string | symbol, PropertyDescriptor> {
  const members = new Map<string | symbol, PropertyDescriptor>();
  for (const link of prototypesFrom(prototype).reverse()) {
    for (const name of Reflect.ownKeys(link)) {
      const member = Object.getOwnPropertyDescriptor(link, name);
      if (member && name !== 'constructor' && (typeof member.value === 'function' || !('value' in member)))
        members.set(name, member);
    }
  }
  return members;
}

/** Like Spring's, a proxy is an object of its own, on which no constructor ran. So its fields are not its target's. */
export function createProxy(kind: ProxyKind, label: string, shape: ProxyShape, dispatch: Dispatch): object {
  const forwarder = (name: string | symbol): Method => {
    const use = (target: Members, args: unknown[]): unknown => {
      const method = target[name];
      if (typeof method !== 'function') throw new TypeError(`${label} has no method ${String(name)}().`);
      const result: unknown = Reflect.apply(method, target, args);
      // A method that returns `this` must not let the target escape.
      return result === target ? proxy : result;
    };
    return (...args) => dispatch(use, args, name);
  };
  const prototype = Object.create(shape.extending?.prototype ?? Object.prototype) as object;
  const define = (name: PropertyKey, value: unknown): unknown =>
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  define(
    'constructor',
    Object.defineProperties(
      function () {
        /* Only its name and identity are used. */
      },
      {
        name: { value: `${label}$Proxy` },
        prototype: { value: prototype },
      },
    ),
  );
  for (const [name, member] of membersOf(shape.extending?.prototype)) {
    if ('value' in member) define(name, forwarder(name));
    else Object.defineProperty(prototype, name, forwardedAccessor(name, dispatch));
  }
  for (const name of shape.methods ?? []) define(name, forwarder(typeof name === 'number' ? String(name) : name));

  const closed = Object.create(prototype) as object;
  const proxy: object = !shape.open
    ? closed
    : new Proxy(closed, {
        get(own, name, receiver): unknown {
          if (typeof name === 'string' && !(name in own) && !PROBED.has(name)) define(name, forwarder(name));
          return Reflect.get(own, name, receiver);
        },
      });
  kinds.set(proxy, kind);
  return proxy;
}

function forwardedAccessor(name: string | symbol, dispatch: Dispatch): PropertyDescriptor {
  return {
    configurable: true,
    get: () => dispatch((target) => target[name], [], null),
    set: (value: unknown) => void dispatch((target) => (target[name] = value), [], null),
  };
}

/** A dispatch that runs method calls through `advice` on their way to `target`. */
export function advising(target: object, advice: readonly Interceptor[]): Dispatch {
  return (use, args, method) => {
    const from = (index: number): unknown => {
      const interceptor = advice[index];
      if (!interceptor || method === null) return use(target as Members, args);
      return interceptor({ target, method, args, proceed: () => from(index + 1) });
    };
    return from(0);
  };
}

export function adviceProxy(target: object, label: string, advice: readonly Interceptor[]): object {
  const extending = { name: label, prototype: Object.getPrototypeOf(target) as unknown };
  const methods = Reflect.ownKeys(target).filter(
    (name) => typeof Object.getOwnPropertyDescriptor(target, name)?.value === 'function',
  );
  const proxy = createProxy('advice', label, { extending, methods }, advising(target, advice));
  advised.set(proxy, target);
  return proxy;
}
