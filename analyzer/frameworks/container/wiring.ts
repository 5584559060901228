// Puts together the wiring of one context, with its ancestors.
import type { Via } from '../../model/bean';
import { describeCondition } from '../../model/condition';
import { NO_TRAITS, type Traits, type WiredBean, type WiredInjection } from '../../model/wiring';
import { guardedConstructorOf, mutableFieldOf } from '../../typescript/class-state';
import { classIdOf, classNameOf } from '../../typescript/evaluate/lineage';
import { locate } from '../../typescript/evaluate/values';
import { identityOf } from '../../typescript/fingerprint';
import { membersInReach, type Context, type Member } from './contexts';
import type { Definition } from './definitions';
import { hooksOf } from './hooks';
import { keyName, undecorated } from './library';
import { matchOf, type Match } from './matching';
import { requestsOf, type Request } from './requests';
import { CONTAINER } from './scopes';
import { usesOf } from './uses';

const VIA: Record<Request['kind'], Via> = {
  inject: 'direct',
  injectAll: 'direct',
  injectProvider: 'provider',
  lookup: 'lookup',
  getBean: 'locator',
};
const POINT: Record<Request['kind'], string> = {
  inject: 'inject',
  injectAll: 'injectAll',
  injectProvider: 'injectProvider',
  lookup: '@Lookup',
  getBean: 'getBean',
};
const AMBIGUITY_ADVICE = 'Mark one primary, or ask by name or qualifier';

/** A proxy factory stands for its target. */
export interface Target {
  member: Member;
  proxy: 'none' | 'scoped' | 'per-call';
}

export function targetsOf(match: Match, context: Context): Target[] {
  return (match.kind === 'found' ? match.members : []).flatMap((member): Target[] => {
    const { target, proxyMode } = member.definition;
    if (!target) return [{ member, proxy: proxyMode === 'no' ? 'none' : 'scoped' }];
    const behind = matchOf({ key: undecorated(target.value), name: undefined, qualifier: undefined }, context, member);
    return behind.kind === 'found' ? behind.members.map((each) => ({ member: each, proxy: 'per-call' })) : [];
  });
}

/** The members that some proxy factory builds and destroys for each call. */
export function perCallTargets(context: Context): Set<Member> {
  const targets = membersInReach(context).flatMap(({ member, owner }) => targetsOf({ kind: 'found', members: [member] }, owner));
  return new Set(targets.filter(({ proxy }) => proxy === 'per-call').map(({ member }) => member));
}

export function matchFor(request: Request, context: Context, holder: Member | null): Match {
  const streams = request.calls.length > 0 && request.calls.every(({ method }) => method === 'stream');
  return matchOf(request, context, holder, request.kind === 'injectAll' || streams);
}

function traitsOf({ definition, when }: Member, isPerCall: boolean): Traits {
  const { implementation, madeBy, scope, lazy, configuration } = definition;
  const built = madeBy === 'class' ? implementation : null;
  const hooks = hooksOf(definition);
  // A prototype's start hooks do run, and a proxy factory destroys its target, so neither can be lost.
  const duties = hooks.filter(({ kind }) => scope !== 'prototype' || (kind === 'destroy-hook' && !isPerCall));
  const lookups = madeBy === 'factory' ? requestsOf(definition).filter(({ kind }) => kind === 'lookup') : [];
  return {
    ...NO_TRAITS,
    when,
    configuration: `${built ? identityOf(built) : ''} ${configuration}`,
    classId: built && classIdOf(built),
    mutableField:
      built &&
      mutableFieldOf(
        built,
        hooks.map(({ method }) => method),
      ),
    guardedConstructor: built && guardedConstructorOf(built),
    duties: duties.map(({ kind, method, location }) => ({ kind, name: `${method}()`, lostIn: {}, location })),
    start: scope !== 'singleton' || madeBy === 'value' ? null : lazy ? 'lazy' : 'eager',
    ignoredLookups: lookups.map(({ member, location }) => ({
      method: member ?? '',
      reason: 'a factory builds the bean',
      location,
    })),
  };
}

