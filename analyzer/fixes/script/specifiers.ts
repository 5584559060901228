// How one script names a class of another.
import { posix } from 'node:path';
import type { SourceFile } from '../../project/source-file';
import { resolverOf } from '../../typescript/resolve/kept-resolver';
import type { Case } from '../case';
import { imported } from '../text/imports';
import type { Syntax } from '../text/syntax';
import { SCRIPT } from './objects';

export const specifiersIn = ({ text }: SourceFile): string[] =>
  [...text.matchAll(/\bfrom\s*['"]([^'"]+)['"]/g)].map(([, specifier = '']) => specifier);

/** With an alias if the project imports that file by one, and with an extension if `from` writes them. */
function specifierOf(at: Case, target: Syntax, from: SourceFile): string {
  const { path } = target.file;
  const resolver = resolverOf(at.project);
  const leadsThere = (specifier: string): boolean => {
    const found = resolver.resolve(specifier, from.path);
    return found.kind === 'file' && found.path === path;
  };
  const relative = posix.relative(posix.dirname(from.path), path);
  const own = specifiersIn(from);
  const families = new Set(own.map((each) => each.split('/')[0]));
  const known = relative.includes('/') ? at.filesNaming(target.name, SCRIPT).flatMap(specifiersIn) : [];
  const alias = known.find((each) => !each.startsWith('.') && families.has(each.split('/')[0]) && leadsThere(each));
  const models = [...own, ...specifiersIn(target.file)].filter((each) => each.startsWith('.'));
  const written = /\.[cm]?([jt])s$/.exec(models[0] ?? '')?.[1];
  const ending = relative.replace(/\.([cm]?)[jt]sx?$/, written ? `.$1${written}s` : '');
  return alias ?? (ending.startsWith('../') ? ending : `./${ending}`);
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
