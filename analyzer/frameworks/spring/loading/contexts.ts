// Every context that a project starts, loaded, and one more for the beans that none of them loads.
import { posix } from 'node:path';
import type { BuildModule } from '../../../java/build-modules';
import type { JavaClass } from '../../../java/java-file';
import { decapitalized } from '../../../java/members';
import { entryOf } from '../../../model/collections';
import { classMetas, find } from '../annotations';
import { gateWithin, OPEN } from '../conditions';
import { PLAIN, type Context, type Feature } from '../definition';
import { Settings } from '../settings';
import { classDefinition } from './annotated';
import { isBuildable, isComponent, type Catalog } from './catalog';
import { loadClass, scanClasses } from './classes';
import { isNeverDeployed, runsBesideBoot } from './deployment';
import { isRepository, loadInterface, scanInterfacesAsBoot } from './interfaces';
import { listedFor } from './listed';
import { Loader } from './loader';
import { startAt, startsInCode, type Start } from './start-sites';
import { startsInWebXml } from './web-xml';
import { loadResource, loadXmlFile } from './xml';

export interface Started {
  context: Context;
  /** Each place that makes a context of just these sources. */
  starts: [Start, ...Start[]];
}

const BOOT_FEATURES: Feature[] = ['boot', 'annotations', 'transactions', 'class-proxies'];
const isBootApplication = (owner: JavaClass): boolean =>
  find(classMetas(owner), 'EnableAutoConfiguration') !== undefined && isBuildable(owner);

function emptyContext(name: string, module: BuildModule, settings: Settings, parent: Context | null): Context {
  const empty = {
    definitions: [],
    aliases: new Map<string, string>(),
    features: new Set<Feature>(),
    loaded: new Set<JavaClass | string>(),
    gaps: [],
  };
  return { ...empty, name, module, settings, parent, isStarted: true, unseen: null };
}

function loadRegistered(loader: Loader, { registered }: Start): void {
  const { context } = loader;
  for (const { name: given, type, isInstance, location } of registered) {
    const name = given ?? decapitalized(type?.name ?? 'bean');
    const common = { id: `spring:${location.file}#${name}`, name, registration: location };
    if (type?.declaration && !isInstance) loader.add({ ...classDefinition(type.declaration, context, OPEN, {}), ...common });
    else
      loader.add({ ...PLAIN, ...common, context, type, built: type, gate: OPEN, role: 'instance', making: { kind: 'instance' } });
    if (type?.declaration) context.loaded.add(type.declaration);
  }
}

function load(start: Start, parent: Context | null, catalog: Catalog): Context {
  const { codebase } = catalog;
  const { classes, packages, resources, location, kind } = start;
  const module = codebase.modules.moduleOf(location.file);
  const name =
    classes[0]?.name ?? packages[0] ?? posix.basename(resources[0] ?? `${start.routine?.owner.name ?? 'root'} context`);
  const settings = parent && start.profiles.length === 0 ? parent.settings : new Settings(codebase, module, start.profiles);
  const loader = new Loader(emptyContext(name, module, settings, parent), catalog);
  const { context } = loader;
  for (const feature of kind === 'boot' ? BOOT_FEATURES : kind === 'annotations' ? [kind] : []) context.features.add(feature);
  if (start.unseen) loader.cannotSee(start.unseen, location);
  if (start.place === 'servlet' && !parent) context.unseen ??= 'the root context of the web application was not found';
  for (const owner of classes) loadClass(loader, owner, OPEN);
  if (packages.length > 0) scanClasses(loader, { packages, useDefaults: true, include: [], exclude: [] }, OPEN, location);
  for (const resource of resources) loadResource(loader, resource, OPEN, location);
  loadRegistered(loader, start);
  loader.drain();
  if (loader.bootPackages.length > 0) {
    for (const owner of listedFor('AutoConfiguration', module, catalog))
      loadClass(loader, owner, OPEN, { name: owner.binaryName });
    loader.drain();
    const [early] = listedFor('BootstrapConfiguration', module, catalog);
    if (early) context.unseen ??= `Spring Cloud may load ${early.name} into a parent context`;
    scanInterfacesAsBoot(loader);
  }
  loader.finish();
  return context;
}

