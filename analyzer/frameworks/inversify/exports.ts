// What the package exports, in versions 6 to 8 together.
import { memoized } from '../../model/collections';
import { literal, namespace, native, UNDEFINED, unknown, type Value } from '../../typescript/evaluate/values';
import { variableAt } from '../registry/names';
import { flagOf, optionOf } from '../registry/options';
import { scopeIn } from '../registry/scopes';
import { decorate } from './bindings';
import { NAME } from './predicates';
import { createContainer } from './containers';
import type { Inversify } from './dialect';
import { lazyIdentifier } from './requests';
import { SCOPES } from './scopes';

export const exportsOf = memoized((inversify: Inversify): Map<string, Value> => {
  const { world, annotations } = inversify;
  const scopes = namespace(Object.fromEntries(Object.keys(SCOPES).map((name) => [name, literal(name)])));
  const lazy = native(([getter]) => (getter ? (world.claim(getter), lazyIdentifier(getter)) : unknown()));
  const module = native(([callback], _self, site) => {
    const value = namespace({});
    world.claim(callback);
    if (callback) inversify.modules.set(value, { name: variableAt(site), site, callback, loaded: false });
    return value;
  });
  const inherits = (all: boolean): Value =>
    annotations.onClass((annotation, [options]) => {
      const extend = (name: string): boolean => !optionOf(options, name) || flagOf(options, name);
      annotation.inherits = { all, parameters: extend('extendConstructorArguments'), fields: extend('extendProperties') };
    });
  return new Map(
    Object.entries({
      Container: world.handle(native(([options], _self, site) => createContainer(inversify, options, site))),
      ContainerModule: world.handle(module),
      AsyncContainerModule: module,
      LazyServiceIdentifier: lazy,
      LazyServiceIdentifer: lazy,
      BindingScopeEnum: scopes,
      bindingScopeValues: scopes,
      decorate,
      injectable: annotations.onClass((annotation, [scope]) => {
        annotation.injectable = true;
        if (scope && scope.value !== UNDEFINED) annotation.scope = scopeIn(SCOPES, scope);
      }),
      injectFromBase: inherits(false),
      injectFromHierarchy: inherits(true),
      inject: annotations.onPoint((point, [token]) => (point.token = token)),
      multiInject: annotations.onPoint((point, [token, options]) =>
        Object.assign(point, { token, many: true, chained: flagOf(options, 'chained') }),
      ),
      named: annotations.onPoint((point, [name]) => point.tags.push([NAME.name, name])),
      tagged: annotations.onPoint((point, [key, value]) => point.tags.push([key ?? '', value])),
      targetName: annotations.onPoint(() => undefined),
      optional: annotations.onPoint((point) => (point.optional = true)),
      unmanaged: annotations.onPoint((point) => (point.unmanaged = true)),
      postConstruct: annotations.onPoint((point) => (point.hook = 'start-hook')),
      preDestroy: annotations.onPoint((point) => (point.hook = 'destroy-hook')),
    } satisfies Record<string, Value>),
  );
});
