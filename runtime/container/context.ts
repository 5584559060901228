/// <reference lib="esnext.disposable" preserve="true" />
import { ApplicationInstances, type ApplicationScope } from './application-scope';
import { createPlain } from './creation';
import { type BeanDefinition, type BeanEntry, definitionsOf } from './definitions';
import { BeanDefinitionError, messageOf, ScopeNotActiveError } from './errors';
import { classesOf, isObject, type Key } from './keys';
import { classToBuild } from './lookups';
import { type ContainerObserver, observerOfRun } from './observer';
import type { CustomScope, ObjectProvider, Selector, SessionOptions } from './options';
import { BeanProvider } from './provider';
import { Registry, requireKey } from './registry';
import { currentRequest, Request } from './requests';
import { borrow, resolve } from './resolution';
import { Sessions } from './sessions';
import { shutDown } from './shutdown';
import { start } from './startup';
import { building, WiredBean } from './wired-bean';
import { contextClosed, type Wiring } from './wiring';

export interface ContextConfig {
  beans: readonly BeanEntry[];
  name?: string;
  /** Its beans can be injected here. Closing either context leaves the other open. */
  parent?: ApplicationContext;
  scopes?: Readonly<Record<string, CustomScope>>;
  /** By default the parent's, or else one of its own. */
  application?: ApplicationScope;
  sessions?: SessionOptions;
  /** Replaces the observer of `beanscope run`. */
  observer?: ContainerObserver;
  /** Takes the failures that have no caller, such as that of an expired session's destroy hook. By default they go to console.error. */
  onError?: (error: unknown) => void;
}

const BUILT_IN_SCOPES = ['singleton', 'prototype', 'request', 'session', 'application'];
const wirings = new WeakMap<object, Wiring>();

/** Builds the singletons that are not lazy. If one fails, those already built are destroyed. */
export async function createContext(config: ContextConfig): Promise<ApplicationContext> {
  const context = new (ApplicationContext as unknown as new (config: ContextConfig) => ApplicationContext)(config);
  const wiring = wiringOf(context);
  wiring.application.join();
  wiring.observer?.contextOpened(context, wiring.name, config.parent ?? null);
  try {
    await start(wiring);
  } catch (error) {
    await context.close().catch(wiring.report);
    throw error;
  }
  if (wiring.stage !== 'starting') throw contextClosed(wiring);
  wiring.stage = 'started';
  wiring.observer?.contextReached(context, 'started');
  return context;
}

export class ApplicationContext {
  readonly name: string;
  readonly parent: ApplicationContext | undefined;
  readonly #wiring: Wiring;
  readonly #sole: ReadonlyMap<Key, WiredBean>;
  #closed: Promise<void> | undefined;