export function beanOf(member: Member, context: Context, isPerCall: boolean): WiredBean {
  const { id, name, madeBy, implementation, scope, location, registration } = member.definition;
  return {
    id,
    name,
    location,
    registration,
    className: madeBy === 'class' && implementation ? classNameOf(implementation) : null,
    framework: CONTAINER.id,
    container: context.name,
    containerId: context.id,
    importedBy: null,
    role: 'bean',
    madeBy: madeBy === 'proxy-factory' ? 'factory' : madeBy,
    declaredScope: scope ?? 'singleton',
    effectiveScope: scope ?? 'singleton',
    scopeVariant: null,
    scopeCause: null,
    condition: describeCondition(member.when),
    external: false,
    observedOnly: false,
    traits: traitsOf(member, isPerCall),
  };
}

/** A provider or lookup method fails only when it is called, and some of a provider's methods are content with none or several. */
function insistsOnOne({ kind, calls }: Request, on: 'missing' | 'ambiguous'): boolean {
  const content = on === 'missing' ? ['stream', 'getIfUnique', 'getIfAvailable'] : ['stream', 'getIfUnique'];
  return kind !== 'injectProvider' || calls.some(({ method }) => !content.includes(method));
}

function injectionsFor(request: Request, holder: Member, context: Context): WiredInjection[] {
  const { kind, token, optional, location, calls, lazy } = request;
  const { definition } = holder;
  const base: WiredInjection = {
    from: definition.id,
    to: null,
    token,
    via: lazy ? 'lazy-proxy' : VIA[kind],
    point: POINT[kind],
    optional,
    location,
    breaksCycle: false,
    toleratesAbsence: optional,
    missing: null,
    gap: null,
    lookup: null,
  };
  const match = matchFor(request, context, holder);
  if (match.kind === 'unknown')
    return [{ ...base, gap: optional ? null : `What ${definition.name} gets for ${token} is not known: ${match.reason}.` }];
  if (match.kind === 'missing') {
    const reason = `no bean of its context matches. Add one to the context's beans`;
    return [{ ...base, missing: optional || !insistsOnOne(request, 'missing') ? null : { reason, severity: 'error' } }];
  }
  if (match.kind === 'ambiguous') {
    const candidates = match.members.map((each) => each.definition.id);
    return insistsOnOne(request, 'ambiguous')
      ? [{ ...base, ambiguous: { candidates, advice: AMBIGUITY_ADVICE } }]
      : candidates.map((to) => ({ ...base, to }));
  }
  return targetsOf(match, context).map(({ member, proxy }) => {
    const stored = proxy === 'none' ? calls.find(({ storedIn }) => storedIn !== null) : undefined;
    return {
      ...base,
      to: member.definition.id,
      via: proxy !== 'none' && base.via === 'direct' ? 'scoped-proxy' : base.via,
      point: stored?.method ?? base.point,
      lookup: stored ? { plainGet: null, emptyScope: null, storedIn: stored.storedIn } : null,
      uses:
        proxy !== 'none' && base.via !== 'direct'
          ? []
          : usesOf(definition, request, proxy !== 'none' || lazy ? member.definition : null),
    };
  });
}

/** The requests that the container honours. */
export function honouredRequests(definition: Definition): Request[] {
  return requestsOf(definition).filter(({ kind }) => kind !== 'lookup' || definition.madeBy === 'class');
}

export function injectionsOf(holder: Member, context: Context): WiredInjection[] {
  return honouredRequests(holder.definition).flatMap((request) => injectionsFor(request, holder, context));
}

export function gapsOf({ definition }: Member): { message: string; location: WiredBean['location'] }[] {
  const { scope, name, registration, target, madeBy, implementation } = definition;
  return [
    ...(scope === null
      ? [{ message: `The scope of ${name} is decided at run time; it is shown as a singleton.`, location: registration }]
      : []),
    ...(madeBy === 'class' && !implementation
      ? [
          {
            message: `The class behind ${name} is not in this project's source, so what it injects is not shown.`,
            location: registration,
          },
        ]
      : []),
    ...(target?.value.kind === 'unknown'
      ? [
          {
            message: `The target ${keyName(target.value, target.site)} cannot be worked out from the source.`,
            location: locate(target.site),
          },
        ]
      : []),
  ];
}