function startsIn(catalog: Catalog): Start[] {
  const starts = [...startsInCode(catalog.codebase), ...startsInWebXml(catalog)];
  // A war, or a class that only tests start, has no call to run.
  const unstarted = catalog.classes.filter(
    (owner) =>
      isBootApplication(owner) &&
      isComponent(owner) &&
      find(classMetas(owner), 'SpringBootConfiguration') &&
      !starts.some(({ classes }) => classes.includes(owner)),
  );
  const written = [...starts, ...unstarted.map((owner) => startAt(owner.location, { kind: 'boot', classes: [owner] }))];
  const all = written.filter((start) => !isNeverDeployed(start, written, catalog));
  const { modules } = catalog.codebase;
  for (const start of all.filter(({ place, parent }) => place === 'servlet' && !parent)) {
    const roots = all.filter(
      ({ place, kind, location }) =>
        modules.moduleOf(location.file) === modules.moduleOf(start.location.file) &&
        (place === 'root' || (kind === 'boot' && runsBesideBoot(start, catalog))),
    );
    const near = roots.filter(({ location }) => location.file === start.location.file);
    start.parent = near[0] ?? (roots.length === 1 ? roots[0] : null) ?? null;
  }
  return all;
}

export function startedContexts(catalog: Catalog): Started[] {
  const bySources = new Map<string, Started>();
  const contexts = new Map<Start, Started>();
  const startedBy = (start: Start): Started =>
    entryOf(contexts, start, () => {
      const { classes, packages, resources, registered, parent, location, kind, profiles } = start;
      const above = parent && startedBy(parent);
      const isByItself =
        registered.length > 0 || start.unseen !== null || classes.length + packages.length + resources.length === 0;
      const place = isByItself ? location : catalog.codebase.modules.moduleOf(location.file).folder;
      const key = JSON.stringify([
        classes.map(({ qualified }) => qualified),
        packages,
        resources,
        kind,
        profiles,
        place,
        above?.starts[0].location,
      ]);
      bySources.get(key)?.starts.push(start);
      return entryOf(bySources, key, () => ({ context: load(start, above?.context ?? null, catalog), starts: [start] }));
    });
  startsIn(catalog).forEach(startedBy);
  return [...bySources.values()];
}

/** One context for each module that has such beans. Whatever does load them may supply more, so nothing is missing or ambiguous there. */
export function unstartedContexts(catalog: Catalog, started: Started[]): Context[] {
  const { codebase } = catalog;
  const isLoaded = (source: JavaClass | string): boolean => started.some(({ context }) => context.loaded.has(source));
  const condition = { test: { subject: 'a context loads it', holds: true }, outcome: null, isProfile: false };
  const gate = started.some(({ context }) => context.definitions.length > 0) ? gateWithin(OPEN, [condition]) : OPEN;
  const loaders = new Map<BuildModule, Loader>();
  const loaderFor = (module: BuildModule): Loader =>
    entryOf(loaders, module, () => {
      const context = emptyContext(
        posix.basename(module.folder) || 'components',
        module,
        new Settings(codebase, module, []),
        null,
      );
      return new Loader(
        { ...context, isStarted: false, features: new Set(['annotations']), unseen: 'no context is seen to load it' },
        catalog,
      );
    });
  for (const [path, { root }] of catalog.xmlFiles)
    if (root.name === 'beans' && !isLoaded(path)) loadXmlFile(loaderFor(codebase.modules.moduleOf(path)), path, gate);
  for (const loader of loaders.values()) loader.drain();
  for (const owner of catalog.classes) {
    if (isLoaded(owner) || loaders.get(owner.file.module)?.context.loaded.has(owner)) continue;
    if (isComponent(owner) && isBuildable(owner)) loadClass(loaderFor(owner.file.module), owner, gate, { isScanned: true });
    else if (isRepository(owner)) loadInterface(loaderFor(owner.file.module), owner, 'repository', gate);
    else if (find(classMetas(owner), 'mybatis.Mapper')) loadInterface(loaderFor(owner.file.module), owner, 'mapper', gate);
  }
  for (const loader of loaders.values()) loader.finish();
  return [...loaders.values()].map(({ context }) => context);
}
