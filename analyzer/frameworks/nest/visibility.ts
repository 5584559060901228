// Which registration a module gets for a token, as Nest's injector looks it up.
import { entryOf, memoized } from '../../model/collections';
import { ALWAYS, both, either, exclusive, type Condition } from '../../model/condition';
import type { LoadedModule } from './module-tree';
import type { ModuleMetadata } from './module-metadata';
import type { Registration, Registry } from './registry';
import { tokenOf, type Token } from './tokens';
import type { VersionTraits } from './versions';

const exportedKeys = memoized(({ exports }: ModuleMetadata): Set<unknown> => new Set(exports.map(({ key }) => key)));

export function exportsToken({ definition }: LoadedModule, key: unknown): boolean {
  return exportedKeys(definition.metadata).has(key);
}

function reexports(module: LoadedModule, { module: imported, entry }: LoadedModule['imports'][number]): boolean {
  const { moduleClass, library } = imported.definition;
  return exportsToken(module, moduleClass ?? (library && tokenOf(library, entry.site).key));
}

/** Each module whose exports can be seen, with its rank in the search and the condition under which it is imported. */
type Sight = Map<LoadedModule, { rank: number; when: Condition }>;

export class Visibility {
  private readonly sights = new Map<LoadedModule | null, Sight>();

  constructor(
    private readonly registry: Registry,
    private readonly version: VersionTraits,
  ) {}

  /** The sight through a module's imports, or with null that through the global modules. */
  sightOf(module: LoadedModule | null): Sight {
    return entryOf(this.sights, module, () => {
      const sight: Sight = new Map();
      const starts = module
        ? module.imports.map((each) => ({ module: each.module, when: each.entry.when }))
        : this.registry.modules
            .filter(({ definition }) => definition.metadata.global)
            .map((each) => ({ module: each, when: each.when }));
      const stack = starts.reverse();
      for (let next = stack.pop(); next; next = stack.pop()) {
        const { module: seen, when } = next;
        const known = sight.get(seen);
        if (known) known.when = either(known.when, when);
        else {
          sight.set(seen, { rank: sight.size, when });
          const passed = seen.imports.filter((each) => reexports(seen, each));
          stack.push(...passed.reverse().map((each) => ({ module: each.module, when: both(when, each.entry.when) })));
        }
      }
      return sight;
    });
  }

  /** The registrations that can supply a token: one, or several that conditions choose between. Aliases are not followed. */
  suppliers(token: Token, module: LoadedModule, when: Condition = ALWAYS): Registration[] {
    const providers = (this.registry.byToken.get(token.key) ?? []).filter(
      (each) => each.collection === 'providers' && !exclusive(when, each.when),
    );
    const [first] = providers;
    if (!first || (providers.length === 1 && first.module === module)) return providers;
    const own = providers
      .filter((each) => each.module === module)
      .reverse()
      .map((each) => ({ each, when: each.provider.when }));
    const imported = own.some((each) => each.when.length === 0)
      ? []
      : [module, null].flatMap((viewer) => this.exportedTo(viewer, providers, token));
    const inOrder = [...own, ...(this.version.lastImportWins ? imported.reverse() : imported)].filter(
      (each) => !exclusive(when, each.when),
    );
    const certain = inOrder.findIndex((each) => each.when.length === 0);
    return [...new Set((certain < 0 ? inOrder : inOrder.slice(0, certain + 1)).map(({ each }) => each))];
  }

  private exportedTo(
    viewer: LoadedModule | null,
    providers: Registration[],
    token: Token,
  ): { each: Registration; when: Condition }[] {
    const sight = this.sightOf(viewer);
    const visible = providers.flatMap((each) => {
      const seen = sight.get(each.module);
      return seen && exportsToken(each.module, token.key)
        ? { each, rank: seen.rank, when: both(seen.when, each.provider.when) }
        : [];
    });
    return visible.sort((a, b) => a.rank - b.rank);
  }

  /** What `get` and `resolve` find: anything of the module itself, or without `strict` the last in the whole application. */
  linked(token: Token, module: LoadedModule | null): Registration[] {
    const links = this.registry.byToken.get(token.key) ?? [];
    const found = module ? links.find((each) => each.module === module) : links.at(-1);
    if (!found) return [];
    return found.when.length === 0
      ? [found]
      : links.filter((each) => each === found || ((!module || each.module === module) && exclusive(each.when, found.when)));
  }
}
