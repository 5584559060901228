import type { Key, Token } from './keys';

export type ScopeName = 'singleton' | 'prototype' | 'request' | 'session' | 'application' | (string & Record<never, never>);
export type ProxyMode = 'no' | 'targetClass' | 'interfaces';

export interface Invocation {
  /** The real instance. */
  readonly target: object;
  readonly method: string | symbol;
  /** An interceptor may change these before it proceeds. */
  readonly args: unknown[];
  /** Calls the next interceptor, or after the last one the method. */
  readonly proceed: () => unknown;
}

export type Interceptor = (invocation: Invocation) => unknown;

export interface BeanOptions {
  name?: string;
  scope?: ScopeName;
  /** Holders get one proxy, which asks the scope for the instance at each method call. */
  proxyMode?: ProxyMode;
  /** A lazy singleton is built at first use and not at startup. */
  lazy?: boolean;
  /** Wins when several beans match. */
  primary?: boolean;
  qualifiers?: readonly string[];
  provides?: readonly Token[];
  /** Runs around each method call, the first outermost. */
  advice?: readonly Interceptor[];
  /** Methods that the container replaces, each with the key of the bean that it is to return. */
  lookups?: Readonly<Record<string, Key>>;
  initMethod?: string;
  destroyMethod?: string;
}

/** Chooses among the beans that match a key. A bean's name also counts as a qualifier. */
export interface Selector {
  name?: string;
  qualifier?: string;
}

export interface InjectOptions extends Selector {
  /** Gives undefined when no bean matches. */
  optional?: boolean;
  /** Injects a stand-in, which asks for the bean at each method call. */
  lazy?: boolean;
}

export interface ObjectProvider<T> {
  getObject(): T;
  get(): T;
  getIfAvailable(): T | undefined;
  /** A function is called to make the fallback. */
  getIfAvailable(fallback: T | (() => T)): T;
  getIfUnique(): T | undefined;
  /** An instance of each bean that matches. */
  stream(): T[];
}

export interface CustomScope {
  /** Gives the instance that the scope keeps under this name, calling `create` if it has none. */
  get(name: string, create: () => unknown): unknown;
  /** The scope calls `callback` when it lets go of the instance. It returns a promise if a destroy hook is async. */
  registerDestructionCallback?(name: string, callback: () => unknown): void;
}

export interface SessionOptions {
  /** How long an HTTP session may lie idle. Thirty minutes by default. */
  timeoutMs?: number;
  /** One more than this ends the session that has been idle longest. 10,000 by default. */
  max?: number;
}
