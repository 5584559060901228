// How one script names a class of another.
import { posix } from 'node:path';
import type { SourceFile } from '../../project/source-file';
import { resolverOf } from '../../typescript/resolve/kept-resolver';
import type { Case } from '../case';
import { imported } from '../text/imports';
import type { Syntax } from '../text/syntax';

export const specifiersIn = ({ text }: SourceFile): string[] =>
  [...text.matchAll(/\bfrom\s*['"]([^'"]+)['"]/g)].map(([, specifier = '']) => specifier);

/** With an alias if `from` uses one that leads there, and with an extension if `from` writes them. */
function specifierOf(at: Case, target: Syntax, from: SourceFile): string {
  const { path } = target.file;
  const resolver = resolverOf(at.project);
  const leadsThere = (specifier: string): boolean => {
    const found = resolver.resolve(specifier, from.path);
    return found.kind === 'file' && found.path === path;
  };
  const relative = posix.relative(posix.dirname(from.path), path);
  const own = specifiersIn(from);
  const tails = path
    .replace(/\.\w+$/, '')
    .split('/')
    .map((_, index, parts) => parts.slice(index).join('/'));
  const heads = own.flatMap((each) =>
    each.startsWith('.') ? [] : [1, 2].map((count) => each.split('/').slice(0, count).join('/')),
  );
  const aliases = relative.includes('/') ? [...new Set(heads)].flatMap((head) => tails.map((tail) => `${head}/${tail}`)) : [];
  const alias = aliases.find(leadsThere);
  const models = [...own, ...specifiersIn(target.file)].filter((each) => each.startsWith('.'));
  const written = /\.[cm]?([jt])s$/.exec(models[0] ?? '')?.[1];
  const ending = posix.extname(path).replace(/\.([cm]?)[jt]sx?$/, written ? `.$1${written}s` : '');
  return (alias ?? relative.replace(/\.\w+$/, '').replace(/^(?!\.\.\/)/, './')) + ending;
}

/** The name of a class, to be written at `place`. Null where it cannot be had there. */
export function referenceTo(at: Case, target: Syntax, place: Syntax): string | null {
  if (target.file === place.file) return target.end <= place.pos ? target.name : null;
  const isExported = target.ofType('ExportKeyword').length > 0 && target.ofType('DefaultKeyword').length === 0;
  return isExported ? imported(target.name, specifierOf(at, target, place.file)) : null;
}

/** Whether loading one file loads another, so that an import the other way would close a cycle. */
export function loads(at: Case, first: SourceFile, sought: SourceFile): boolean {
  const resolver = resolverOf(at.project);
  const reached = new Set([first]);
  for (const file of reached)
    for (const specifier of specifiersIn(file)) {
      const found = resolver.resolve(specifier, file.path);
      const next = found.kind === 'file' ? at.project.file(found.path) : null;
      if (next) reached.add(next);
    }
  return first !== sought && reached.has(sought);
}
