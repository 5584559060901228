// The modules that one root loads, as Nest's scanner finds them.
import { ALWAYS, both, either, exclusive, implies, type Condition } from '../../model/condition';
import type { Value } from '../../typescript/evaluate/values';
import { definitionOf, type ModuleDefinition } from './module-definitions';
import type { Entry } from './module-metadata';
import type { VersionTraits } from './versions';

export interface LoadedModule {
  definition: ModuleDefinition;
  /** Unique in its application, but shared by all copies of a library's module. */
  id: string;
  /** The first module to import it, for a dynamic module. */
  importedBy: string | null;
  imports: { module: LoadedModule; entry: Entry }[];
  when: Condition;
}

const MOST_ALTERNATIVES = 4;
/** Stops a dynamic module that imports a fresh copy of itself through `forwardRef`. */
const MOST_COPIES = 500;

export interface Root {
  value: Value;
  when: Condition;
}

/** Each root and the modules below it, in the order in which Nest meets them. */
export function loadModules(roots: Root[], version: VersionTraits): LoadedModule[] {
  const byKey = new Map<unknown, LoadedModule>();
  const copies = new Map<string, number>();
  const load = (definition: ModuleDefinition, importer: LoadedModule | null): LoadedModule | undefined => {
    const isOwnDynamic = definition.dynamic && definition.moduleClass !== null;
    const key = isOwnDynamic && version.mergesEqualModules ? `${definition.id} ${definition.options()}` : definition;
    const known = byKey.get(key);
    if (known) return known;
    const importedBy = isOwnDynamic && importer ? importer.definition.name : null;
    const stem = importedBy ? `${definition.id}@${importedBy}` : definition.id;
    const copy = (copies.get(stem) ?? 0) + 1;
    if (isOwnDynamic && copy > MOST_COPIES) return undefined;
    copies.set(stem, copy);
    const module: LoadedModule = {
      definition,
      id: copy > 1 && !definition.library ? `${stem}~${copy}` : stem,
      importedBy,
      imports: [],
      when: ALWAYS,
    };
    byKey.set(key, module);
    stack.push({ module, next: 0 });
    return module;
  };
  const stack: { module: LoadedModule; next: number }[] = [];
  const loadedRoots = roots.flatMap(({ value, when }) => {
    const loaded = load(definitionOf(value), null);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const entry = top.module.definition.metadata.imports[top.next++];
      const module = entry ? load(definitionOf(entry.value), top.module) : void stack.pop();
      if (entry && module) top.module.imports.push({ module, entry });
    }
    return loaded ? { module: loaded, when } : [];
  });
  return withConditions(loadedRoots, [...byKey.values()]);
}

/** Gives each module the condition under which some path of imports reaches it, and drops those that none can. */
function withConditions(roots: { module: LoadedModule; when: Condition }[], modules: LoadedModule[]): LoadedModule[] {
  const alternatives = new Map<LoadedModule, Condition[]>();
  const pending = [...roots];
  for (const { module, when } of pending) {
    const known = alternatives.get(module) ?? [];
    const kept = known.filter((other) => !implies(other, when));
    if (known.some((other) => implies(when, other)) || kept.length >= MOST_ALTERNATIVES) continue;
    alternatives.set(module, [...kept, when]);
    for (const { module: imported, entry } of module.imports) {
      if (!exclusive(when, entry.when)) pending.push({ module: imported, when: both(when, entry.when) });
    }
  }
  for (const [module, conditions] of alternatives) {
    module.when = conditions.reduce(either);
    module.imports = module.imports.filter((each) => alternatives.has(each.module));
  }
  return modules.filter((module) => alternatives.has(module));
}
