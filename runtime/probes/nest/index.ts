import { elapsed } from '../../trace/writer';
import { namedClass, type ClassTarget } from '../class-targets';
import { filesOf, type Instrument, type Probe } from '../probe';
import type { Recorder } from '../recorder';
import { hideProbeFrames, wrapMethod } from '../wrap';
import { causeBean, describeBean } from './describe';
import {
  FRAMEWORK,
  resolutionOf,
  STATIC_CONTEXT,
  willBuild,
  type ContextId,
  type Injector,
  type InstanceWrapper,
  type NestContainer,
  type ResolutionContext,
} from './internals';
import { addStartupInstance, attachApplication } from './lifecycle';
import { attachContainer } from './requests';

type Property = { instance: unknown };
type InstantiateClass = (
  this: Injector,
  given: unknown[],
  wrapper: InstanceWrapper,
  target: InstanceWrapper,
  context?: ContextId | ResolutionContext,
  inquirer?: InstanceWrapper,
) => Promise<unknown>;
type ResolveProperties = (
  this: Injector,
  wrapper: InstanceWrapper,
  module: unknown,
  inject: unknown,
  context?: ContextId | ResolutionContext,
  asker?: InstanceWrapper,
  ...rest: unknown[]
) => Promise<Property[]>;
type ApplyProperties = (this: Injector, instance: unknown, properties: Property[]) => void;

/** Nest's own root module comes first. */
function nameOf(container: NestContainer): string {
  return [...container.getModules().values()][1]?.name ?? 'application';
}

function attachInjector(prototype: object, recorder: Recorder, realm: object): void {
  const record = (
    injector: Injector,
    wrapper: InstanceWrapper,
    { contextId, inquirer }: ResolutionContext,
    instance: unknown,
    given: unknown[],
    ms: number,
  ): void => {
    const { host } = wrapper;
    if (!host) return;
    const { container } = host;
    const context = recorder.context(container, FRAMEWORK, () => nameOf(container));
    if (host.name === 'InternalCoreModule') return;
    const bean = recorder.bean(wrapper, () => describeBean(wrapper, host, recorder));
    const isStartup = contextId.id === STATIC_CONTEXT.id;
    const scope = isStartup ? undefined : recorder.scope(injector.getContextId(contextId, wrapper), context, 'request');
    const cause = inquirer && inquirer !== wrapper ? causeBean(inquirer, recorder) : undefined;
    const id = recorder.create({ instance, bean, context, scope, cause, given, ms, realm });
    if (isStartup && wrapper.token !== undefined) addStartupInstance(container, wrapper, id, bean);
  };

  // Later versions build a transient in a resolution of its own, whose inquirer is itself. Only resolveProperties is told who asked.
  const askers = new WeakMap<object, InstanceWrapper | undefined>();

  // Nest is handed its own promise back, so nothing happens a tick later than without the probe.
  const attached = wrapMethod<InstantiateClass>(
    prototype,
    'instantiateClass',
    (original) =>
      function (...args) {
        const [given, wrapper, , context, inquirer] = args;
        const resolution = resolutionOf(context, inquirer);
        const builds = recorder.safely(FRAMEWORK, () => willBuild(this, wrapper, resolution));
        const asked = { contextId: resolution.contextId, inquirer: askers.get(resolution) ?? resolution.inquirer };
        const start = elapsed();
        const result = original.apply(this, args);
        const ownTime = wrapper.inject ? undefined : elapsed(start);
        if (builds) {
          result.then((instance) => {
            recorder.safely(FRAMEWORK, () => {
              record(this, wrapper, asked, instance, given, ownTime ?? elapsed(start));
            });
          }, hideProbeFrames);
        }
        return result;
      },
  );
  if (!attached) throw new Error('this version of @nestjs/core has no Injector.instantiateClass');

  // ModuleRef.create() calls the constructor itself, between these two. Its wrapper is the only one without a token.
  const creating = new WeakMap<Property[], { wrapper: InstanceWrapper; contextId: ContextId }>();
  wrapMethod<ResolveProperties>(
    prototype,
    'resolveProperties',
    (original) =>
      function (...args) {
        const [wrapper, , , context, asker] = args;
        if (context && 'contextId' in context) askers.set(context, asker);
        const result = original.apply(this, args);
        if (wrapper.token === undefined)
          result.then(
            (properties) => creating.set(properties, { wrapper, contextId: resolutionOf(context).contextId }),
            hideProbeFrames,
          );
        return result;
      },
  );
  wrapMethod<ApplyProperties>(
    prototype,
    'applyProperties',
    (original) =>
      function (instance, properties) {
        recorder.safely(FRAMEWORK, () => {
          const created = creating.get(properties);
          if (created) record(this, created.wrapper, { contextId: created.contextId }, instance, [], 0);
          recorder.hold(
            instance,
            properties.map((property) => property.instance),
          );
        });
        original.call(this, instance, properties);
      },
  );
  recorder.writer.write({ type: 'attach', framework: FRAMEWORK });
}

const inCore = (file: RegExp, className: string, attach: ClassTarget['attach']): Instrument =>
  namedClass({ framework: FRAMEWORK, file: filesOf('@nestjs/core', file), className, attach });

export const nestProbe: Probe = {
  framework: FRAMEWORK,
  fingerprints: [['isDependencyTreeStatic', 'instantiateClass', 'InternalCoreModule']],
  instruments: [
    // TestingInjector inherits from it, and ModuleRef uses a plain one even in tests.
    inCore(/injector\/injector\.js/, 'Injector', attachInjector),
    inCore(/nest-application-context\.js/, 'NestApplicationContext', attachApplication),
    inCore(/injector\/container\.js/, 'NestContainer', attachContainer),
  ],
};
