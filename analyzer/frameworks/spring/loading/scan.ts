// Component scanning: which classes a @ComponentScan or a <context:component-scan> finds.
import type { BuildModule } from '../../../java/build-modules';
import type { JavaClass } from '../../../java/java-file';
import { ancestorsOf } from '../../../java/names';
import { fits, typeOfClass, type Type } from '../../../java/types';
import { classesIn, classMetas, enumIn, flagIn, nestedIn, textsIn, type Meta } from '../annotations';
import type { Settings } from '../settings';
import { isBuildable, isComponent, type Catalog } from './catalog';

/** A filter of the user's own, or one that cannot be read, is `null`. */
export type Filter = ((owner: JavaClass) => boolean) | null;

export interface Scan {
  packages: string[];
  useDefaults: boolean;
  include: Filter[];
  exclude: Filter[];
}

/** Boot's own, which exclude nothing that matters outside tests. */
const BOOT_FILTERS = ['TypeExcludeFilter', 'AutoConfigurationExcludeFilter'];

function matching(pattern: string): Filter {
  try {
    const regex = new RegExp(`^(?:${pattern})$`);
    return ({ binaryName }) => regex.test(binaryName);
  } catch {
    return null;
  }
}

/** `kind` is a FilterType, or XML's word for it. `type` is the class that `expression` names, if it names one. */
export function filterOf(kind: string, expression: string, type: Type | null): Filter {
  const carries = (owner: JavaClass): boolean => classMetas(owner).some(({ name }) => name.split('.').at(-1) === type?.name);
  switch (kind.toLowerCase().replace('_type', '')) {
    case 'annotation':
      return (owner) =>
        (type?.declaration?.facts.annotations.some(({ name }) => name.endsWith('Inherited')) ? ancestorsOf(owner) : [owner]).some(
          carries,
        );
    case 'assignable':
      return type && ((owner) => fits(type, typeOfClass(owner)) !== 'no');
    case 'regex':
      return matching(expression);
    case 'aspectj':
      return /^[\p{ID_Continue}.*]+$/u.test(expression)
        ? matching(
            expression.replace(/\.\.|\.|\*/g, (part) => (part === '..' ? '\\.(?:.*\\.)?' : part === '.' ? '\\.' : '[^.]*')),
          )
        : null;
    default:
      return BOOT_FILTERS.includes(type?.name ?? '') ? () => false : null;
  }
}

function filtersIn(scan: Meta, attribute: string): Filter[] {
  return nestedIn(scan, attribute).flatMap((filter) => {
    const kind = enumIn(filter, 'type') ?? 'ANNOTATION';
    return [
      ...classesIn(filter, 'value', 'classes').map((type) => filterOf(kind, '', type)),
      ...(textsIn(filter, 'pattern')?.map((pattern) => filterOf(kind, pattern, null)) ?? [null]),
    ];
  });
}

export const splitPackages = (lists: string[]): string[] => lists.flatMap((list) => list.split(/[,;\s]+/)).filter(Boolean);

/** The packages that an annotation names, or else that of the class which has it. Null where they cannot be worked out. */
export function packagesIn(meta: Meta, owner: JavaClass, settings: Settings): string[] | null {
  const texts = textsIn(meta, 'value', 'basePackages')?.map((text) => settings.filled(text) ?? text);
  const ofClasses = classesIn(meta, 'basePackageClasses').flatMap(({ declaration }) => declaration?.file.package ?? []);
  if (!texts || texts.some((text) => text.includes('${'))) return null;
  return texts.length > 0 || meta.values.has('basePackageClasses')
    ? [...splitPackages(texts), ...ofClasses]
    : [owner.file.package];
}

export function scanOf(meta: Meta, packages: string[]): Scan {
  return {
    packages,
    useDefaults: flagIn(meta, 'useDefaultFilters') ?? true,
    include: filtersIn(meta, 'includeFilters'),
    exclude: filtersIn(meta, 'excludeFilters'),
  };
}

/** A base package may have `*` for a part of a name and `**` for any number of packages. */
export function packageTest(bases: string[]): (owner: JavaClass) => boolean {
  const patterns = bases.map((base) =>
    base.replace(/\.?\*\*|\*|[^\w\u0080-\uffff]/g, (part) => (part.endsWith('**') ? '.*' : part === '*' ? '[^.]*' : `\\${part}`)),
  );
  const regex = new RegExp(`^(?:${patterns.join('|')})(?:\\.|$)`);
  return ({ file }) => bases.includes('') || (bases.length > 0 && regex.test(file.package));
}

/** Every class of some packages, also those that name no framework. */
export function everyClassIn(
  bases: string[],
  catalog: Catalog,
  module: BuildModule,
  mayHold?: (text: string) => boolean,
): JavaClass[] {
  return catalog
    .classesUnder(
      bases.map((base) => base.replace(/\.?[^.]*\*.*/, '')),
      module,
      mayHold,
    )
    .filter(packageTest(bases));
}

export function classesFoundBy(
  { packages, useDefaults, include, exclude }: Scan,
  catalog: Catalog,
  module: BuildModule,
): JavaClass[] {
  const classes =
    include.length > 0 ? everyClassIn(packages, catalog, module) : catalog.classesFor(module).filter(packageTest(packages));
  const passes = (filters: Filter[], owner: JavaClass): boolean => filters.some((filter) => filter?.(owner));
  return classes.filter(
    (owner) => ((useDefaults && isComponent(owner)) || passes(include, owner)) && isBuildable(owner) && !passes(exclude, owner),
  );
}
