// The parts of @nestjs/core that the probe touches, as they are in 10, 11 and 12.

export const FRAMEWORK = 'nest';

export interface ContextId {
  id: number;
}

export interface NestContainer {
  getModules(): Map<string, NestModule>;
}

export interface NestModule {
  name: string;
  metatype: object;
  container: NestContainer;
  imports: Set<NestModule>;
  providers: Map<unknown, InstanceWrapper>;
  controllers: Map<unknown, InstanceWrapper>;
  middlewares: Map<unknown, InstanceWrapper>;
  initOnPreview?: boolean;
}

type ScopeTest = (contextId: ContextId, inquirer: InstanceWrapper | undefined) => boolean;

export interface InstanceWrapper {
  token?: unknown;
  name: unknown;
  metatype: { name: string; prototype?: object };
  host?: NestModule;
  inject?: unknown[] | null;
  isAlias: boolean;
  /** "guard", "interceptor", "pipe" or "filter". */
  subtype?: string;
  scope?: number;
  isDependencyTreeStatic(): boolean;
  isStatic: ScopeTest;
  isInRequestScope: ScopeTest;
  isLazyTransient: ScopeTest;
  isExplicitlyRequested: ScopeTest;
}

/** Later versions pass this where earlier ones pass its two parts. */
export interface ResolutionContext {
  contextId: ContextId;
  inquirer?: InstanceWrapper | undefined;
}

export interface Injector {
  options?: { preview?: boolean };
  isInContext?(wrapper: InstanceWrapper, resolution: ResolutionContext): boolean;
  getContextId(contextId: ContextId, wrapper: InstanceWrapper): ContextId;
}

/** STATIC_CONTEXT, in which all that is built at startup lives. */
export const STATIC_CONTEXT: ContextId = { id: 1 };

export function resolutionOf(context: ContextId | ResolutionContext | undefined, inquirer?: InstanceWrapper): ResolutionContext {
  return context && 'contextId' in context ? context : { contextId: context ?? STATIC_CONTEXT, inquirer };
}

/** `instantiateClass` is also called when nothing is to be built. This is the test that it makes itself. */
export function willBuild(injector: Injector, wrapper: InstanceWrapper, resolution: ResolutionContext): boolean {
  if (wrapper.isAlias || (injector.options?.preview && !wrapper.host?.initOnPreview)) return false;
  if (injector.isInContext) return injector.isInContext(wrapper, resolution);
  const tests = ['isStatic', 'isInRequestScope', 'isLazyTransient', 'isExplicitlyRequested'] as const;
  return tests.some((test) => wrapper[test](resolution.contextId, resolution.inquirer));
}
