import { describeRegistered, placeOf, recordDisposal, type Built, type Place, type Registered } from '../library-beans';
import { createMarks } from '../marks';
import { beginBuild, handOver } from '../nested-builds';
import { filesOf, type Probe } from '../probe';
import { isObject, type Recorder } from '../recorder';
import { NO_RESULT, watchCalls, type Leave } from '../watched-calls';
import { FRAMEWORK, factoryScope, isOnChild, scopeOf, type Container, type Registration } from './internals';

/** The token that is being resolved, and the registration that serves it. A class needs none. */
let asked: { token: unknown; registration?: Registration } | undefined;
/** The resolution scopes that the outermost `resolve` has opened. */
const openResolutions = new Set<number>();

const constructed = createMarks<Built | undefined>();
/** By a factory's result, the factories that have returned it. For a result that is no object, its keeper stands in. */
const returnedBy = createMarks<WeakSet<object>>();

function placeFor(container: Container, recorder: Recorder): Place {
  return placeOf(container, ({ parent }) => parent, FRAMEWORK, recorder);
}

/** The bean, and the scope that keeps an instance of it. */
function locate(
  key: object,
  registered: Registered,
  container: Container,
  resolution: object,
  recorder: Recorder,
): [number, Place] {
  const bean = recorder.bean(key, () => describeRegistered(registered, recorder));
  const { context, scope } = placeFor(container, recorder);
  const lifetime = registered.effectiveScope ?? registered.scope;
  if (lifetime === 'singleton' && !registered.isOnChild) return [bean, { context, scope: undefined }];
  if (lifetime !== 'resolution') return [bean, { context, scope }];
  const opened = recorder.scope(resolution, context, 'resolution', scope);
  openResolutions.add(opened);
  return [bean, { context, scope: opened }];
}

function enterResolve([token, isAll]: [unknown, boolean], recorder: Recorder): Leave {
  const outer = asked;
  asked = { token };
  return (result) => {
    asked = outer;
    for (const each of isAll && Array.isArray(result) ? result : [result]) handOver(each, recorder);
    if (outer) return;
    for (const id of openResolutions) recorder.writer.write({ type: 'scope-end', id });
    openResolutions.clear();
  };
}

/** A caching factory is called for every resolution, so a result counts only the first time that its factory returns it. */
function enterRegistration(
  [container, registration, resolution]: [Container, Registration, object],
  recorder: Recorder,
  realm: object,
): Leave | undefined {
  if (!asked) return undefined;
  asked.registration = registration;
  const factory = registration.provider.useFactory;
  if (typeof factory !== 'function') return undefined;
  const { token } = asked;
  const caches = factoryScope(factory);
  const onChild = isOnChild(container, token, registration);
  const effectiveScope = caches === 'singleton' && onChild ? 'container' : caches;
  const registered = { framework: FRAMEWORK, token, type: null, scope: 'prototype', effectiveScope, isOnChild: onChild };
  const end = beginBuild(...locate(registration, registered, container, resolution, recorder), recorder, realm);
  return (result) => {
    const key = isObject(result) ? result : result !== NO_RESULT && caches && (caches === 'singleton' ? factory : container);
    const factories = key ? returnedBy.ensure(key, () => new WeakSet()) : undefined;
    end(factories?.has(factory) ? NO_RESULT : result);
    factories?.add(factory);
  };
}

/** For `delay()` the type is no function, and the result a proxy that builds its target later. */
function enterConstruct(
  [container, type, resolution]: [Container, unknown, object],
  recorder: Recorder,
  realm: object,
): Leave | undefined {
  if (typeof type !== 'function') return undefined;
  const { token = type, registration } = asked ?? {};
  const registered = {
    framework: FRAMEWORK,
    token,
    type,
    scope: scopeOf(registration),
    isOnChild: registration !== undefined && isOnChild(container, token, registration),
  };
  const [bean, place] = locate(registration ?? type, registered, container, resolution, recorder);
  const end = beginBuild(bean, place, recorder, realm);
  return (instance) => {
    const id = end(instance);
    if (id !== undefined && isObject(instance) && container.disposables?.has(instance)) constructed.set(instance, { id, bean });
  };
}

/** tsyringe destroys what it constructed and has a `dispose` method, whatever its scope, and nothing else. */
function enterDispose([container]: [Container], recorder: Recorder): Leave {
  const instances = [...(container.disposables ?? [])].flatMap((instance) => {
    const built = constructed.get(instance);
    constructed.set(instance, undefined);
    return built ? { ...built, hasHook: true } : [];
  });
  return () => {
    recordDisposal(container, instances, recorder);
  };
}

/** In the ES5 build a method is a function on the prototype. */
const method = (name: string): RegExp => new RegExp(`(?:\\w+\\.prototype\\.)?${name}(?: = function )?\\(`);

export const tsyringeProbe: Probe = {
  framework: FRAMEWORK,
  fingerprints: [['TypeInfo not known for', 'Token registration cycle detected!', 'scopedResolutions']],
  instruments: [
    watchCalls(
      FRAMEWORK,
      {
        resolve: { header: method('resolve'), sees: 'token, false', enter: enterResolve },
        resolveAll: { header: method('resolveAll'), sees: 'token, true', enter: enterResolve },
        registration: { header: method('resolveRegistration'), sees: 'this, registration, context', enter: enterRegistration },
        construct: { header: method('construct'), sees: 'this, ctor, context', enter: enterConstruct },
        // Disposal came with 4.7.
        dispose: { header: method('dispose'), sees: 'this', enter: enterDispose, isOptional: true },
      },
      [
        [
          filesOf('tsyringe', /dist\/\w+\/dependency-container\.js/),
          ['resolve', 'resolveAll', 'registration', 'construct', 'dispose'],
        ],
      ],
    ),
  ],
};
