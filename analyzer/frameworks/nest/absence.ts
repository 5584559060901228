// Decides whether a token that no registration supplies is certainly missing, and says why.
import { memoized } from '../../model/collections';
import { listed } from '../../model/words';
import { lineageOf } from '../../typescript/evaluate/lineage';
import { isSame, optionsOf, type LibraryValue, type Value } from '../../typescript/evaluate/values';
import { ownDecoratorsOf } from './class-metadata';
import { isNestPackage } from './library';
import { isModuleClass } from './module-metadata';
import type { LoadedModule } from './module-tree';
import type { Registry } from './registry';
import type { Token } from './tokens';
import { exportsToken, type Visibility } from './visibility';

export type Absence = { kind: 'missing' | 'unknown'; reason: string } | { kind: 'library'; package: string };

/** These register no token of the user's choosing. */
const CLOSED_PACKAGES = new Set(
  [
    'axios',
    'common',
    'config',
    'core',
    'cqrs',
    'event-emitter',
    'jwt',
    'passport',
    'schedule',
    'serve-static',
    'terminus',
    'throttler',
  ].map((name) => `@nestjs/${name}`),
);

const DEEPEST_MENTION = 5;
/** What is under these keys is consumed by the module, not provided by it. */
const CONSUMED = new Set(['imports', 'inject', 'useExisting']);

/** Everything that the application hands to a library's module, and that the library could therefore register. */
const mentionedIn = memoized((call: LibraryValue): Value[] => {
  const found: Value[] = [];
  const collect = (value: Value, depth: number): void => {
    for (const { value: option } of depth > DEEPEST_MENTION ? [] : optionsOf(value)) {
      if (option.kind === 'array') for (const { slot } of option.items) collect(slot.value, depth + 1);
      else if (option.kind === 'object')
        for (const [key, slot] of option.properties)
          collect(CONSUMED.has(key) ? { kind: 'literal', value: null } : slot.value, depth + 1);
      else if (option.kind !== 'unknown' || depth <= 1) found.push(option);
    }
  };
  for (const { value } of call.args ?? []) collect(value, value.kind === 'object' ? 1 : 0);
  return found;
});

/** Packages of one scope belong together, but for Nest's own. */
function familyOf(name: string): string {
  return name.startsWith('@') && !isNestPackage(name) ? name.slice(0, name.indexOf('/')) : name;
}

/** A static method, such as `forRoot`, can add providers to those of the decorator. */
function mayBeLoadedDynamically({ definition: { dynamic, moduleClass } }: LoadedModule): boolean {
  if (dynamic || !moduleClass) return false;
  const { base, members } = moduleClass.facts;
  return Boolean(base) || members.some((member) => member.static && member.value?.kind === 'function');
}

export class Absences {
  private readonly libraries: LibraryValue[];

  constructor(
    private readonly registry: Registry,
    private readonly visibility: Visibility,
    private readonly complete: boolean,
    private readonly everywhere: Registry[],
  ) {
    this.libraries = registry.modules
      .flatMap(({ definition }) => definition.library ?? [])
      .filter((library) => !CLOSED_PACKAGES.has(library.package));
  }

  /** `ownOnly` is for a strict lookup, which sees nothing that its module imports. */
  explain(token: Token, module: LoadedModule, ownOnly = false): Absence {
    const library = ownOnly ? undefined : this.libraryGiven(token);
    if (library) return { kind: 'library', package: library.package };
    const doubt = this.doubt(token, module, ownOnly) ?? (ownOnly ? null : this.libraryDoubt(token));
    return doubt === null ? { kind: 'missing', reason: this.advice(token, module, ownOnly) } : { kind: 'unknown', reason: doubt };
  }

