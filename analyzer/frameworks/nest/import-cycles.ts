import { stronglyConnected } from '../../model/cycles';
import type { LoadedModule } from './module-tree';

/** The imports that are read while the module's file is still loading. A cycle of these leaves one module class undefined, but a module may import itself. */
export function eagerImports({ definition, imports }: LoadedModule): LoadedModule['imports'] {
  if (definition.dynamic) return [];
  return imports.filter(
    ({ entry, module }) =>
      module.definition !== definition &&
      !entry.forward &&
      entry.when.length === 0 &&
      !module.definition.dynamic &&
      entry.site.env === entry.site.env.module.env,
  );
}

export function modulesInImportCycles(modules: LoadedModule[]): Set<LoadedModule> {
  return new Set(stronglyConnected(modules, (module) => eagerImports(module).map((each) => each.module)).flat());
}
