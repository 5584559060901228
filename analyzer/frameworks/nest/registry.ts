// One application's registrations: which providers each module ends up with.
import { entryOf } from '../../model/collections';
import { both, either, exclusive, implies, type Condition } from '../../model/condition';
import { locateClass, methodsOf } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import { enhancersOf, middlewareOf, type EnhancerUse } from './enhancers';
import { modulesInImportCycles } from './import-cycles';
import { lookupsOf } from './lookups';
import type { LoadedModule } from './module-tree';
import { classNeedsOf } from './needs';
import { classProvider, type Provider } from './providers';

export interface Registration {
  id: string;
  provider: Provider;
  module: LoadedModule;
  /** Nest keeps these apart: a class can be a provider and an enhancer of one module, and is then built twice. */
  collection: 'providers' | 'controllers' | 'enhancers' | 'middleware' | 'created';
  when: Condition;
  enhancers: { use: EnhancerUse; registration: Registration }[];
}

const HOOK = /^(?:on(?:Module|Application)[A-Z]\w+|beforeApplicationShutdown)$/;

/** The class that Nest itself builds for a provider, and whose decorators it therefore reads. */
export function builtClass({ madeBy, implementation }: Provider): ClassValue | null {
  return madeBy === 'class' ? implementation : null;
}

/** Within a module the last provider of a token replaces earlier ones, unless it applies only sometimes. */
function surviving(providers: Provider[]): Provider[] {
  const byToken = new Map<unknown, Provider[]>();
  return providers
    .toReversed()
    .flatMap((provider) => {
      if (provider.appEnhancer) return provider;
      const later = entryOf(byToken, provider.token.key, () => []);
      if (later.some(({ when }) => implies(provider.when, when))) return [];
      const twin = later.find(
        (other) => builtClass(other) !== null && builtClass(other) === builtClass(provider) && other.scope === provider.scope,
      );
      if (twin) twin.when = either(provider.when, twin.when);
      else later.push({ ...provider });
      return twin ? [] : later.slice(-1);
    })
    .reverse();
}

export class Registry {
  readonly all: Registration[] = [];
  /** By token, in the order of their modules. Enhancers under APP_* tokens cannot be injected, and are not here. */
  readonly byToken = new Map<unknown, Registration[]>();
  readonly moduleClasses = new Map<LoadedModule, Registration>();
  readonly cyclicModules: Set<LoadedModule>;
  private readonly createdBeans: Registration[] = [];
  private readonly ids = new Map<string, number>();

  constructor(readonly modules: LoadedModule[]) {
    this.cyclicModules = modulesInImportCycles(modules);
    for (const module of modules) this.addModule(module);
    for (const registration of [...this.all]) this.addCreatedBy(registration);
  }

  private add(provider: Provider, module: LoadedModule, collection: Registration['collection']): Registration {
    const { token, className } = provider;
    const name = className && className !== token.name ? `${token.name}=${className}` : token.name;
    const stem = `nest:${module.id}/${name}${collection === 'providers' || collection === 'controllers' ? '' : `:${provider.role}`}`;
    const copy = (this.ids.get(stem) ?? 0) + 1;
    this.ids.set(stem, copy);
    const registration: Registration = {
      id: copy > 1 ? `${stem}~${copy}` : stem,
      provider,
      module,
      collection,
      when: both(module.when, provider.when),
      enhancers: [],
    };
    this.all.push(registration);
    if (!provider.appEnhancer && collection !== 'middleware' && collection !== 'created')
      entryOf(this.byToken, token.key, () => []).push(registration);
    return registration;
  }

  private addModule(module: LoadedModule): void {
    const { moduleClass, metadata } = module.definition;
    const possible = (providers: Provider[]): Provider[] =>
      surviving(providers.filter(({ when }) => !exclusive(module.when, when)));
    const holders = [
      ...possible(metadata.providers).map((provider) => this.add(provider, module, 'providers')),
      ...possible(metadata.controllers).map((provider) => this.add(provider, module, 'controllers')),
    ];
    const enhancers = new Map<ClassValue, Registration>();
    const addUsed = (use: EnhancerUse, collection: Registration['collection'], when: Condition): Registration =>
      this.add({ ...classProvider(use.value, use.site), role: use.role, when }, module, collection);
    for (const holder of holders) {
      const value = holder.provider.appEnhancer ? null : builtClass(holder.provider);
      for (const use of value ? enhancersOf(value) : []) {
        holder.enhancers.push({
          use,
          registration: entryOf(enhancers, use.value, () => addUsed(use, 'enhancers', both(holder.provider.when, use.when))),
        });
      }
    }
    if (!moduleClass) return;
    for (const use of middlewareOf(moduleClass)) addUsed(use, 'middleware', use.when);
    // Nest builds every module class. Only one that injects something or has a hook is worth showing.
    if (
      this.cyclicModules.has(module) ||
      classNeedsOf(moduleClass).needs.length > 0 ||
      methodsOf(moduleClass).some(({ member }) => HOOK.test(member.name))
    ) {
      const site = {
        env: moduleClass.env,
        expr: { kind: 'other', parts: [], ...moduleClass.facts.nameSpan },
      } satisfies EnhancerUse['site'];
      const provider = { ...classProvider(moduleClass, site), role: 'module', registration: locateClass(moduleClass) };
      this.moduleClasses.set(module, this.add(provider, module, 'providers'));
    }
  }

  /** `ModuleRef.create` builds a class that need not be registered, anew at each call. */
  private addCreatedBy({ provider, module }: Registration): void {
    const value = builtClass(provider);
    for (const { method, token, site } of value ? lookupsOf(value) : []) {
      if (method !== 'create' || token.value.kind !== 'class' || this.byToken.has(token.key) || this.created(token.key, module))
        continue;
      this.createdBeans.push(
        this.add(
          { ...classProvider(token.value, site), scope: 'prototype', role: 'created', when: provider.when },
          module,
          'created',
        ),
      );
    }
  }

  created(key: unknown, module: LoadedModule): Registration | undefined {
    return this.createdBeans.find((each) => each.module === module && each.provider.token.key === key);
  }
}
