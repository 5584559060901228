// What Nest's decorators record on a class. Like Reflect.getMetadata, a subclass sees its base's unless it has its own.
import { memoized } from '../../model/collections';
import type { Scope } from '../../model/scope';
import { appliedDecorators, type AppliedDecorator } from '../../typescript/evaluate/decorators';
import { lineageOf, type OwnedMember } from '../../typescript/evaluate/lineage';
import {
  isNullish,
  propertyOf,
  truthOf,
  UNDEFINED,
  type ClassValue,
  type Site,
  type Slot,
  type Value,
} from '../../typescript/evaluate/values';
import { nestName } from './library';

const SCOPES: Scope[] = ['singleton', 'prototype', 'request'];

/** Each of these writes the scope metadata, so each resets what a base class declared. */
const SCOPE_DECORATORS = new Set(['Injectable', 'Controller', 'Processor']);

const ROLES = new Map([
  ['WebSocketGateway', 'gateway'],
  ['Resolver', 'resolver'],
]);

export const ownDecoratorsOf = memoized((value: ClassValue): AppliedDecorator[] =>
  appliedDecorators(value.facts.decorators, value.env, value),
);

/** The class's decorators and then its bases', each class's from the last applied to the first, which is the order in which they win. */
export const decoratorsOf = memoized((value: ClassValue): AppliedDecorator[] =>
  lineageOf(value).classes.flatMap((each) => ownDecoratorsOf(each).toReversed()),
);

export const memberDecoratorsOf = memoized(({ member, owner }: OwnedMember): AppliedDecorator[] =>
  appliedDecorators(member.decorators, owner.env),
);

export function hasDecorator(applied: AppliedDecorator[], name: string): boolean {
  return applied.some(({ decorator }) => nestName(decorator) === name);
}

export interface Lifetime {
  scope: Scope | undefined;
  durable: boolean | undefined;
  /** Where a scope is given that cannot be worked out. */
  unknownAt: Site | null;
}

/** Reads `{ scope, durable }` from a decorator's options or from a provider. */
export function lifetimeIn(options: Value, site: Site): Lifetime {
  const hasOptions = options.kind !== 'literal' && options.kind !== 'array' && options.kind !== 'library';
  const read = (key: string): Slot => propertyOf(hasOptions ? options : UNDEFINED, key, site);
  const { value, site: scopeSite } = read('scope');
  const durable = read('durable').value;
  const scope = value.kind === 'literal' && typeof value.value === 'number' ? SCOPES[value.value] : undefined;
  return {
    scope,
    durable: isNullish(durable) ? undefined : truthOf(durable),
    unknownAt: scope || isNullish(value) ? null : scopeSite,
  };
}

export const classLifetimeOf = memoized((value: ClassValue): Lifetime => {
  const found = decoratorsOf(value).find(({ decorator }) => SCOPE_DECORATORS.has(nestName(decorator) ?? ''));
  const options = found?.decorator?.args?.[0];
  if (!options) return { scope: undefined, durable: undefined, unknownAt: null };
  const lifetime = lifetimeIn(options.value, options.site);
  // The argument of these is mostly a path or a queue's name, which may well be unknown.
  const isName = nestName(found.decorator) !== 'Injectable' && options.value.kind !== 'object';
  return isName ? { ...lifetime, unknownAt: null } : lifetime;
});

export function roleOf(value: ClassValue): string {
  return (
    decoratorsOf(value)
      .map(({ decorator }) => ROLES.get(nestName(decorator) ?? ''))
      .find(Boolean) ?? 'provider'
  );
}
