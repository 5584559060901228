// `asClass` and its kind. A resolver never changes: each of its methods gives another.
import { native, Slot, stringOf, truthOf, unknown, type Site, type Value } from '../../typescript/evaluate/values';
import { keyOf, memberOf } from '../../typescript/evaluate/members';
import { optionOf } from '../registry/options';
import type { Provider } from '../registry/registrations';
import { scopeIn, UNKNOWN_SCOPE } from '../registry/scopes';
import type { World } from '../registry/world';
import { SCOPES } from './scopes';

export const RESOLVER: Value = { kind: 'symbol', description: 'Awilix Resolver Config', registered: false };

export interface Resolver {
  provider: Provider;
  site: Site;
  scope: string;
  /** "PROXY" or "CLASSIC" where it sets one, and "" where that is not known. */
  mode?: string;
  injector?: Slot;
  disposer?: Slot;
  leakSafe?: boolean;
}

const resolvers = new WeakMap<Value, Resolver>();

export function resolverBehind(value: Value): Resolver | undefined {
  return resolvers.get(value);
}

/** What a class or function says of itself under `[RESOLVER]`. */
export function inlineOptionsOf({ value, site }: Slot): Slot | undefined {
  const options = value.kind === 'class' || value.kind === 'function' ? memberOf(value, keyOf(RESOLVER) ?? '') : null;
  return options?.kind === 'object' ? new Slot(site, options) : undefined;
}

/** Later options beat earlier ones. */
export function withOptions(resolver: Resolver, layers: (Slot | undefined)[]): Resolver {
  return layers.reduce((known: Resolver, options) => {
    const [lifetime, mode, leakSafe] = ['lifetime', 'injectionMode', 'isLeakSafe'].map((name) => optionOf(options, name));
    if (options?.value.kind === 'unknown') return { ...known, scope: UNKNOWN_SCOPE };
    return {
      ...known,
      scope: lifetime ? scopeIn(SCOPES, lifetime) : known.scope,
      mode: mode ? (stringOf(mode.value) ?? '') : known.mode,
      injector: optionOf(options, 'injector') ?? known.injector,
      disposer: optionOf(options, 'dispose') ?? known.disposer,
      leakSafe: leakSafe ? truthOf(leakSafe.value) !== false : known.leakSafe,
    };
  }, resolver);
}

function changeBy(method: string, first: Slot | undefined): Partial<Resolver> | null {
  switch (method) {
    case 'singleton':
    case 'scoped':
    case 'transient':
      return { scope: SCOPES[method.toUpperCase() as keyof typeof SCOPES] };
    case 'setLifetime':
      return { scope: first ? scopeIn(SCOPES, first) : 'prototype' };
    case 'classic':
    case 'proxy':
      return { mode: method.toUpperCase() };
    case 'setInjectionMode':
      return { mode: stringOf(first?.value) ?? '' };
    case 'inject':
      return { injector: first };
    case 'disposer':
      return { disposer: first };
    default:
      return null;
  }
}

export function valueFor(world: World, resolver: Resolver): Value {
  const { provider, injector, disposer } = resolver;
  for (const slot of [provider.kind === 'factory' ? provider.slot : undefined, injector, disposer]) world.claim(slot);
  const member = (name: string): Value =>
    changeBy(name, undefined) ? native(([first]) => valueFor(world, { ...resolver, ...changeBy(name, first) })) : unknown();
  const value: Value = { kind: 'namespace', member, names: () => null };
  resolvers.set(value, resolver);
  return value;
}

export function buildResolver(kind: 'class' | 'factory', slot: Slot, layers: (Slot | undefined)[], site: Site): Resolver {
  return withOptions({ provider: { kind, slot }, site, scope: 'prototype' }, [...layers, inlineOptionsOf(slot)]);
}