  private constructor(config: ContextConfig) {
    this.parent = config.parent;
    this.#wiring = wire(this, config);
    this.#sole = this.#wiring.registry.sole;
    this.name = this.#wiring.name;
    wirings.set(this, this.#wiring);
  }

  getBean<T>(key: Key<T>, selector?: Selector): T {
    const bean = (selector === undefined ? this.#sole.get(key) : undefined) ?? this.#find(key, selector);
    bean.fetched = true;
    return (bean.shared ?? (bean.plainPrototype ? createPlain(bean) : resolve(bean, building.bean))) as T;
  }

  getBeanProvider<T>(key: Key<T>, selector?: Selector): ObjectProvider<T> {
    return new BeanProvider(this.#wiring, key, selector, null);
  }

  /** This context's own beans that match, by name. */
  getBeansOfType<T>(key: Key<T>): Map<string, T> {
    return new Map(this.#wiring.registry.local(key).map((bean) => [bean.name, borrow(bean, null) as T]));
  }

  /** The names of this context's own beans. */
  getBeanNames(): string[] {
    return [...this.#wiring.registry.named.keys()];
  }

  containsBean(key: Key): boolean {
    return this.ownerOf(key) !== undefined;
  }

  containsLocalBean(key: Key): boolean {
    return this.#wiring.registry.local(key).length > 0;
  }

  /** The nearest context, this one or a parent, that has a bean for the key. */
  ownerOf(key: Key): ApplicationContext | undefined {
    return this.containsLocalBean(key) ? this : this.parent?.ownerOf(key);
  }

  /** Adds an object as it is. It matches its name, its classes and `provides`, and none of its hooks are run. */
  registerSingleton(name: string, object: unknown, { provides = [] }: { provides?: readonly Key[] } = {}): void {
    const wiring = this.#wiring;
    if (wiring.stage === 'closing' || wiring.stage === 'closed') throw contextClosed(wiring);
    for (const key of [name, ...provides]) requireKey(key);
    const classes = isObject(object) ? classesOf(Object.getPrototypeOf(object)) : [];
    wiring.registry.add(wireBean(valueDefinition(name, object), wiring), [...classes, ...provides]);
  }

  /** Runs `work` in a new request, which follows every `await`. The promise settles after the request's beans are destroyed. */
  runInRequest<T>(work: () => T, options?: { session?: string }): Promise<Awaited<T>> {
    const wiring = this.#wiring;
    if (this.#closed) return Promise.reject(contextClosed(wiring));
    const id = options?.session;
    return (
      id === undefined ? new Request(wiring, undefined, undefined) : new Request(wiring, wiring.sessions.open(id), () => id)
    ).serve(work);
  }

  /** Destroys the beans of an HTTP session: by default, that of the request under way. */
  async invalidateSession(id?: string): Promise<void> {
    const request = id === undefined ? currentRequest() : undefined;
    if (id === undefined && !request)
      throw new ScopeNotActiveError('invalidateSession() was called outside any request.', "Pass the session's id.");
    const { sessions } = request?.wiring ?? this.#wiring;
    const session = id === undefined ? request?.session : sessions.find(id);
    if (session) await sessions.end(session);
  }

  /** Runs every destroy hook, holders first, and then rejects with an AggregateError if any threw. */
  close(): Promise<void> {
    this.#closed ??= shutDown(this.#wiring).then((failures) => {
      if (failures.length > 0) throw new AggregateError(failures, failures.map(messageOf).join('\n'));
    });
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #find(key: Key, selector: Selector | undefined): WiredBean {
    if (this.#wiring.stage === 'closed') throw contextClosed(this.#wiring);
    return this.#wiring.registry.require(key, selector, null);
  }
}

/** @internal */
export function wiringOf(context: ApplicationContext): Wiring {
  const wiring = wirings.get(context);
  if (wiring) return wiring;
  throw new BeanDefinitionError(
    'Something that is no ApplicationContext was given as one.',
    'Await createContext(), and pass its result.',
  );
}

function wire(context: ApplicationContext, config: ContextConfig): Wiring {
  const definitions = definitionsOf(config.beans);
  const parent = config.parent && wiringOf(config.parent);
  if (parent?.stage === 'closing' || parent?.stage === 'closed') throw contextClosed(parent);
  const scopes = new Map([...(parent?.scopes ?? []), ...Object.entries(config.scopes ?? {})]);
  const taken = BUILT_IN_SCOPES.find((name) => scopes.has(name));
  if (taken)
    throw new BeanDefinitionError(
      `The scope '${taken}' is built in, and cannot be replaced.`,
      'Give the custom scope another name.',
    );
  const application = config.application ?? parent?.application ?? new ApplicationInstances();
  if (!(application instanceof ApplicationInstances))
    throw new BeanDefinitionError('`application` is no application scope.', 'Pass createApplicationScope().');

  const observer = config.observer ?? observerOfRun();
  const report = config.onError ?? parent?.report ?? logError;
  const wiring: Wiring = {
    context,
    observer,
    report,
    scopes,
    application,
    name: config.name ?? 'application',
    registry: new Registry(parent?.registry),
    sessions: new Sessions({ context, observer, report }, config.sessions),
    openScopes: new Set(),
    singletons: [],
    stage: 'starting',
  };
  wiring.registry.index(wireBean(valueDefinition('applicationContext', context), wiring), [ApplicationContext]);
  for (const definition of definitions) wiring.registry.add(wireBean(definition, wiring));
  return wiring;
}

function logError(error: unknown): void {
  console.error(error);
}

function valueDefinition(name: string, value: unknown): BeanDefinition {
  return { kind: 'definition', key: name, name, beanClass: null, options: { value }, file: null };
}

function wireBean(definition: BeanDefinition, wiring: Wiring): WiredBean {
  const bean = new WiredBean(definition, wiring);
  bean.construct = classToBuild(bean);
  if ('value' in definition.options) {
    bean.singleton = { exposed: definition.options.value };
    if (!bean.proxied) bean.shared = definition.options.value;
  }
  return bean;
}
