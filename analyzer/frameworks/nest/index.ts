import { groupBy } from '../../model/collections';
import { ALWAYS } from '../../model/condition';
import type { Gap } from '../../model/finding';
import { isTried } from '../../model/trial';
import type { RepeatedContext } from '../../model/wiring';
import type { ClassValue } from '../../typescript/evaluate/values';
import { Linker } from '../../typescript/linker';
import type { SourceModule } from '../../typescript/source-module';
import { callsIn, methodOf, shareProcess } from '../../typescript/start-sites';
import type { Framework } from '../framework';
import { wireApplication, type Application } from './application';
import { entryPointsIn, STARTS_APPLICATION, type EntryPoint } from './entry-points';
import { nestLibrary } from './library';
import { definitionOf } from './module-definitions';
import { loadModules, type Root } from './module-tree';
import { Registry } from './registry';
import { NEST } from './scopes';
import { classesWithInjectedFields, moduleClassesIn, nestSources } from './sources';
import { NEWEST_VERSION, versionTraits } from './versions';

function application(roots: [Root, ...Root[]], { linker, file }: SourceModule, entries: EntryPoint[]): Application {
  const version = versionTraits(
    linker.resolver.manifests.majorVersion(['@nestjs/core', '@nestjs/common'], file.path) ?? NEWEST_VERSION,
  );
  return { name: definitionOf(roots[0].value).name, entries, registry: new Registry(loadModules(roots, version)), version };
}

function moduleClassesOf({ registry }: Application): ClassValue[] {
  return registry.modules.flatMap(({ definition }) => definition.moduleClass ?? []);
}

/**
 * Modules that no entry point is seen to load: a library's, a plugin's, or lazily loaded ones. Each outermost one is wired
 * by itself. Where the project has one application, its global modules are taken to be there too.
 */
function unloadedModules(sources: SourceModule[], started: Application[]): Application[] {
  const covered = new Set(started.flatMap(moduleClassesOf));
  const left = sources.flatMap(moduleClassesIn).filter((value) => !covered.has(value));
  const imported = new Set(
    left.flatMap((value) => definitionOf(value).metadata.imports.map((entry) => definitionOf(entry.value).moduleClass)),
  );
  const [only] = started.length === 1 ? started : [];
  const globals =
    only?.registry.modules
      .filter(({ definition }) => definition.metadata.global)
      .map(({ definition }) => ({ value: definition.value, when: ALWAYS })) ?? [];
  return [...left.filter((value) => !imported.has(value)), ...left].flatMap((value) => {
    if (covered.has(value)) return [];
    const when = started.length > 0 ? [{ subject: `something loads ${definitionOf(value).name}`, holds: true }] : ALWAYS;
    const wired = application([{ value, when }, ...globals], value.env.module, []);
    for (const each of moduleClassesOf(wired)) covered.add(each);
    return wired;
  });
}

function repeatedContexts(first: Application, started: Application[]): RepeatedContext[] {
  const ownClasses = new Set(first.registry.all.map(({ provider }) => provider.implementation?.facts));
  return started.flatMap((second) =>
    second.entries.flatMap((entry) => {
      const isInBean = entry.inClass !== null && ownClasses.has(entry.inClass);
      const earlier = first.entries.find((other) => other !== entry && (isInBean || shareProcess(other, entry)));
      if (!earlier) return [];
      const again = new Set(second.registry.modules.filter(({ definition }) => !definition.library).map(({ id }) => id));
      return {
        containerIds: first.registry.modules.map(({ id }) => id).filter((id) => again.has(id)),
        first: earlier.location,
        second: entry.location,
      };
    }),
  );
}

function appliesContextIdStrategy(module: SourceModule): boolean {
  return (
    module.file.has('ContextIdFactory') &&
    callsIn(module).some(({ call }) => methodOf(call)?.name === 'apply' && call.args.length === 1)
  );
}

export const nest: Framework = {
  info: NEST,
  wire(project, trial) {
    const linker = new Linker(project, nestLibrary);
    const sources = nestSources(linker);
    const gaps: Gap[] = [];
    const entries = sources.filter(({ file }) => file.has(STARTS_APPLICATION)).flatMap((module) => entryPointsIn(module, gaps));
    const started = [...groupBy(entries, ({ root }) => root)].flatMap(([root, group]) =>
      group[0] ? application([{ value: root, when: ALWAYS }], group[0].module, group) : [],
    );
    const applications = [
      ...started.sort((a, b) => b.registry.all.length - a.registry.all.length),
      ...unloadedModules(sources, started),
    ];
    for (const each of trial ? applications.flatMap(({ registry }) => registry.all) : [])
      if (isTried(each.id, trial)) each.provider = { ...each.provider, scope: trial.scope };
    const registered = applications.flatMap(({ registry }) => registry.all.flatMap(({ provider }) => provider.className ?? []));
    const surroundings = {
      hasContextIdStrategy: sources.some(appliesContextIdStrategy),
      registersRequests: sources.some(({ file }) => file.has('registerRequestByContextId')),
      injectableNames: new Set([...registered, ...sources.flatMap(classesWithInjectedFields)]),
      registries: applications.map(({ registry }) => registry),
    };
    const wirings = applications.map((each) =>
      wireApplication(each, { ...surroundings, repeatedContexts: repeatedContexts(each, started) }),
    );
    return { wirings, gaps: [...gaps, ...linker.gaps()], unsoundFiles: linker.filesWithErrors() };
  },
};