  private doubt({ value, name, key }: Token, module: LoadedModule, ownOnly: boolean): string | null {
    if (value.kind !== 'class' && value.kind !== 'symbol' && value.kind !== 'literal') {
      return (value.kind === 'unknown' ? value.reason : null) ?? 'the token cannot be worked out from the source';
    }
    const openIn = (each: LoadedModule, list: 'imports' | 'providers' | 'exports'): boolean =>
      each.definition.metadata.open.has(list);
    if (openIn(module, 'providers')) return `the providers of ${module.definition.name} are not all known`;
    if (ownOnly)
      return !this.complete && mayBeLoadedDynamically(module)
        ? `${module.definition.name} may be loaded with more providers`
        : null;
    if (!this.complete)
      return `no application is seen to load ${module.definition.name}, and the one that does may provide ${name} globally`;
    const { library } = module.definition;
    if (library && !isNestPackage(library.package)) return `${library.package} decides what ${module.definition.name} imports`;
    const visible = [module, null].flatMap((viewer) => [...this.visibility.sightOf(viewer).keys()]);
    const hiding = visible.find((each) => openIn(each, 'exports') || (openIn(each, 'providers') && exportsToken(each, key)));
    if (hiding) return `what ${hiding.definition.name} exports is not fully known`;
    // An import that is not known may be a global module, wherever it is.
    const importing = this.registry.modules.find((each) => openIn(each, 'imports'));
    return importing ? `the imports of ${importing.definition.name} are not all known` : null;
  }

  /** The library module that was handed the token, or whose own decorator or base class marks it. */
  private libraryGiven({ value, key }: Token): LibraryValue | undefined {
    if (this.registry.byToken.has(key)) return undefined;
    const marks =
      value.kind === 'class' ? [lineageOf(value).root, ...ownDecoratorsOf(value).map(({ decorator }) => decorator)] : [];
    const families = marks.flatMap((mark) => (mark?.kind === 'library' ? familyOf(mark.package) : []));
    return this.libraries.find(
      (library) => families.includes(familyOf(library.package)) || mentionedIn(library).some((mention) => isSame(mention, value)),
    );
  }

  private libraryDoubt({ value, key }: Token): string | null {
    const isOwn = this.registry.byToken.has(key);
    const loaded = new Set(this.registry.modules.map(({ definition }) => definition.moduleClass));
    const suggests = (mention: Value): boolean =>
      isSame(mention, value) ||
      (mention.kind === 'class' && isModuleClass(mention) && !loaded.has(mention)) ||
      (mention.kind === 'unknown' && !isOwn);
    // A library can register any text, and subclasses of its own classes, without being told of them here.
    const isOpenToAll =
      !isOwn && (value.kind === 'class' ? lineageOf(value).root !== null : value.kind !== 'symbol' || value.registered);
    const library = this.libraries.find((each) => isOpenToAll || mentionedIn(each).some(suggests));
    return library ? `a library's module, such as that of ${library.package}, may supply it` : null;
  }

  private advice({ key, name }: Token, module: LoadedModule, ownOnly: boolean): string {
    const here = module.definition.name;
    const ownersIn = ({ byToken }: Registry): LoadedModule[] =>
      (byToken.get(key) ?? []).filter(({ collection }) => collection === 'providers').map((each) => each.module);
    const inApplication = ownersIn(this.registry);
    const owners =
      inApplication.length > 0 || ownOnly
        ? inApplication
        : this.everywhere.flatMap(ownersIn).filter((each) => exportsToken(each, key));
    const namesOf = (modules: LoadedModule[]): string => listed([...new Set(modules.map(({ definition }) => definition.name))]);
    const exporting = owners.filter((owner) => exportsToken(owner, key));
    const [owner] =
      exporting.length > 0 ? exporting : [...owners.filter((each) => this.visibility.sightOf(module).has(each)), ...owners];
    if (!owner)
      return `no module of this application provides it. Add ${name} to the providers of ${here}, or import a module that exports it`;
    const there = owner.definition.name;
    if (ownOnly) return `it is provided by ${namesOf(owners)}, and the call looks only in ${here}. Pass { strict: false }`;
    if (exporting.length > 0) return `${here} does not import ${there}, which exports it. Add ${there} to the imports of ${here}`;
    const alsoImport =
      this.visibility.sightOf(module).has(owner) || owner.definition.metadata.global
        ? ''
        : `, and ${there} to the imports of ${here}`;
    return `${there} provides it but does not export it. Add ${name} to the exports of ${there}${alsoImport}`;
  }
}
