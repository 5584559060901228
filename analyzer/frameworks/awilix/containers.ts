// The methods of a container or scope, and its cradle.
import { keyOf } from '../../typescript/evaluate/members';
import {
  literal,
  native,
  optionsOf,
  Slot,
  UNDEFINED,
  unknown,
  type NativeValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { make } from '../registry/making';
import { flagOf } from '../registry/options';
import { lineOf, type Container, type Request } from '../registry/registrations';
import { namedToken, tokenOf, UNKNOWN_TOKEN, type Token } from '../registry/tokens';
import type { Awilix } from './dialect';
import { loadModules } from './load-modules';
import { buildResolver, resolverBehind } from './resolvers';

/** Names that the cradle answers itself. */
const RESERVED = new Set(['then', 'toJSON', 'constructor', 'inspect', 'toString']);

export function tokenFor(key: string): Token {
  return { ...namedToken(key), name: /^Symbol\((.*)\)$/.exec(key)?.[1] ?? key };
}

export function nameIn(slot: Slot | undefined): Token {
  const key = slot ? keyOf(slot.value) : null;
  return key === null ? { ...tokenOf(slot), key: null } : tokenFor(key);
}

/** `read` answers a name before the container is asked. */
export function cradleOf(awilix: Awilix, container: Container, read: (request: Request) => Value): Value {
  const cradle = awilix.world.objectFor(container, (name, site = container.site) =>
    RESERVED.has(name) ? unknown() : read({ token: tokenFor(name), site, point: 'the cradle', member: name }),
  );
  awilix.world.readOnly.set(cradle, 'What is read from the cradle here is only known at run time.');
  return cradle;
}

function registerOne(awilix: Awilix, container: Container, token: Token, slot: Slot): void {
  for (const { when, value } of optionsOf(slot.value))
    awilix.world.program.machine.under(when, () => {
      // A conditional spread leaves undefined where it does not apply.
      if (value.kind === 'literal') return;
      const custom = {
        provider: { kind: 'factory', slot: new Slot(slot.site, unknown('its resolver is only known at run time')) } as const,
        site: slot.site,
        scope: 'prototype',
      };
      awilix.add(container, token, resolverBehind(value) ?? custom);
    });
}

export function register(awilix: Awilix, container: Container, [first, second]: Slot[], site: Site): void {
  if (first && second && first.value.kind !== 'object') {
    registerOne(awilix, container, nameIn(first), second);
    return;
  }
  for (const { when, value } of optionsOf(first?.value ?? UNDEFINED)) {
    if (value.kind !== 'object' || value.open) awilix.world.leaveOpen(container, 'some of what is registered', site);
    if (value.kind === 'object')
      awilix.world.program.machine.under(when, () => {
        for (const [name, slot] of value.properties) registerOne(awilix, container, tokenFor(name), slot);
      });
  }
}

/** `build` runs a class or function without registering it, so what that needs is asked for by the code that calls it. */
export function build(awilix: Awilix, container: Container, [target, options]: Slot[], site: Site): Value {
  if (!target) return unknown();
  const resolver =
    resolverBehind(target.value) ?? buildResolver(target.value.kind === 'class' ? 'class' : 'factory', target, [options], site);
  const draft = awilix.world.draft(container, site, { ...resolver, disposer: undefined, token: UNKNOWN_TOKEN, role: '' });
  return make(awilix.world, draft, container, awilix.inputsFor(resolver, container, false));
}

function methodOf(awilix: Awilix, container: Container, relative: boolean, name: string): NativeValue['call'] | null {
  const { world } = awilix;
  switch (name) {
    case 'register':
    case 'loadModules':
      return (args, _self, site) => {
        (name === 'register' ? register : loadModules)(awilix, container, args, site);
        return handleOf(awilix, container, relative);
      };
    case 'resolve':
      return ([first, options], _self, site) => {
        const request = { token: nameIn(first), site, point: name, call: true, optional: flagOf(options, 'allowUnregistered') };
        return world.ask({ request, container, relative });
      };
    case 'createScope':
      return (_args, _self, site) => handleOf(awilix, world.container(site, { parent: container }), false);
    case 'build':
      return (args, _self, site) => build(awilix, container, args, site);
    case 'hasRegistration':
      return ([first]) => {
        const answer = world.has(lineOf(container), nameIn(first));
        return answer === undefined ? unknown() : literal(answer);
      };
    case 'dispose':
      return () => (world.dispose(container), UNDEFINED);
    default:
      return null;
  }
}

export function handleOf(awilix: Awilix, container: Container, relative: boolean): Value {
  const { world } = awilix;
  return world.objectFor(container, (name) => {
    if (name === 'cradle')
      return cradleOf(awilix, container, (request) =>
        world.ask({ request: { ...request, call: !relative }, container, relative }),
      );
    const call = methodOf(awilix, container, relative, name);
    return call ? world.handle(native(call), container) : unknown();
  });
}
