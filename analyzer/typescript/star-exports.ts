import { entryOf } from '../model/collections';
import { unknown, type Value } from './evaluate/values';
import { WHOLE_EXPORT } from './facts';
import type { Linker } from './linker';
import { scriptAt } from './script';
import type { SourceModule } from './source-module';

interface Closure {
  files: string[];
  libraries: string[];
  /** Some `export *` leads to a file that is not here. */
  broken: boolean;
  /** For each name, the first file whose text seems to export it. */
  likelyOwners: Map<string, string>;
}

const STAR = /\bexport\s*(?:type\s*)?\*\s*from/;
const EXPORTED =
  /\bexport\s+(?:(?:(?:abstract|async|declare)\s+)*(?:class|function\*?|const\s+enum|const|let|var|enum|interface|type|namespace|\*\s+as)\s+([^\s(<:=;{,]+)|(?:type\s*)?\{([^{}]*)\})/g;

/** A guess from the text, which the facts must confirm. It spares a search of every file for each name. */
function likelyExports(text: string): string[] {
  return [...text.matchAll(EXPORTED)].flatMap(
    ([, declared, list = '']) => declared ?? list.split(',').map((each) => each.trim().split(/\s/).at(-1) ?? ''),
  );
}

/** Finds a name behind `export *`. A barrel can lead to thousands of files, so it parses only those whose text has the name. */
export class StarExports {
  private readonly closures = new Map<SourceModule, Closure>();

  constructor(private readonly linker: Linker) {}

  private closureOf(barrel: SourceModule): Closure {
    return entryOf(this.closures, barrel, () => {
      const closure: Closure = { files: [], libraries: [], broken: false, likelyOwners: new Map() };
      const seen = new Set([barrel.file.path]);
      const barrels = [barrel];
      for (const { facts, file } of barrels) {
        for (const specifier of facts.stars) {
          const target = this.linker.resolver.resolve(specifier, file.path);
          if (target.kind === 'library') closure.libraries.push(target.name);
          else if (target.kind === 'missing') closure.broken = true;
          else if (!seen.has(target.path)) {
            seen.add(target.path);
            closure.files.push(target.path);
            for (const name of scriptAt(this.linker.project, target.path)?.ask(likelyExports) ?? [])
              entryOf(closure.likelyOwners, name, () => target.path);
            const inner = this.has(target.path, STAR) ? this.linker.module(target.path) : null;
            if (inner) barrels.push(inner);
          }
        }
      }
      return closure;
    });
  }

  private has(path: string, part: string | RegExp): boolean {
    return scriptAt(this.linker.project, path)?.has(part) ?? false;
  }

  exportOf(barrel: SourceModule, name: string): Value | undefined {
    if (name === 'default' || barrel.facts.stars.length === 0) return undefined;
    const { files, libraries, broken, likelyOwners } = this.closureOf(barrel);
    const likely = likelyOwners.get(name);
    const owner =
      (likely !== undefined && this.linker.module(likely)?.exportsItself(name) ? likely : undefined) ??
      files.find((path) => this.linker.loaded(path)?.exportsItself(name)) ??
      files.find((path) => !this.linker.loaded(path) && this.has(path, name) && this.linker.module(path)?.exportsItself(name));
    if (owner !== undefined) return this.linker.module(owner)?.exportOf(name);
    if (broken) return unknown(`${barrel.file.path} re-exports a file that is not here`);
    const candidates = libraries.map((library) => this.linker.libraryExport(library, name));
    return candidates.find(({ kind }) => kind !== 'library') ?? candidates[0];
  }

  /** Every name that a module exports, or null where some cannot be known. */
  namesOf(module: SourceModule): string[] | null {
    const { files, libraries, broken } = this.closureOf(module);
    if (broken || libraries.length > 0 || module.exportsItself(WHOLE_EXPORT)) return null;
    const inherited = files.flatMap((path) => this.linker.module(path)?.facts.exports ?? []).filter(({ as }) => as !== 'default');
    return [...new Set([...module.facts.exports, ...inherited].map(({ as }) => as))];
  }
}
