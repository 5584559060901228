import { elapsed } from '../../trace/writer';
import type { Probe } from '../probe';
import type { Recorder } from '../recorder';
import { hideProbeFrames, wrapMethod } from '../wrap';
import { describeBean } from './describe';
import { resolutionOf, STATIC_CONTEXT, willBuild, type ContextId, type Injector, type InstanceWrapper, type NestContainer, type ResolutionContext } from './internals';

type Property = { instance: unknown };
type InstantiateClass = (this: Injector, given: unknown[], wrapper: InstanceWrapper, target: InstanceWrapper, context?: ContextId | ResolutionContext, inquirer?: InstanceWrapper) => Promise<unknown>;
type ResolveProperties = (this: Injector, wrapper: InstanceWrapper, module: unknown, inject: unknown, context?: ContextId | ResolutionContext, ...rest: unknown[]) => Promise<Property[]>;
type ApplyProperties = (this: Injector, instance: unknown, properties: Property[]) => void;
type CallDestroyHook = (this: { container: NestContainer }) => Promise<void>;

const FRAMEWORK = 'nest';

/** What each application built at startup, which is all that Nest destroys. */
const startupInstances = new WeakMap<NestContainer, { id: number; bean: number }[]>();

/** Nest's own root module comes first. */
function nameOf(container: NestContainer): string {
  return [...container.getModules().values()][1]?.name ?? 'application';
}

function attachInjector(prototype: object, recorder: Recorder, realm: object): void {
  const record = (injector: Injector, wrapper: InstanceWrapper, contextId: ContextId, instance: unknown, given: unknown[], ms: number): void => {
    const { host } = wrapper;
    if (!host) return;
    const { container } = host;
    const context = recorder.context(container, FRAMEWORK, () => nameOf(container));
    if (host.name === 'InternalCoreModule') return;
    const bean = recorder.bean(wrapper, () => describeBean(wrapper, host, recorder));
    const isStartup = contextId.id === STATIC_CONTEXT.id;
    const scope = isStartup ? undefined : recorder.scope(injector.getContextId(contextId, wrapper), context, 'request');
    const id = recorder.create({ instance, bean, context, scope, given, ms, realm });
    if (!isStartup || wrapper.token === undefined) return;
    const built = startupInstances.get(container) ?? [];
    built.push({ id, bean });
    startupInstances.set(container, built);
  };

  // Nest is handed its own promise back, so nothing happens a tick later than without the probe.
  const attached = wrapMethod<InstantiateClass>(prototype, 'instantiateClass', (original) => function (...args) {
    const [given, wrapper, , context, inquirer] = args;
    const resolution = resolutionOf(context, inquirer);
    const builds = recorder.safely(FRAMEWORK, () => willBuild(this, wrapper, resolution));
    const start = elapsed();
    const result = original.apply(this, args);
    const ownTime = wrapper.inject ? undefined : elapsed(start);
    if (builds) {
      result.then((instance) => {
        recorder.safely(FRAMEWORK, () => { record(this, wrapper, resolution.contextId, instance, given, ownTime ?? elapsed(start)); });
      }, hideProbeFrames);
    }
    return result;
  });
  if (!attached) throw new Error('this version of @nestjs/core has no Injector.instantiateClass');

  // ModuleRef.create() calls the constructor itself, between these two. Its wrapper is the only one without a token.
  const creating = new WeakMap<Property[], { wrapper: InstanceWrapper; contextId: ContextId }>();
  wrapMethod<ResolveProperties>(prototype, 'resolveProperties', (original) => function (...args) {
    const [wrapper, , , context] = args;
    const result = original.apply(this, args);
    if (wrapper.token === undefined) result.then((properties) => creating.set(properties, { wrapper, contextId: resolutionOf(context).contextId }), hideProbeFrames);
    return result;
  });
  wrapMethod<ApplyProperties>(prototype, 'applyProperties', (original) => function (instance, properties) {
    recorder.safely(FRAMEWORK, () => {
      const created = creating.get(properties);
      if (created) record(this, created.wrapper, created.contextId, instance, [], 0);
      recorder.hold(instance, properties.map((property) => property.instance));
    });
    original.call(this, instance, properties);
  });
  recorder.writer.write({ type: 'attach', framework: FRAMEWORK });
}

function attachApplication(prototype: object, recorder: Recorder): void {
  wrapMethod<CallDestroyHook>(prototype, 'callDestroyHook', (original) => function () {
    const { container } = this;
    const result = original.call(this);
    const closed = (): void => {
      const built = startupInstances.get(container) ?? [];
      startupInstances.delete(container);
      for (const instance of built.reverse()) recorder.writer.write({ type: 'destroy', ...instance });
      if (built.length > 0) recorder.writer.write({ type: 'close', context: recorder.context(container, FRAMEWORK, () => nameOf(container)) });
    };
    result.then(closed, hideProbeFrames);
    return result;
  });
}

export const nestProbe: Probe = {
  framework: FRAMEWORK,
  targets: [
    // TestingInjector inherits from it, and ModuleRef uses a plain one even in tests.
    { package: '@nestjs/core', file: 'injector/injector.js', className: 'Injector', attach: attachInjector },
    { package: '@nestjs/core', file: 'nest-application-context.js', className: 'NestApplicationContext', attach: attachApplication },
  ],
};
