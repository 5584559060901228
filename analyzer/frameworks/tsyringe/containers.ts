// The methods of a DependencyContainer, and the forms of a provider.
import { resultOf } from '../../typescript/evaluate/calls';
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
import { optionOf } from '../registry/options';
import { lineOf, type Container, type Provider, type Request } from '../registry/registrations';
import { scopeIn } from '../registry/scopes';
import { tokenOf, type Token } from '../registry/tokens';
import type { Tsyringe } from './dialect';
import { SCOPES } from './scopes';

const delayed = new WeakMap<Value, Slot>();

/** `delay(() => Class)`. */
export function delay(getter: Slot): Value {
  const value = unknown();
  delayed.set(value, new Slot(getter.site, () => resultOf(getter.value, [], getter.site)));
  return value;
}

export function wantedBy(slot: Slot | undefined): Pick<Request, 'token' | 'delayed'> {
  const target = slot && delayed.get(slot.value);
  return { token: tokenOf(target ?? slot), delayed: target !== undefined };
}

function isPlainToken({ value }: Slot): boolean {
  return value.kind === 'literal' || value.kind === 'symbol';
}

/** A class, or another token for it. */
function providerFor(slot: Slot, isAlias: boolean): Provider {
  const { token, delayed: isDelayed } = wantedBy(slot);
  return isAlias || isDelayed ? { kind: 'alias', target: token, delayed: isDelayed } : { kind: 'class', slot };
}

function providerIn(slot: Slot): Provider {
  if (slot.value.kind !== 'object') return providerFor(slot, false);
  const { properties } = slot.value;
  const [useValue, useToken, useClass, useFactory] = ['useValue', 'useToken', 'useClass', 'useFactory'].map((key) =>
    properties.get(key),
  );
  if (useValue) return { kind: 'value', slot: useValue };
  if (useFactory) return { kind: 'factory', slot: useFactory };
  return providerFor(useToken ?? useClass ?? new Slot(slot.site, unknown()), useToken !== undefined);
}

export function add(tsyringe: Tsyringe, container: Container, token: Token, provider: Provider, scope: string, site: Site): void {
  const caches = provider.kind === 'factory' ? tsyringe.caching.get(provider.slot.value) : undefined;
  tsyringe.world.register(container, site, {
    token,
    provider,
    caches,
    scope: provider.kind === 'value' ? 'singleton' : scope,
    role: 'registration',
  });
}

export function register(
  tsyringe: Tsyringe,
  container: Container,
  [token, provider, options]: (Slot | undefined)[],
  site: Site,
): void {
  const lifecycle = optionOf(options, 'lifecycle');
  for (const { when, value } of optionsOf(provider?.value ?? unknown()))
    tsyringe.world.program.machine.under(when, () => {
      const own = providerIn(new Slot(provider?.site ?? site, value));
      add(tsyringe, container, tokenOf(token), own, lifecycle ? scopeIn(SCOPES, lifecycle) : 'prototype', site);
    });
}

export function methodOf(tsyringe: Tsyringe, container: Container, relative: boolean, name: string): NativeValue['call'] | null {
  const { world } = tsyringe;
  const chained =
    (act: (args: Slot[], site: Site) => void): NativeValue['call'] =>
    (args, _self, site) => (act(args, site), handleOf(tsyringe, container, relative));
  switch (name) {
    case 'register':
      return chained((args, site) => {
        register(tsyringe, container, args, site);
      });
    case 'registerInstance':
      return chained(([token, slot], site) => {
        if (slot) add(tsyringe, container, tokenOf(token), { kind: 'value', slot }, 'singleton', site);
      });
    case 'registerType':
    case 'registerSingleton':
      return chained(([from, to = from], site) => {
        if (!from || !to) return;
        const isSingleton = name === 'registerSingleton';
        // Between a class and a string, registerSingleton keeps the class.
        const target = isSingleton && isPlainToken(to) && !isPlainToken(from) ? from : to;
        add(
          tsyringe,
          container,
          tokenOf(from),
          providerFor(target, isPlainToken(target)),
          isSingleton ? 'singleton' : 'prototype',
          site,
        );
      });
    case 'resolve':
    case 'resolveAll':
      return ([token], _self, site) =>
        world.ask({
          request: { ...wantedBy(token), site, point: name, call: true, many: name === 'resolveAll' },
          container,
          relative,
        });
    case 'isRegistered':
      return ([token, recursive]) => {
        const answer = world.has(recursive ? lineOf(container) : [container], tokenOf(token));
        return answer === undefined ? unknown() : literal(answer);
      };
    case 'createChildContainer':
      return (_args, _self, site) => {
        const child = world.container(site, { parent: container });
        tsyringe.bornAfter.set(child, world.registrations.length);
        return handleOf(tsyringe, child, false);
      };
    case 'reset':
      return () => (world.remove(container, world.own(container), false), UNDEFINED);
    case 'clearInstances':
      return () => {
        world.remove(
          container,
          world.own(container).filter(({ provider }) => provider.kind === 'value'),
          false,
        );
        world.answers.forget?.(container);
        return UNDEFINED;
      };
    case 'dispose':
      return () => (world.dispose(container), UNDEFINED);
    case 'beforeResolution':
    case 'afterResolution':
      return ([, interceptor]) => (world.claim(interceptor), UNDEFINED);
    default:
      return null;
  }
}

export function handleOf(tsyringe: Tsyringe, container: Container, relative: boolean): Value {
  return tsyringe.world.objectFor(container, (name) => {
    const call = methodOf(tsyringe, container, relative, name);
    return call ? tsyringe.world.handle(native(call), container) : unknown();
  });
}
