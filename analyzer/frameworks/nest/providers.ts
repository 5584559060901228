import { ALWAYS, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Location } from '../../model/location';
import type { Scope } from '../../model/scope';
import { classNameOf } from '../../typescript/evaluate/lineage';
import {
  isNullish,
  locate,
  optionsOf,
  propertyOf,
  type ClassValue,
  type FunctionValue,
  type ObjectValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { builtClassOf } from '../../typescript/factories';
import { printExpr } from '../../typescript/print';
import { classLifetimeOf, lifetimeIn, roleOf, type Lifetime } from './class-metadata';
import { APP_ENHANCERS } from './library';
import { classNeedsOf, listNeeds, type Need } from './needs';
import { throughForwardRef, tokenOf, type Token } from './tokens';

/** One entry of `providers` or `controllers`, or a class that a decorator names. It is the same in every application that loads it. */
export interface Provider {
  token: Token;
  madeBy: 'class' | 'factory' | 'value' | 'library' | 'alias';
  /** The class that Nest builds, or that a factory is seen to return. */
  implementation: ClassValue | null;
  className: string | null;
  factory: FunctionValue | null;
  /** What an alias stands for. */
  existing: Token | null;
  scope: Scope;
  durable: boolean;
  role: string;
  /** Registered under APP_GUARD or one of its kind. */
  appEnhancer: boolean;
  needs: Need[];
  gaps: Gap[];
  when: Condition;
  registration: Location;
}

function baseProvider(token: Token, madeBy: Provider['madeBy'], site: Site): Provider {
  const role = token.value.kind === 'literal' ? APP_ENHANCERS.get(token.name) : undefined;
  return {
    token,
    madeBy,
    implementation: null,
    className: null,
    factory: null,
    existing: null,
    scope: 'singleton',
    durable: false,
    role: role ?? 'provider',
    appEnhancer: role !== undefined,
    needs: [],
    gaps: [],
    when: ALWAYS,
    registration: locate(site),
  };
}

function withLifetime(provider: Provider, { scope, durable, unknownAt }: Lifetime): Provider {
  const gaps = unknownAt
    ? [
        {
          message: `The scope of ${provider.className ?? provider.token.name} is decided at run time; it is shown as a singleton.`,
          location: locate(unknownAt),
        },
      ]
    : [];
  return { ...provider, scope: scope ?? 'singleton', durable: durable ?? false, gaps: [...provider.gaps, ...gaps] };
}

export function classProvider(value: ClassValue, site: Site, token = tokenOf(value, site), given?: Lifetime): Provider {
  const base = baseProvider(token, 'class', site);
  const own = classLifetimeOf(value);
  const lifetime = given?.scope
    ? { ...given, durable: given.durable ?? own.durable }
    : { ...own, durable: given?.durable ?? own.durable, unknownAt: given?.unknownAt ?? own.unknownAt };
  const role = base.appEnhancer ? base.role : roleOf(value);
  return withLifetime({ ...base, ...classNeedsOf(value), implementation: value, className: classNameOf(value), role }, lifetime);
}

function useClass(token: Token, value: Value, lifetime: Lifetime, site: Site, written: Site): Provider {
  if (value.kind === 'class') return classProvider(value, site, token, lifetime);
  const provider = withLifetime(baseProvider(token, 'library', site), lifetime);
  if (value.kind === 'library') return { ...provider, className: tokenOf(value, written).name };
  const message = `The class behind ${token.name} (${printExpr(written.expr)}) cannot be worked out from the source, so what it injects is not shown.`;
  return { ...provider, madeBy: 'class', gaps: [...provider.gaps, { message, location: locate(written) }] };
}

/** A provider object can run over many lines, so its `provide` stands for it where that is written inside it. */
function siteOf({ site }: ObjectValue): Site {
  const provide = site.expr.kind === 'object' ? site.expr.properties.find(({ key }) => key === 'provide') : undefined;
  return provide ? { env: site.env, expr: provide.value } : site;
}

function customProviders(object: ObjectValue, token: Token): Provider[] {
  const { properties } = object;
  const site = siteOf(object);
  const lifetime = lifetimeIn({ ...object, open: false }, site);
  const given = (key: string): ReturnType<typeof optionsOf> =>
    optionsOf(propertyOf({ ...object, open: false }, key, site).value).filter(({ value }) => !isNullish(value));
  const written = (key: string): Site => propertyOf(object, key, site).site;

  const classes = given('useClass').map(({ when, value }) => ({
    ...useClass(token, value, lifetime, site, written('useClass')),
    when,
  }));
  if (classes.length > 0) return classes;
  if (properties.has('useValue')) return [baseProvider(token, 'value', site)];
  const [factory] = given('useFactory');
  if (factory) {
    const code = factory.value.kind === 'function' ? factory.value : null;
    const needs = listNeeds(propertyOf({ ...object, open: false }, 'inject', site));
    const className = token.value.kind === 'class' ? token.name : null;
    return [
      withLifetime(
        {
          ...baseProvider(token, 'factory', site),
          ...needs,
          className,
          factory: code,
          implementation: code && builtClassOf(code),
        },
        lifetime,
      ),
    ];
  }
  const aliases = given('useExisting').map(({ when, value }) => ({
    ...withLifetime(baseProvider(token, 'alias', site), lifetime),
    when,
    existing: tokenOf(throughForwardRef(value), written('useExisting')),
  }));
  return aliases.length > 0 ? aliases : [useClass(token, { kind: 'unknown', reason: null }, lifetime, site, site)];
}

/** The providers that one entry of a list stands for, or null where it cannot be read as one. */
export function providersOf(value: Value, site: Site): Provider[] | null {
  if (value.kind === 'class') return [classProvider(value, site)];
  if (value.kind === 'library' && !value.args) {
    const token = tokenOf(value, site);
    return [{ ...baseProvider(token, 'library', site), className: token.name }];
  }
  const provide = value.kind === 'object' ? value.properties.get('provide') : undefined;
  if (value.kind !== 'object' || !provide) return null;
  return optionsOf(provide.value).flatMap(({ when, value: key }) =>
    customProviders(value, tokenOf(key, provide.site)).map((provider) => ({ ...provider, when: [...when, ...provider.when] })),
  );
}
