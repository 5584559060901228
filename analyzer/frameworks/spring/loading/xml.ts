// Loads a Spring XML file: its beans, imports, aliases and scans.
import { qualifiedMeaning } from '../../../java/names';
import { plainType, type Type } from '../../../java/types';
import { childrenOf, valueOf, type XmlElement } from '../../../java/xml';
import type { Location } from '../../../model/location';
import type { SourceFile } from '../../../project/source-file';
import { gateWithin, profileRequirements, type Gate } from '../conditions';
import type { Feature } from '../definition';
import { scanClasses } from './classes';
import { scanMappers, scanRepositories } from './interfaces';
import type { Loader } from './loader';
import { filesAt } from './resources';
import { filterOf, splitPackages, type Filter } from './scan';
import { declareXmlBean } from './xml-definitions';

/** By the last part of an element's namespace, and its name. */
const FEATURES = new Map<string, Feature[]>([
  ['context annotation-config', ['annotations']],
  ['task annotation-driven', ['scheduling', 'async']],
  ['tx annotation-driven', ['transactions']],
  ['cache annotation-driven', ['caching']],
]);

const DEEPEST_IMPORT = 100;

export interface XmlPlace {
  source: SourceFile;
  gate: Gate;
  /** The `<beans>` elements around it, innermost first. They give the defaults. */
  within: XmlElement[];
}

export function typeNamed(name: string, { catalog, context }: Loader): Type {
  return plainType(qualifiedMeaning(name, { codebase: catalog.codebase, module: context.module }));
}

function loadScan(loader: Loader, element: XmlElement, kind: string, { source, gate, within }: XmlPlace): void {
  const location = source.locate(element.pos, element.end);
  const written = loader.context.settings.filled(valueOf(element, 'base-package') ?? '');
  const packages = splitPackages([written ?? '']);
  const filters = (name: string): Filter[] =>
    childrenOf(element, name).map((filter) => {
      const expression = valueOf(filter, 'expression') ?? '';
      return filterOf(valueOf(filter, 'type') ?? '', expression, typeNamed(expression, loader));
    });
  if (written === null) loader.cannotSee('the packages of this scan are decided at run time', location);
  else if (element.name === 'repositories') scanRepositories(loader, packages, gate);
  else if (kind.startsWith('mybatis')) scanMappers(loader, packages, gate);
  else {
    const useDefaults = valueOf(element, 'use-default-filters') !== 'false';
    const proxy = valueOf(element, 'scoped-proxy');
    scanClasses(
      loader,
      { packages, useDefaults, include: filters('include-filter'), exclude: filters('exclude-filter') },
      gate,
      location,
      {
        proxyMode: proxy === 'targetClass' ? 'class' : proxy === 'interfaces' ? proxy : undefined,
        isLazy: within.some((beans) => valueOf(beans, 'default-lazy-init') === 'true'),
      },
    );
  }
}

function loadBeans(loader: Loader, beans: XmlElement, outer: XmlPlace): void {
  const { context } = loader;
  const profiles = splitPackages([valueOf(beans, 'profile') ?? '']);
  const gate = profiles.length > 0 ? gateWithin(outer.gate, profileRequirements(profiles, context.settings)) : outer.gate;
  const place = { source: outer.source, gate, within: [beans, ...outer.within] };
  for (const element of beans.children) {
    const { name, namespace, pos, end } = element;
    const kind = namespace.split('/').at(-1) ?? '';
    const isCore = kind === 'beans' || kind === '';
    for (const feature of FEATURES.get(`${kind} ${name}`) ?? []) context.features.add(feature);
    if (valueOf(element, 'proxy-target-class') === 'true') context.features.add('class-proxies');
    if (isCore && name === 'beans') loadBeans(loader, element, place);
    else if (isCore && name === 'import')
      loadResource(loader, valueOf(element, 'resource') ?? '', gate, place.source.locate(pos, end), place.source.path);
    else if (isCore && name === 'alias') context.aliases.set(valueOf(element, 'alias') ?? '', valueOf(element, 'name') ?? '');
    else if (valueOf(element, 'base-package') !== undefined) loadScan(loader, element, kind, place);
    else declareXmlBean(loader, element, place);
  }
}

export function loadXmlFile(loader: Loader, path: string, parent: Gate): void {
  const gate = loader.enter(path, parent);
  const file = loader.catalog.xmlFiles.get(path);
  if (loader.catalog.broken.has(path)) loader.context.unseen ??= `${path} is not well-formed`;
  if (gate && file) loadBeans(loader, file.root, { source: file.source, gate, within: [] });
}

export function loadResource(loader: Loader, resource: string, gate: Gate, location: Location, importer?: string): void {
  const paths = filesAt(loader.context.settings.filled(resource) ?? resource, loader.catalog, loader.context.module, importer);
  if (paths.length === 0) loader.cannotSee(`${resource} is not among the project's Spring files`, location);
  if (loader.importDepth >= DEEPEST_IMPORT) {
    loader.cannotSee(`imports are nested more than ${DEEPEST_IMPORT} deep`, location);
    return;
  }
  loader.importDepth += 1;
  for (const path of paths) loadXmlFile(loader, path, gate);
  loader.importDepth -= 1;
}
