// `bind(token)` and all that can follow it.
import { callValue } from '../../typescript/evaluate/calls';
import {
  itemsOf,
  native,
  Slot,
  UNDEFINED,
  unknown,
  type NamespaceValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { flagOf, optionOf } from '../registry/options';
import type { Container, Registration, Request } from '../registry/registrations';
import { tokenOf } from '../registry/tokens';
import type { Draft } from '../registry/world';
import { constraintOf } from './constraints';
import { NAME } from './predicates';
import type { Inversify } from './dialect';
import { identifierOf, optionsIn, tagsOf } from './requests';

const SCOPE_METHODS = new Map([
  ['inSingletonScope', 'singleton'],
  ['inTransientScope', 'prototype'],
  ['inRequestScope', 'resolution'],
]);

function methods(call: (name: string, args: Slot[], site: Site) => Value): NamespaceValue {
  return { kind: 'namespace', member: (name) => native((args, _self, site) => call(name, args, site)), names: () => null };
}

function refinements(inversify: Inversify, bindings: Registration[]): Value {
  const syntax: Value = methods((name, args) => {
    const [handler] = args;
    for (const binding of bindings) {
      binding.scope = SCOPE_METHODS.get(name) ?? binding.scope;
      if (name.startsWith('when')) binding.constraint = constraintOf(name, args);
      else if (name === 'onDeactivation' && handler) binding.disposer = handler;
      else if (name === 'onActivation' && handler) {
        binding.customized = true;
        inversify.activations.set(binding, handler);
      }
    }
    if (name.startsWith('on') || (name.startsWith('when') && handler?.value.kind === 'function')) inversify.world.claim(handler);
    return name === 'getIdentifier' ? inversify.identifierFor(bindings) : syntax;
  });
  return syntax;
}

function resolvedValueRequests(list: Slot | undefined): Request[] {
  return (list ? itemsOf(list) : []).map(({ slot }) => {
    const options = slot.value.kind === 'object' ? slot : undefined;
    const token = identifierOf(optionOf(options, 'serviceIdentifier') ?? slot);
    return {
      ...optionsIn(options),
      token,
      many: flagOf(options, 'isMultiple'),
      site: slot.site,
      point: 'toResolvedValue',
      continues: true,
    };
  });
}

/** `toAutoFactory` and `toAutoNamedFactory`. */
function autoFactory(inversify: Inversify, target: Slot, point: string): Slot {
  const factory = native(([context]) =>
    native(([name = new Slot(target.site, unknown())]) => {
      const container = context && inversify.world.containerBehind(context.value);
      const tags = point === 'toAutoFactory' ? undefined : tagsOf([[NAME.name, name]]);
      const request = { token: tokenOf(target), site: target.site, point, call: true, tags };
      return container ? inversify.world.ask({ request, container, relative: true }) : unknown();
    }),
  );
  return new Slot(target.site, factory);
}

function draftOf(
  inversify: Inversify,
  container: Container,
  method: string,
  slot: Slot,
): (Pick<Draft, 'provider' | 'scope'> & Partial<Draft>) | null {
  const { defaultScope } = inversify.settingsOf(container);
  switch (method) {
    case 'to':
    case 'toSelf':
      return { provider: { kind: 'class', slot }, scope: defaultScope };
    case 'toConstantValue':
    case 'toFunction':
    case 'toConstructor':
      return { provider: { kind: 'value', slot }, scope: 'singleton' };
    case 'toDynamicValue':
    case 'toResolvedValue':
      return { provider: { kind: 'factory', slot }, scope: defaultScope };
    case 'toFactory':
    case 'toProvider':
      return { provider: { kind: 'factory', slot }, scope: 'singleton', givesFunction: true };
    case 'toAutoFactory':
    case 'toAutoNamedFactory':
      return {
        provider: { kind: 'factory', slot: autoFactory(inversify, slot, method) },
        scope: 'singleton',
        givesFunction: true,
      };
    case 'toService':
      return {
        provider: {
          kind: 'alias',
          target: tokenOf(slot),
          anew: inversify.isOld(container),
          forwards: !inversify.isOld(container),
        },
        scope: 'prototype',
      };
    default:
      return null;
  }
}

/** `container` is asked for only once a `to…` method shows that this is a binding. */
export function bindingOf(inversify: Inversify, container: () => Container, identifier: Slot | undefined, site: Site): Value {
  const { world } = inversify;
  return methods((method, [first, second]) => {
    const slot = method === 'toSelf' ? identifier : first;
    const draft =
      slot && /^to(?:$|[A-Z])/.test(method) && method !== 'toString' ? draftOf(inversify, container(), method, slot) : null;
    if (!draft) return unknown();
    const bindings = world.register(container(), site, { ...draft, token: tokenOf(identifier), role: 'binding' });
    for (const binding of bindings) {
      const value = binding.provider.kind === 'class' ? binding.provider.slot.value : null;
      if (value?.kind === 'class' && !inversify.isOld(binding.container))
        binding.scope = inversify.annotations.of(value).scope ?? binding.scope;
      if (method === 'toResolvedValue') inversify.resolvedValues.set(binding, resolvedValueRequests(second));
    }
    return refinements(inversify, bindings);
  });
}

/** `decorate(decorator, Class, indexOrProperty)`. */
export const decorate = native(([decorators, target, key], _self, site) => {
  const isIndex = key?.value.kind === 'literal' && typeof key.value.value === 'number';
  const args = [target, ...(isIndex ? [new Slot(site, UNDEFINED)] : []), key].filter((slot) => slot !== undefined);
  const list = decorators?.value.kind === 'array' ? itemsOf(decorators).map(({ slot }) => slot) : [decorators];
  for (const decorator of list) callValue(decorator?.value ?? unknown(), args, UNDEFINED, site);
  return UNDEFINED;
});
