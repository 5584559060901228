/** A class, known by its prototype so that an abstract class or one with a private constructor is one too. */
export interface BeanClass<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

/** Stands for an interface, which does not exist at run time. Two tokens of one name are two tokens. */
export interface Token<T = unknown> {
  readonly kind: 'token';
  readonly name: string;
  /** What an interface proxy offers. */
  readonly methods: readonly PropertyKey[] | undefined;
  /** Carries the type, and is never set. */
  readonly type?: T;
}

/** What a bean is asked for by: a class, a token or the bean's name. */
export type Key<T = unknown> = BeanClass<T> | Token<T> | string;

export type Constructor = new (...args: unknown[]) => object;
export type Method = (this: unknown, ...args: unknown[]) => unknown;

type MemberOf<T> = unknown extends T ? PropertyKey : keyof T;

export function token<T = unknown>(name: string, options: { methods?: readonly NoInfer<MemberOf<T>>[] } = {}): Token<T> {
  return Object.freeze({ kind: 'token', name, methods: options.methods });
}

export function isClass(key: unknown): key is BeanClass {
  return typeof key === 'function' && (key as { prototype?: unknown }).prototype !== undefined;
}

export function isToken(key: unknown): key is Token {
  return isObject(key) && (key as { kind?: unknown }).kind === 'token';
}

export function isKey(key: unknown): key is Key {
  return typeof key === 'string' || isClass(key) || isToken(key);
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as { then?: unknown }).then === 'function';
}

export function labelOf(key: Key): string {
  return typeof key === 'string' ? `'${key}'` : key.name;
}

export function defaultNameOf(key: Key): string {
  if (typeof key === 'string') return key;
  return isToken(key) ? key.name : key.name.charAt(0).toLowerCase() + key.name.slice(1);
}

/** `start` and all that it inherits from, nearest first, without the `Object.prototype` of whichever realm made it. */
export function prototypesFrom(start: unknown): object[] {
  const chain: object[] = [];
  for (let link = start; isObject(link) && Object.getPrototypeOf(link) !== null; link = Object.getPrototypeOf(link))
    chain.push(link);
  return chain;
}

/** The classes that an object with this prototype is an instance of. */
export function classesOf(prototype: unknown): BeanClass[] {
  return prototypesFrom(prototype)
    .map((link): unknown => Object.getOwnPropertyDescriptor(link, 'constructor')?.value)
    .filter(isClass);
}

export function isAsyncFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object AsyncFunction]';
}
