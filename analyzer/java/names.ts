// What a name means where it is written: Java's rules for nested, imported and package classes.
import { entryOf, groupBy, memoized } from '../model/collections';
import type { JavaClass, JavaFile } from './java-file';

export interface Meaning {
  /** The simple name. */
  name: string;
  /** Null for a library's class that an import on demand, or none, brings in. */
  qualified: string | null;
  /** Null for a class that is not in the project's source. */
  declaration: JavaClass | null;
}

const lastOf = (dotted: string): string => dotted.slice(dotted.lastIndexOf('.') + 1);

export const importsOf = memoized(({ facts }: JavaFile) => {
  const all = [...facts.staticImports, ...facts.imports];
  return {
    single: new Map(all.map((name) => [lastOf(name), name])),
    onDemand: all.filter((name) => name.endsWith('.*')).map((name) => name.slice(0, -2)),
  };
});

export function meaningOf(declaration: JavaClass): Meaning {
  return { name: declaration.name, qualified: declaration.qualified, declaration };
}

/** Most files import the same few names. */
const seenFrom = memoized<JavaFile['codebase'], (module: JavaFile['module']) => Map<string, JavaClass | null>>(() =>
  memoized(() => new Map()),
);

export function qualifiedMeaning(qualified: string, { codebase, module }: Pick<JavaFile, 'codebase' | 'module'>): Meaning {
  const declaration = entryOf(seenFrom(codebase)(module), qualified, () => codebase.classNamed(qualified, module));
  const dotted = qualified.replaceAll('$', '.');
  return declaration ? meaningOf(declaration) : { name: lastOf(dotted), qualified: dotted, declaration: null };
}

const inFile = memoized<JavaFile, Map<string, Meaning>>(() => new Map());

function fileMeaning(name: string, file: JavaFile): Meaning {
  return entryOf(inFile(file), name, () => {
    const { single, onDemand } = importsOf(file);
    const imported = single.get(name);
    if (imported !== undefined) return qualifiedMeaning(imported, file);
    let found = file.classNamed(name) ?? file.codebase.topLevel(file.package, name, file.module);
    for (const prefix of onDemand) found ??= file.codebase.classNamed(`${prefix}.${name}`, file.module);
    return found ? meaningOf(found) : { name, qualified: null, declaration: null };
  });
}

/** A class's own supertypes are named from the scope around it. */
export const parentsOf = memoized((child: JavaClass): JavaClass[] => {
  if (RESOLVING.has(child)) return [];
  RESOLVING.add(child);
  const { superclass, interfaces } = child.facts;
  const written = superclass ? [superclass, ...interfaces] : interfaces;
  return written.flatMap(({ name }) => resolveName(name, child.outer, child.file).declaration ?? []);
});
/** Code that does not compile may have a class extend its own member. */
const RESOLVING = new WeakSet<JavaClass>();

/** The class and all of the project's that it extends or implements, nearest first. */
export const ancestorsOf = memoized((child: JavaClass): JavaClass[] => {
  const reached = new Set([child]);
  for (const each of reached) if (isWithinLimit(child, reached.size)) for (const parent of parentsOf(each)) reached.add(parent);
  return [...reached];
});

const MOST_SUPERTYPES = 100;

/** Whether to look for more of a class's supertypes or meta-annotations after `found` of them. If not, the class's file gets a gap. */
export function isWithinLimit({ file, facts }: JavaClass, found: number, most = MOST_SUPERTYPES, kind = 'supertypes'): boolean {
  if (found <= most) return true;
  file.fault ??= { pos: facts.span.pos, cause: `has a class with more than ${most} ${kind} here` };
  return false;
}

const memberClassesOf = memoized((owner: JavaClass) =>
  groupBy(
    ancestorsOf(owner).flatMap(({ classes }) => classes),
    ({ name }) => name,
  ),
);
const memberClass = (owner: JavaClass, name: string): JavaClass | undefined => memberClassesOf(owner).get(name)?.[0];

export function resolveName(dotted: string, scope: JavaClass | null, file: JavaFile): Meaning {
  const [first = '', ...rest] = dotted.split('.');
  let found: JavaClass | null | undefined;
  for (let at = scope; at && !found; at = at.outer) found = at.name === first ? at : memberClass(at, first);
  const head = found ? meaningOf(found) : fileMeaning(first, file);
  if (rest.length === 0) return head;
  if (!head.declaration) return qualifiedMeaning([head.qualified ?? first, ...rest].join('.'), file);
  const nested = rest.reduce<JavaClass | undefined>((outer, name) => outer && memberClass(outer, name), head.declaration);
  return nested ? meaningOf(nested) : { name: lastOf(dotted), qualified: [head.qualified, ...rest].join('.'), declaration: null };
}
