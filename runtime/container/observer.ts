/** A bean's definition as an observer sees it. It is one object for each definition in each context. */
export interface BeanDescription {
  name: string;
  /** The class that the container builds; null for a factory. */
  beanClass: object | null;
  className: string | null;
  scope: string;
  /** The path of the file that declares it, where that was learnt. */
  file: string | null;
}

export interface Creation {
  context: object;
  bean: BeanDescription;
  /** The real instance, never a proxy. */
  instance: unknown;
  /** The request, HTTP session or other scope that keeps it. For a prototype, the request under way. Null for a singleton. */
  scope: object | null;
  /** The bean that injected it, or whose provider, lookup method or proxy asked for it. */
  cause: BeanDescription | null;
  /** The real instances that were injected into it. */
  holds: unknown[];
  /** The time that its constructor or factory took. */
  ms: number;
}

/** Is told of all that a context does. Contexts and scopes are passed only as identities. */
export interface ContainerObserver {
  contextOpened(context: object, name: string, parent: object | null): void;
  contextReached(context: object, stage: 'started' | 'closing' | 'close'): void;
  /** `within` is the HTTP session of a request, where it has one. */
  scopeOpened(context: object, scope: object, name: string, within: object | null): void;
  scopeEnded(scope: object): void;
  created(creation: Creation): void;
  ranHook(instance: unknown, phase: 'post-construct' | 'pre-destroy', ms: number): void;
  /** Called for every instance that the container lets go of, whether or not it has a hook. */
  destroyed(bean: BeanDescription, instance: unknown): void;
}

type Hook = (name: string, value: unknown, realm: object) => ContainerObserver | undefined;

/** The observer of `beanscope run`, if this process is part of one. */
export function observerOfRun(): ContainerObserver | undefined {
  const host = (globalThis as unknown as { process?: Record<symbol, Hook | undefined> }).process;
  return host?.[Symbol.for('beanscope.probe')]?.('beanscope/container', null, globalThis);
}
