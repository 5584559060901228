import { memoized } from '../../model/collections';
import { classNameOf } from '../../typescript/evaluate/lineage';
import { Slot, type ClassValue, type LibraryValue, type ObjectValue, type Value } from '../../typescript/evaluate/values';
import { fingerprintOf } from '../../typescript/fingerprint';
import { libraryMetadataOf, libraryModuleName } from './library-modules';
import { dynamicMetadataOf, emptyMetadata, staticMetadataOf, type ModuleMetadata } from './module-metadata';

/** What one entry of `imports` brings in: a module class, a dynamic module, or a library's module. */
export interface ModuleDefinition {
  value: Value;
  name: string;
  /** The same for every copy of the module. */
  id: string;
  moduleClass: ClassValue | null;
  library: LibraryValue | null;
  dynamic: boolean;
  /** Equal for two dynamic modules of one class that were given equal options. */
  options: () => string;
  metadata: ModuleMetadata;
}

function merged(a: ModuleMetadata, b: ModuleMetadata): ModuleMetadata {
  return {
    imports: [...a.imports, ...b.imports],
    providers: [...a.providers, ...b.providers],
    controllers: [...a.controllers, ...b.controllers],
    exports: [...a.exports, ...b.exports],
    global: a.global || b.global,
    open: new Set([...a.open, ...b.open]),
    gaps: [...a.gaps, ...b.gaps],
  };
}

function dynamicDefinition(object: ObjectValue): ModuleDefinition {
  const slot = new Slot(object.site, object);
  const module = object.properties.get('module')?.value;
  const base = module?.kind === 'class' || module?.kind === 'library' ? definitionOf(module) : null;
  const name = base?.name ?? 'a dynamic module';
  const inherited = base?.metadata ?? { ...emptyMetadata(), open: new Set(['imports', 'providers', 'exports'] as const) };
  const metadata = merged(inherited, dynamicMetadataOf(slot, name));
  let fingerprint: string | undefined;
  const options = (): string => (fingerprint ??= fingerprintOf(slot));
  return {
    value: object,
    name,
    id: base?.id ?? name,
    moduleClass: base?.moduleClass ?? null,
    library: base?.library ?? null,
    dynamic: true,
    options,
    metadata,
  };
}

/** Takes what `isModuleLike` accepts. */
export const definitionOf = memoized((value: Value): ModuleDefinition => {
  const options = (): string => '';
  if (value.kind === 'object') return dynamicDefinition(value);
  if (value.kind === 'class') {
    const name = classNameOf(value);
    return {
      value,
      name,
      id: `${value.env.module.file.path}#${name}`,
      moduleClass: value,
      library: null,
      dynamic: false,
      options,
      metadata: staticMetadataOf(value),
    };
  }
  if (value.kind !== 'library') throw new TypeError(`A value of kind ${value.kind} is no module.`);
  const name = libraryModuleName(value);
  return {
    value,
    name,
    id: `${value.package}#${name}`,
    moduleClass: null,
    library: value,
    dynamic: value.args !== null,
    options,
    metadata: libraryMetadataOf(value),
  };
});
