// Which files import which, read from their text so that none has to be parsed for it.
import { entryOf, memoized } from '../../model/collections';
import type { Resolver } from '../resolve/resolver';
import type { Script } from '../script';

const IMPORT =
  /(?:^|;)[ \t]*(?:import|export)\b(?! type\b)(?:(?:(?!^[ \t]*(?:im|ex)port\s)[\w\s$*,{}\u00aa-\uffff])*?\bfrom)?\s*['"]([^'"\n]+)['"]|[;}][ \t]*(?:from|import)\s*['"]([^'"\n]+)['"]|\b(?:require|import)\(\s*['"]([^'"\n]+)['"]/gm;

interface Imported {
  path: string;
  /** It runs before the importing file does, unlike one behind `require` or `import()`. */
  first: boolean;
}

function specifiersIn(text: string): { specifier: string; first: boolean }[] {
  return Array.from(text.matchAll(IMPORT), ([, plain, inline, called]) => ({
    specifier: plain ?? inline ?? called ?? '',
    first: called === undefined,
  }));
}

const resolvedBy = memoized<Resolver, WeakMap<Script, Imported[]>>(() => new WeakMap());

export class ImportGraph {
  private readonly importers = new Map<string, string[]>();
  private readonly above = new Map<string, Set<string>>();

  constructor(
    files: Script[],
    private readonly resolver: Resolver,
  ) {
    for (const file of files)
      for (const { path } of this.importsOf(file)) entryOf(this.importers, path, () => []).push(file.path);
  }

  importsOf(file: Script): Imported[] {
    const specifiers = file.ask(specifiersIn);
    return entryOf(resolvedBy(this.resolver), file, () =>
      specifiers.flatMap(({ specifier, first }) => {
        const target = this.resolver.resolve(specifier, file.path);
        return target.kind === 'file' ? { path: target.path, first } : [];
      }),
    );
  }

  isImported(path: string): boolean {
    return this.importers.has(path);
  }

  /** Some files, and all that import one of them at whatever remove. */
  withImporters(paths: string[]): Set<string> {
    const found = new Set(paths);
    for (const path of found) for (const importer of this.importers.get(path) ?? []) found.add(importer);
    return found;
  }

  /** Whether some file loads both, so that they are seen to run in one process. */
  runTogether(first: string, second: string): boolean {
    if (first === second) return true;
    const [a, b] = [first, second].map((path) => entryOf(this.above, path, () => this.withImporters([path])));
    return [...(a ?? [])].some((path) => b?.has(path));
  }
}
