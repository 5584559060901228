// Interfaces that a library implements at run time: Spring Data repositories, MyBatis mappers and HTTP clients.
import type { JavaClass } from '../../../java/java-file';
import { decapitalized } from '../../../java/members';
import { ancestorsOf } from '../../../java/names';
import { fits, typeOfClass } from '../../../java/types';
import { classesIn, classMetas, find, findAll, locationOf, type Meta } from '../annotations';
import { OPEN, type Gate } from '../conditions';
import { classDefinition } from './annotated';
import { extendsRepository } from './catalog';
import { loadClass } from './classes';
import type { Loader } from './loader';
import { everyClassIn, filterOf, packagesIn, packageTest } from './scan';

export const isRepository = (owner: JavaClass): boolean => extendsRepository(owner) && !find(classMetas(owner), 'NoRepositoryBean');

export function loadInterface(loader: Loader, owner: JavaClass, role: string, gate: Gate): void {
  if (loader.classes.has(owner)) return;
  const name = role === 'client' ? owner.binaryName : decapitalized(owner.shortName);
  const definition = loader.add({ ...classDefinition(owner, loader.context, gate, { name }), role, making: { kind: 'generated' } });
  loader.classes.set(owner, definition);
  loader.context.loaded.add(owner);
}

/** A repository takes its hand-written methods from a class named after it, or after one of its interfaces, with `Impl`. */
function loadFragments(loader: Loader, repository: JavaClass, gate: Gate): void {
  for (const { name, file } of ancestorsOf(repository)) {
    const fragment = file.codebase.topLevel(file.package, `${name}Impl`, loader.context.module);
    if (fragment && !fragment.isAbstract && !extendsRepository(fragment) && !fragment.facts.superclass?.name.startsWith('Simple'))
      loadClass(loader, fragment, gate);
  }
}

export function scanRepositories(loader: Loader, packages: string[], gate: Gate): void {
  const isThere = packageTest(packages);
  for (const owner of loader.catalog.classesFor(loader.context.module)) {
    if (!isThere(owner) || owner.outer || !isRepository(owner)) continue;
    loadInterface(loader, owner, 'repository', gate);
    loadFragments(loader, owner, gate);
  }
}

export function scanMappers(loader: Loader, packages: string[], gate: Gate, accepts: (owner: JavaClass) => boolean = () => true): void {
  loader.interfaceScans.add('mapper');
  for (const owner of everyClassIn(packages, loader.catalog, loader.context.module, (text) => /\binterface\s/.test(text)))
    if (owner.facts.kind === 'interface' && accepts(owner)) loadInterface(loader, owner, 'mapper', gate);
}

export function scanInterfacesBy(loader: Loader, metas: Meta[], owner: JavaClass, gate: Gate): void {
  const packagesOf = (meta: Meta): string[] => {
    const packages = packagesIn(meta, owner);
    if (!packages) loader.cannotSee('the packages of this scan are decided at run time', locationOf(meta));
    return packages ?? [];
  };
  for (const meta of metas) {
    if (/^(?:other\.)?Enable\w+Repositories$/.test(meta.name)) scanRepositories(loader, packagesOf(meta), gate);
    if (meta.name === 'EnableFeignClients') {
      const isThere = packageTest(packagesOf(meta));
      const scanned = loader.catalog.classesFor(loader.context.module).filter((each) => isThere(each) && find(classMetas(each), 'FeignClient'));
      const listed = classesIn(meta, 'clients').flatMap(({ declaration }) => declaration ?? []);
      for (const client of listed.length > 0 ? listed : scanned) loadInterface(loader, client, 'client', gate);
    }
  }
  for (const meta of findAll(metas, 'mybatis.MapperScan')) {
    const [annotation] = classesIn(meta, 'annotationClass');
    const [marker] = classesIn(meta, 'markerInterface');
    const carries = annotation && filterOf('annotation', '', annotation);
    const isMarked = (each: JavaClass): boolean => marker !== undefined && each !== marker.declaration && fits(marker, typeOfClass(each)) !== 'no';
    scanMappers(loader, packagesOf(meta), gate, (each) => (!annotation && !marker) || isMarked(each) || (carries?.(each) ?? false));
  }
}

/** Boot looks below the application's package. Another store's `@Enable…Repositories` does not stop it, so repositories are always looked for. */
export function scanInterfacesAsBoot(loader: Loader): void {
  const { bootPackages, catalog, context } = loader;
  scanRepositories(loader, bootPackages, OPEN);
  const isThere = packageTest(loader.interfaceScans.has('mapper') ? [] : bootPackages);
  for (const owner of catalog.classesFor(context.module))
    if (isThere(owner) && find(classMetas(owner), 'mybatis.Mapper')) loadInterface(loader, owner, 'mapper', OPEN);
}
