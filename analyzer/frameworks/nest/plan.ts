// Says how Beanscope's container has to behave to stand in for Nest.
import { beanLabel } from '../../model/bean';
import { uniqueBy } from '../../model/collections';
import type { Graph } from '../../model/graph';
import { formatLocation } from '../../model/location';
import type { Action, Plan, PlannedBean, PlannedNeed } from '../../model/plan';
import type { Caveat } from '../../model/report';
import type { WiredBean, WiredInjection } from '../../model/wiring';
import { constructionActions, methodActions, type ObtainingAt } from '../../typescript/actions';
import { locateIn, methodsOf, type OwnedMember } from '../../typescript/evaluate/lineage';
import { memberDecoratorsOf } from './class-metadata';
import { START_HOOKS } from './duties';
import { nestName } from './library';
import { lookupsOf } from './lookups';
import { builtClass, type Registration } from './registry';

type Wired = Graph<WiredBean, WiredInjection>;

const HANDLERS = new Set([
  'Get',
  'Post',
  'Put',
  'Patch',
  'Delete',
  'Head',
  'Options',
  'All',
  'Search',
  'Sse',
  'Query',
  'Mutation',
]);
const LISTENERS = new Set(['OnEvent', 'Process', 'MessagePattern', 'EventPattern', 'SubscribeMessage']);
const ENHANCER_METHODS = new Map([
  ['guard', 'canActivate'],
  ['interceptor', 'intercept'],
  ['pipe', 'transform'],
  ['middleware', 'use'],
]);

/** Marks a method as called by Nest for a request, and not by another bean. */
const HANDLING = 'handling ';

const takesPart = (bean: WiredBean | undefined): bean is WiredBean => bean?.madeBy === 'class' || bean?.madeBy === 'factory';

function methodsWith(registration: Registration, names: Set<string>): OwnedMember[] {
  const value = builtClass(registration.provider);
  return (value ? methodsOf(value) : []).filter(
    (each) => each.member.decorators && memberDecoratorsOf(each).some(({ decorator }) => names.has(nestName(decorator) ?? '')),
  );
}

/** A holder has one instance of a transient, however often it injects it. */
function needsOf({ provider }: Registration, bean: WiredBean, graph: Wired): PlannedNeed[] {
  const direct = graph
    .injectionsFrom(bean)
    .filter(({ via, to, point }) => via === 'direct' && point !== 'imports' && takesPart(graph.bean(to)));
  return uniqueBy(direct, ({ to }) => to).map(({ to, location }) => {
    const field = provider.needs.find((need) => need.location === location)?.field;
    return { bean: to ?? '', into: `this.${field ?? to ?? ''}`, lazy: false };
  });
}

function obtainingIn({ provider }: Registration, bean: WiredBean, graph: Wired): ObtainingAt {
  const value = builtClass(provider);
  const hasScopedHandlers = graph.beans.some(({ role, effectiveScope }) => role === 'controller' && effectiveScope === 'request');
  return (expr) => {
    const lookup = value && lookupsOf(value).find(({ call }) => call === expr);
    if (!lookup) return undefined;
    const targets = graph
      .injectionsFrom(bean)
      .filter(({ location }) => formatLocation(location) === formatLocation(lookup.location))
      .map(({ to }) => graph.bean(to));
    const beans = targets
      .filter(takesPart)
      .filter(({ effectiveScope }) => lookup.method !== 'get' || effectiveScope === 'singleton')
      .map(({ id }) => id);
    // Nest ties a context to the request only where something request-scoped handles it.
    const isCurrent =
      lookup.method === 'get' ||
      (lookup.byRequest && (bean.role === 'controller' ? bean.effectiveScope === 'request' : hasScopedHandlers));
    return { beans, context: isCurrent ? null : (lookup.contextName ?? `context at ${expr.end}`) };
  };
}

function plannedBean(registration: Registration, bean: WiredBean, graph: Wired): PlannedBean {
  const value = builtClass(registration.provider);
  let obtainingAt: ObtainingAt | undefined;
  const obtaining: ObtainingAt = (call) =>
    value && lookupsOf(value).length > 0 ? (obtainingAt ??= obtainingIn(registration, bean, graph))(call) : undefined;
  return {
    id: bean.id,
    scope: bean.scopeVariant === 'durable' ? 'session' : bean.effectiveScope,
    lazy: false,
    proxy: 'none',
    destroyed:
      bean.effectiveScope === 'singleton'
        ? 'with-scope'
        : bean.effectiveScope === 'prototype' && bean.role !== 'created'
          ? 'with-startup'
          : 'never',
    needs: needsOf(registration, bean, graph),
    setUp: value ? constructionActions(value, obtaining) : [],
    actionsOf: (method) => {
      if (!value) return [];
      // A handler's enhancers run first. They were built with its controller.
      const enhancers = registration.enhancers.flatMap(({ use, registration: { id } }): Action[] => {
        const name = ENHANCER_METHODS.get(use.role);
        return name && method.startsWith(HANDLING)
          ? [{ kind: 'call', on: `this.${id}`, method: name, flow: 'always', location: use.location }]
          : [];
      });
      return [...enhancers, ...methodActions(value, method.replace(HANDLING, ''), obtaining)];
    },
  };
}

function calling({ id, location }: WiredBean, method: string): Action[] {
  const site = { flow: 'always', location } as const;
  return [
    { ...site, kind: 'obtain', bean: id, into: id, context: null, once: false },
    { ...site, kind: 'call', on: id, method },
  ];
}

function caveatsOn(registration: Registration, bean: WiredBean): Caveat[] {
  if (bean.effectiveScope !== 'request') return [];
  const name = beanLabel(bean);
  const caveat = (message: string, location = bean.location): Caveat => ({ beans: [bean.id], message, location });
  return [
    ...(bean.scopeVariant === 'durable' && bean.declaredScope === 'request'
      ? [caveat(`${name} is durable. Each HTTP session is taken to be one tenant.`)]
      : []),
    ...(bean.role === 'middleware' ? [caveat(`${name} is taken to run for every route.`)] : []),
    ...methodsWith(registration, LISTENERS).map(({ member, owner }) =>
      caveat(`${name} is also built for events, jobs or messages, and a dry run sends none.`, locateIn(owner, member.nameSpan)),
    ),
  ];
}

export function planOf(name: string, registrations: Registration[], graph: Wired, starts: number): Plan {
  const members = registrations.flatMap((registration) => {
    const bean = graph.bean(registration.id);
    return takesPart(bean) ? { registration, bean } : [];
  });
  const own = members.filter(({ bean }) => !bean.external);
  const everyRequest = own.flatMap(({ registration, bean }) => {
    const method = ENHANCER_METHODS.get(bean.role);
    const isGlobal = bean.role === 'middleware' || (registration.provider.appEnhancer && bean.effectiveScope !== 'prototype');
    return method && isGlobal ? calling(bean, method) : [];
  });
  return {
    name,
    starts,
    beans: members.map(({ registration, bean }) => plannedBean(registration, bean, graph)),
    startup: START_HOOKS.flatMap((hook) =>
      own
        .filter(({ bean }) => bean.effectiveScope === 'singleton' && bean.traits.duties.length > 0)
        .flatMap(({ bean }) => calling(bean, hook)),
    ),
    handlers: own.flatMap(({ registration, bean }) =>
      methodsWith(registration, HANDLERS).map(({ member }) => [...everyRequest, ...calling(bean, HANDLING + member.name)]),
    ),
    caveats: own.flatMap(({ registration, bean }) => caveatsOn(registration, bean)),
  };
}
