import { entryOf } from '../../../analyzer/model/collections';
import { describeRegistered, placeOf, recordDisposal, type Built, type Registered } from '../library-beans';
import { createMarks } from '../marks';
import { beginBuild, handOver } from '../nested-builds';
import { filesOf, type Probe } from '../probe';
import type { Recorder } from '../recorder';
import { watchCalls, type Leave } from '../watched-calls';

const FRAMEWORK = 'awilix';
const SCOPES: Record<string, string> = { SINGLETON: 'singleton', SCOPED: 'container' };

type Name = string | symbol;

interface Resolver {
  lifetime?: string;
  dispose?: unknown;
}

interface Container {
  cache: Map<Name, unknown>;
  getRegistration: (name: Name) => Resolver | null;
}

/** The name that is being resolved, and how its container looks a name up. */
let asked: [Name, Container['getRegistration']] | undefined;

/** What each container has cached, by name. A function may return a number, so the instance itself cannot be the key. */
const cached = createMarks<Map<Name, Built & { hasHook: boolean }>>();
/** One resolver may be registered under several names, and `build()` makes a new one each time, so beans are told apart by more. */
const beanKeys = createMarks<Map<string, object>>();

/** The container, its parent, and so on up to the root. */
function familyOf(container: Container): Container[] {
  const key = Object.getOwnPropertySymbols(container).find(({ description }) => description === 'familyTree');
  return key ? (Reflect.get(container, key) as Container[]) : [];
}

function beanOf(target: object, registered: Registered & { token: Name | object }, recorder: Recorder): number {
  const { token, scope, isOnChild } = registered;
  const label = `${typeof token === 'string' || typeof token === 'symbol' ? token.toString() : ''} ${scope} ${String(isOnChild)}`;
  const key = entryOf(
    beanKeys.ensure(target, () => new Map()),
    label,
    () => ({}),
  );
  return recorder.bean(key, () => describeRegistered(registered, recorder));
}

function enterResolve(lookup: NonNullable<typeof asked>, recorder: Recorder): Leave {
  const outer = asked;
  asked = lookup;
  return (result) => {
    asked = outer;
    handOver(result, recorder);
  };
}

/** Only `asClass` and `asFunction` come here, and only for a new instance. For a class, `make` is not the user's own function. */
function enterBuild(
  [resolver, container, make, target]: [Resolver | undefined, Container, object, { name: unknown }],
  recorder: Recorder,
  realm: object,
): Leave | undefined {
  const root = familyOf(container).at(-1);
  if (!root) return undefined;
  const registration = asked?.[1](asked[0]);
  const name = registration && registration === resolver ? asked?.[0] : undefined;
  const scope = (name !== undefined && SCOPES[resolver?.lifetime ?? '']) || 'prototype';
  const registered = {
    framework: FRAMEWORK,
    token: name ?? target,
    type: make === target ? null : target,
    scope,
    // A singleton is cached in the root wherever it was registered.
    effectiveScope: scope,
    isOnChild: name !== undefined && container !== root && root.getRegistration(name) !== resolver,
    role: name === undefined ? 'created' : 'bean',
  } as const;
  const keeper = scope === 'singleton' ? root : container;
  const place = placeOf(keeper, (child) => familyOf(child)[1], FRAMEWORK, recorder);
  const bean = beanOf(target, registered, recorder);
  const end = beginBuild(bean, place, recorder, realm);
  return (instance) => {
    const id = end(instance);
    if (name === undefined) handOver(instance, recorder);
    else if (id !== undefined && scope !== 'prototype')
      cached.ensure(keeper, () => new Map()).set(name, { id, bean, hasHook: resolver?.dispose !== undefined });
  };
}

function enterDispose([container]: [Container], recorder: Recorder): Leave {
  const instances = [...container.cache.keys()].flatMap((name) => cached.get(container)?.get(name) ?? []);
  cached.set(container, new Map());
  return () => {
    recordDisposal(container, instances, recorder);
  };
}

export const awilixProbe: Probe = {
  framework: FRAMEWORK,
  fingerprints: [['AwilixContainerCradle', 'Awilix Resolver Config']],
  instruments: [
    watchCalls(
      FRAMEWORK,
      {
        resolve: { header: /function resolve\(name, /, sees: 'name, getRegistration', enter: enterResolve },
        build: {
          header: /return function resolve\(container\)/,
          sees: 'this, container, fn, dependencyParseTarget',
          enter: enterBuild,
        },
        dispose: { header: /(?:async )?function dispose\(/, sees: 'container', enter: enterDispose },
      },
      [
        [filesOf('awilix', /lib\/container\.js/), ['resolve', 'dispose']],
        [filesOf('awilix', /lib\/resolvers\.js/), ['build']],
        [filesOf('awilix', /lib\/awilix\.(?:module|browser|umd)\.m?js/), ['resolve', 'build', 'dispose']],
      ],
    ),
  ],
};
