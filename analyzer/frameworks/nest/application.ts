// Puts together the wiring of one application.
import { entryOf } from '../../model/collections';
import type { Gap } from '../../model/finding';
import { Graph } from '../../model/graph';
import type { Lookup, RepeatedContext, WiredBean, WiredInjection, Wiring } from '../../model/wiring';
import { identityOf } from '../../typescript/fingerprint';
import { registeredBean } from './beans';
import { bubbleScopes } from './bubbling';
import { constructionsIn } from './constructions';
import { enhancerGapsOf } from './enhancers';
import type { EntryPoint } from './entry-points';
import { Injections, isScopedEnhancer } from './injections';
import { applicationLookups } from './lookups';
import { planOf } from './plan';
import { builtClass, type Registration, type Registry } from './registry';
import { NEST } from './scopes';
import type { VersionTraits } from './versions';

export interface Application {
  name: string;
  /** Empty for a module that no entry point is seen to load. */
  entries: EntryPoint[];
  registry: Registry;
  version: VersionTraits;
}

export interface Surroundings {
  hasContextIdStrategy: boolean;
  /** Some code calls `registerRequestByContextId`. */
  registersRequests: boolean;
  injectableNames: Set<string>;
  /** Those of every application in the project. */
  registries: Registry[];
  repeatedContexts: RepeatedContext[];
}

const ADVICE = {
  cycle: 'Move what they share into a third provider or module, or wrap the references in forwardRef()',
  captive: 'Give both the same scope, or pass it to the methods that need it',
  duplicate: 'Register it once, and point the other token at it with useExisting',
};
const DEEPEST_CONFIGURATION = 4;

function markStartupEnhancers({ registry, version }: Application, injections: Injections, beans: Map<string, WiredBean>): void {
  for (const enhancer of registry.all.filter((each) => each.provider.appEnhancer && !isScopedEnhancer(each, version))) {
    const neededAtStartup = {
      as: enhancer.provider.token.name,
      otherwise: version.refusesBubbledEnhancers ? 'Nest refuses to start' : 'it runs on an object whose constructor never ran',
      advice: `Add scope: Scope.REQUEST to the ${enhancer.provider.token.name} provider, which rebuilds every controller per request, or read the request from the ExecutionContext`,
    };
    for (const { id } of injections.throughAliases([enhancer])) Object.assign(beans.get(id)?.traits ?? {}, { neededAtStartup });
  }
}

/** Two registrations of a class are interchangeable when their modules got equal options and they are given the same things. */
function markConfigurations(registrations: Registration[], graph: Graph<WiredBean, WiredInjection>): void {
  const byId = new Map(registrations.map((each) => [each.id, each]));
  const names = new Map<string, string>();
  const known = new Map<string, string>();
  const configurationOf = (id: string | null, depth: number): string =>
    entryOf(known, `${depth} ${id}`, () => {
      const bean = graph.bean(id);
      const registration = byId.get(id ?? '');
      const built = registration && builtClass(registration.provider);
      if (!bean?.traits.classId || !built)
        return bean ? `${JSON.stringify(bean.registration)} ${registration?.module.definition.options() ?? ''}` : '';
      const given =
        depth < DEEPEST_CONFIGURATION
          ? graph.injectionsFrom(bean).filter(({ point }) => point === 'constructor' || point === 'property')
          : [];
      const text = [
        identityOf(built),
        registration.module.definition.options(),
        ...given.map(({ to }) => configurationOf(to, depth + 1)),
      ].join('\n');
      return entryOf(names, text, () => String(names.size));
    });
  const seen = new Map<string | null, number>();
  for (const { traits } of graph.beans) seen.set(traits.classId, (seen.get(traits.classId) ?? 0) + 1);
  for (const { id, traits } of graph.beans)
    if (traits.classId && (seen.get(traits.classId) ?? 0) > 1) traits.configuration = configurationOf(id, 0);
}

/**
 * Nest ties a request to a context only on its way to something request-scoped. Where there is nothing such,
 * `getByRequest` gives a new context, in which REQUEST is undefined.
 */
function markUnregisteredRequests(graph: Graph<WiredBean, WiredInjection>, lookups: Set<Lookup>): void {
  const scopedRoles = new Set(graph.beans.filter(({ effectiveScope }) => effectiveScope === 'request').map(({ role }) => role));
  const anyHandlerIsScoped = ['controller', 'resolver', 'gateway'].some((role) => scopedRoles.has(role));
  for (const { lookup, from } of scopedRoles.has('middleware') ? [] : graph.injections) {
    const caller = lookup && lookups.has(lookup) ? graph.bean(from) : undefined;
    if (!lookup || caller?.effectiveScope !== 'singleton' || (anyHandlerIsScoped && caller.role !== 'controller')) continue;
    lookup.emptyScope = {
      advice:
        'Nothing request-scoped handles this request, so getByRequest() makes a new context. Call registerRequestByContextId() on it first',
    };
  }
}

/** Nest 11 starts although a scoped bean that nothing uses lacks a dependency. */
function softenUnused(graph: Graph<WiredBean, WiredInjection>): void {
  for (const injection of graph.injections) {
    const holder = injection.missing && graph.bean(injection.from);
    const isUnused =
      holder && holder.declaredScope !== 'singleton' && holder.role === 'provider' && graph.injectionsOf(holder).length === 0;
    if (isUnused && injection.missing) injection.missing.severity = 'warning';
  }
}

function gapsOf({ provider }: Registration): Gap[] {
  const value = builtClass(provider);
  return value ? [...provider.gaps, ...enhancerGapsOf(value)] : provider.gaps;
}

export function wireApplication(application: Application, surroundings: Surroundings): Wiring {
  const { name, entries, registry, version } = application;
  const complete = entries.length > 0;
  const injections = new Injections(registry, version, complete, surroundings.registries);
  const registrations = registry.all.filter(({ provider }) => provider.madeBy !== 'alias');
  const beans = new Map(registrations.map((each) => [each.id, registeredBean(each, version)]));
  const graph = new Graph([...beans.values(), ...injections.externals.values()], injections.injections);
  const durable = surroundings.hasContextIdStrategy
    ? registrations.filter(({ provider }) => provider.durable && provider.scope === 'request')
    : [];
  bubbleScopes(graph, new Set(durable.flatMap(({ id }) => beans.get(id) ?? [])));
  markStartupEnhancers(application, injections, beans);
  if (complete && !surroundings.registersRequests) markUnregisteredRequests(graph, injections.byRequest);
  markConfigurations(registrations, graph);
  if (!version.checksUnusedScopedBeans) softenUnused(graph);
  return {
    name,
    framework: NEST,
    complete,
    beans: graph.beans,
    injections: graph.injections,
    outsideLookups: injections.outsideLookups(entries.flatMap(applicationLookups)).filter(({ bean }) => beans.has(bean)),
    constructions: constructionsIn(registry, entries, surroundings.injectableNames),
    repeatedContexts: surroundings.repeatedContexts,
    advice: ADVICE,
    plan: () =>
      planOf(name, registrations, graph, entries.length > 1 && surroundings.repeatedContexts.length > 0 ? entries.length : 1),
    gaps: [...registry.modules.flatMap(({ definition }) => definition.metadata.gaps), ...registry.all.flatMap(gapsOf)],
  };
}
