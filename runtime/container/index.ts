export { type ApplicationScope, createApplicationScope } from './application-scope';
export { ApplicationContext, type ContextConfig, createContext } from './context';
export { type ContextCache, createContextCache } from './context-cache';
export { type BeanMethodDecorator, Component, Lookup, PostConstruct, PreDestroy } from './decorators';
export {
  bean,
  type BeanDefinition,
  type BeanEntry,
  type DefinitionOptions,
  proxyFactory,
  type ProxyFactoryOptions,
} from './definitions';
export {
  BeanCreationError,
  BeanDefinitionError,
  BeanDestructionError,
  CircularDependencyError,
  ContainerError,
  ContextClosedError,
  NoSuchBeanError,
  NoUniqueBeanError,
  ScopeNotActiveError,
} from './errors';
export { inject, injectAll, injectProvider } from './inject';
export { type BeanClass, type Key, token, type Token } from './keys';
export { expressScopes, fastifyScopes, type Middleware, type ScopesOptions, withScopes } from './middleware';
export type { BeanDescription, ContainerObserver, Creation } from './observer';
export type {
  BeanOptions,
  CustomScope,
  InjectOptions,
  Interceptor,
  Invocation,
  ObjectProvider,
  ProxyMode,
  ScopeName,
  Selector,
  SessionOptions,
} from './options';
export { isProxy, type ProxyKind, proxyKindOf } from './proxies';
export type { CookieOptions } from './session-cookie';
