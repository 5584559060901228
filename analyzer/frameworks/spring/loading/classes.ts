// Registering a class, and all that its annotations bring in with it.
import type { JavaClass } from '../../../java/java-file';
import { ancestorsOf } from '../../../java/names';
import { librarySupertype, typeOfClass } from '../../../java/types';
import type { Location } from '../../../model/location';
import { classesIn, classMetas, find, findAll, flagIn, locationOf, textIn, textsIn, type Meta } from '../annotations';
import { gateWithin, type Gate } from '../conditions';
import type { Definition, Feature } from '../definition';
import { beanMethodsOf, classDefinition, methodDefinition, proxyModeIn, type ClassOptions } from './annotated';
import { isBuildable, isComponent } from './catalog';
import { scanInterfacesBy } from './interfaces';
import type { Loader } from './loader';
import { classesFoundBy, packagesIn, packageTest, scanOf, type Scan } from './scan';
import { loadResource } from './xml';

const FEATURES = new Map<string, Feature>([
  ['EnableScheduling', 'scheduling'],
  ['EnableAsync', 'async'],
  ['EnableTransactionManagement', 'transactions'],
  ['EnableCaching', 'caching'],
]);
const IMPORTS_BY_CODE = ['ImportSelector', 'DeferredImportSelector', 'ImportBeanDefinitionRegistrar', 'BeanRegistrar', 'AdviceModeImportSelector'];

export function loadClass(loader: Loader, owner: JavaClass, parent: Gate, options: ClassOptions = {}): void {
  const known = loader.classes.get(owner);
  if (known) {
    if (!known.gate.parents.includes(parent)) known.gate.parents.push(parent);
    return;
  }
  const definition = loader.add(classDefinition(owner, loader.context, parent, options));
  loader.classes.set(owner, definition);
  loader.context.loaded.add(owner);
  loader.later(() => {
    loadConfiguration(loader, definition, owner);
  });
}

export function scanClasses(loader: Loader, scan: Scan, gate: Gate, location: Location, options: ClassOptions = {}): void {
  loader.context.features.add('annotations');
  if (scan.include.includes(null)) loader.cannotSee('a filter of this scan is decided at run time', location);
  const filtered = { test: { subject: 'no exclude filter of the scan drops it', holds: true }, outcome: null, isProfile: false };
  const within = scan.exclude.includes(null) ? gateWithin(gate, [filtered]) : gate;
  for (const owner of classesFoundBy(scan, loader.catalog, loader.context.module)) loadClass(loader, owner, within, { ...options, isScanned: true });
}

function loadProperties(loader: Loader, owner: JavaClass, gate: Gate): void {
  const prefix = textIn(find(classMetas(owner), 'ConfigurationProperties'), 'value', 'prefix');
  loadClass(loader, owner, gate, { name: prefix ? `${prefix}-${owner.binaryName}` : owner.binaryName });
}

function loadImports(loader: Loader, metas: Meta[], gate: Gate): void {
  for (const meta of metas) {
    const imported = /^(?:Import|ImportAutoConfiguration|EnableConfigurationProperties)$/.test(meta.name) ? classesIn(meta, 'value', 'classes') : [];
    for (const type of imported) {
      if (!type.declaration) continue;
      if (librarySupertype(type, ...IMPORTS_BY_CODE)) loader.cannotSee(`${type.name} decides at run time what it registers`, locationOf(meta));
      else if (meta.name === 'EnableConfigurationProperties') loadProperties(loader, type.declaration, gate);
      else loadClass(loader, type.declaration, gate, { name: type.declaration.binaryName });
    }
    const resources = meta.name === 'ImportResource' ? textsIn(meta, 'value', 'locations') : [];
    if (!resources) loader.cannotSee('the name of this XML file is decided at run time', locationOf(meta));
    for (const resource of resources ?? []) loadResource(loader, resource, gate, locationOf(meta));
  }
}

function loadScans(loader: Loader, metas: Meta[], owner: JavaClass, gate: Gate): void {
  const scans = findAll(metas, 'ComponentScan');
  // One that is written on the class sets aside those that other annotations bring.
  for (const meta of scans.some(({ isDirect }) => isDirect) ? scans.filter(({ isDirect }) => isDirect) : scans) {
    const packages = packagesIn(meta, owner);
    const options = { proxyMode: proxyModeIn(meta, 'scopedProxy'), isLazy: flagIn(meta, 'lazyInit') };
    if (packages) scanClasses(loader, scanOf(meta, packages), gate, locationOf(meta), options);
    else loader.cannotSee('the packages of this scan are decided at run time', locationOf(meta));
  }
  for (const meta of findAll(metas, 'ConfigurationPropertiesScan')) {
    const isThere = packageTest(packagesIn(meta, owner) ?? ['']);
    for (const each of loader.catalog.classesFor(loader.context.module))
      if (isThere(each) && find(classMetas(each), 'ConfigurationProperties') && !isComponent(each)) loadProperties(loader, each, gate);
  }
}

/** Any bean's class may have `@Bean` methods and imports, not only a `@Configuration`. */
export function loadConfiguration(loader: Loader, definition: Definition, owner: JavaClass): void {
  const { gate, context } = definition;
  for (const ancestor of ancestorsOf(owner)) {
    const metas = classMetas(ancestor);
    for (const meta of metas) {
      const feature = FEATURES.get(meta.name);
      if (feature) context.features.add(feature);
      if (meta.name.startsWith('Enable') && flagIn(meta, 'proxyTargetClass')) context.features.add('class-proxies');
    }
    if (find(metas, 'EnableAutoConfiguration', 'AutoConfigurationPackage')) loader.bootPackages.push(ancestor.file.package);
    if (isComponent(ancestor))
      for (const nested of ancestor.classes)
        if ((isComponent(nested) || beanMethodsOf(nested).length > 0) && !nested.isAbstract && nested.facts.kind !== 'enum')
          loadClass(loader, nested, gate, isBuildable(nested) && definition.making.kind === 'constructor' && definition.making.isScanned ? {} : { name: nested.binaryName });
    loadScans(loader, metas, ancestor, gate);
    loadImports(loader, metas, gate);
    scanInterfacesBy(loader, metas, ancestor, gate);
  }
  if (librarySupertype(typeOfClass(owner), 'FactoryBean')) return;
  for (const method of beanMethodsOf(owner)) loader.add(methodDefinition(method, definition, owner));
}
