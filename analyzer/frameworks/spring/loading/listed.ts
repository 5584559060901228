// The classes that a module names in META-INF for Boot or Spring Cloud to load.
import type { BuildModule } from '../../../java/build-modules';
import type { JavaClass } from '../../../java/java-file';
import { isJvmTestPath } from '../../../project/file-kinds';
import type { Catalog } from './catalog';

/** Those of all the modules on a class path. `purpose` is how the key, or the name of the `.imports` file, ends. */
export function listedFor(
  purpose: 'AutoConfiguration' | 'BootstrapConfiguration',
  module: BuildModule,
  catalog: Catalog,
): JavaClass[] {
  const { project, modules } = catalog.codebase;
  const entry = new RegExp(`\\.(?:Enable)?${purpose}\\s*=(.*)`);
  return project
    .files()
    .filter((path) => (path.endsWith(`${purpose}.imports`) || path.endsWith('spring.factories')) && !isJvmTestPath(path))
    .filter((path) => catalog.classPathOf(module).has(modules.moduleOf(path)))
    .flatMap((path) => {
      const text = (project.file(path)?.text ?? '').replace(/#.*/g, '').replace(/\\\s*\n/g, '');
      return (path.endsWith('.imports') ? text : (entry.exec(text)?.[1] ?? '')).split(/[\s,]+/);
    })
    .flatMap((name) => catalog.codebase.classNamed(name, module) ?? []);
}
