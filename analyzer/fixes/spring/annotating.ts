// Annotations and modifiers of Java declarations.
import { after, before, gapAt, remove, replace, type Edit } from '../text/edits';
import { imported } from '../text/imports';
import type { Syntax } from '../text/syntax';

const PACKAGES = {
  Autowired: 'beans.factory.annotation',
  Component: 'stereotype',
  Lazy: 'context.annotation',
  Lookup: 'beans.factory.annotation',
  ObjectFactory: 'beans.factory',
  ObjectProvider: 'beans.factory',
  Primary: 'context.annotation',
  Qualifier: 'beans.factory.annotation',
  ScopedProxyMode: 'context.annotation',
};

/** Code that can call a Java class. */
export const JAVA = /\.(?:java|kt|groovy)$/;

export const spring = (name: keyof typeof PACKAGES): string => imported(name, `org.springframework.${PACKAGES[name]}`);

export const qualifier = (name: string): string => `@${spring('Qualifier')}(${JSON.stringify(name)})`;

export function annotationsOf(declaration: Syntax | undefined, names?: RegExp): Syntax[] {
  const all = declaration?.ofType('modifiers')[0]?.children ?? [];
  return all.filter(({ name }) => names?.test(name.replace(/.*\./, '')) ?? true);
}

export function annotate(declaration: Syntax, annotation: string): Edit {
  const last = annotationsOf(declaration).at(-1);
  const next = {
    ...before(declaration, ''),
    pos: (last?.end ?? 0) + (/^\s*/.exec(declaration.file.text.slice(last?.end))?.[0].length ?? 0),
  };
  if (last) return after(last, gapAt(next) + annotation);
  return before(declaration, annotation + (declaration.type === 'formal_parameter' ? ' ' : gapAt(declaration)));
}

/** Null where it has no such modifier. */
export function changeModifier(declaration: Syntax | undefined, modifier: string, to = ''): Edit | null {
  const [list] = declaration?.ofType('modifiers') ?? [];
  if (!list) return null;
  const range = [...list.text.matchAll(new RegExp(`\\b${modifier}\\b`, 'g'))]
    .map(({ index }) => ({ file: list.file, pos: list.pos + index, end: list.pos + index + modifier.length }))
    .find((each) => !list.children.some((annotation) => annotation.covers(each)));
  return range ? (to ? replace(range, to) : remove(range)) : null;
}

export const hasModifier = (declaration: Syntax | undefined, modifier: string): boolean =>
  changeModifier(declaration, modifier) !== null;

/** A subclass could call none of its constructors. */
export function hasOnlyPrivateConstructors(owner: Syntax | undefined): boolean {
  const constructors = owner?.child('body')?.ofType('constructor_declaration') ?? [];
  return constructors.length > 0 && constructors.every((each) => hasModifier(each, 'private'));
}
