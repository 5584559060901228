// What the package exports.
import { memoized } from '../../model/collections';
import { outcomeOfValue, fork } from '../../typescript/evaluate/branches';
import { callValue } from '../../typescript/evaluate/calls';
import { memberOf } from '../../typescript/evaluate/members';
import {
  itemsOf,
  literal,
  namespace,
  native,
  truthOf,
  UNDEFINED,
  unknown,
  type Slot,
  type Value,
} from '../../typescript/evaluate/values';
import type { Point } from '../registry/annotations';
import { flagOf, optionOf } from '../registry/options';
import { scopeIn } from '../registry/scopes';
import { tokenOf } from '../registry/tokens';
import { add, delay, register } from './containers';
import type { Tsyringe } from './dialect';
import { LIFECYCLES, SCOPES } from './scopes';

function factoriesOf({ world, caching }: Tsyringe): Record<string, Value> {
  const cached = (scope: string, factory: Value): Value => {
    const wrapper = native((args, _self, site) => callValue(factory, args, UNDEFINED, site));
    caching.set(wrapper, scope);
    return wrapper;
  };
  const cachingIn = (scope: string): Value =>
    native(([factory]) => (world.claim(factory), cached(scope, factory?.value ?? unknown())));
  return {
    instanceCachingFactory: cachingIn('singleton'),
    instancePerContainerCachingFactory: cachingIn('container'),
    predicateAwareClassFactory: native(([predicate, whenTrue, whenFalse, caches]) => {
      if (!predicate || !whenTrue || !whenFalse) return unknown();
      world.claim(predicate);
      const choose = native((args, _self, site) => {
        const outcome = outcomeOfValue(callValue(predicate.value, args, UNDEFINED, site), predicate.site.expr);
        return fork(outcome, site.env, (holds) => {
          const chosen = holds ? whenTrue : whenFalse;
          return callValue(memberOf(args[0]?.value ?? unknown(), 'resolve'), [chosen], UNDEFINED, chosen.site);
        });
      });
      return caches && truthOf(caches.value) === false ? choose : cached('singleton', choose);
    }),
  };
}

export const exportsOf = memoized((tsyringe: Tsyringe): Map<string, Value> => {
  const { world, annotations } = tsyringe;
  const injects = (many: boolean): Value =>
    annotations.onPoint((point, [token, options]) =>
      Object.assign(point, { token, many, optional: flagOf(options, 'isOptional') } satisfies Partial<Point>),
    );
  const transforms = (many: boolean): Value =>
    annotations.onPoint((point, [token, transform]) => Object.assign(point, { token, many, transform }));
  const registers = (scopeOf: (args: Slot[]) => string): Value =>
    annotations.onClass((annotation, args, target, site) => {
      annotation.injectable = true;
      add(tsyringe, tsyringe.root(site), tokenOf(args[1] ?? target), { kind: 'class', slot: target }, scopeOf(args), site);
    });
  return new Map(
    Object.entries({
      ...factoriesOf(tsyringe),
      Lifecycle: namespace(Object.fromEntries(Object.keys(LIFECYCLES).map((name, index) => [name, literal(index)]))),
      delay: native(([getter]) => (getter ? (world.claim(getter), delay(getter)) : unknown())),
      injectable: annotations.onClass((annotation, [options], target, site) => {
        annotation.injectable = true;
        const given = optionOf(options, 'token');
        for (const token of given?.value.kind === 'array' ? itemsOf(given).map(({ slot }) => slot) : given ? [given] : [])
          register(tsyringe, tsyringe.root(site), [token, target], site);
      }),
      autoInjectable: annotations.onClass((annotation) => (annotation.selfInjecting = true)),
      singleton: registers(() => 'singleton'),
      scoped: registers(([lifecycle]) => (lifecycle ? scopeIn(SCOPES, lifecycle) : 'prototype')),
      registry: annotations.onClass((_annotation, [list], _target, site) => {
        for (const { slot, when, many } of list ? itemsOf(list) : []) {
          if (many) world.leaveOpen(tsyringe.root(site), 'a list of registrations', slot.site);
          else
            world.program.machine.under(when, () => {
              register(tsyringe, tsyringe.root(site), [optionOf(slot, 'token'), slot, optionOf(slot, 'options')], slot.site);
            });
        }
      }),
      inject: injects(false),
      injectAll: injects(true),
      injectWithTransform: transforms(false),
      injectAllWithTransform: transforms(true),
    } satisfies Record<string, Value>),
  );
});
