import { readFileSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { entryOf, groupBy } from '../../analyzer/model/collections';
import { startOfFile, type Location } from '../../analyzer/model/location';
import { decode } from '../../analyzer/project/encodings';

export function isLibraryFile(file: string | null): boolean {
  return file !== null && /(?:^|\/)(?:node_modules|\.yarn)\//.test(file);
}

/** A JVM knows a class's file only from its package down, as in `com/acme/Cart.java`. */
export function isPackagePath(file: string): boolean {
  return /\.(?:java|kt|groovy|scala)$/.test(file);
}

export function liesAt(file: string, packagePath: string): boolean {
  return `/${file}`.endsWith(`/${packagePath}`);
}

/** A trace may name any path, and a bundle with its map may be larger than any source. */
const LARGEST_FILE = 32 * 1024 * 1024;

/** Leads from a file that a probe saw loaded back to the source that it was compiled from. */
export class ObservedSources {
  private readonly sources = new Map<string, string>();

  private readonly byName: Map<string, string[]>;

  /** `files` are those of the project, as far as they are known. */
  constructor(
    private readonly root: string,
    files: string[] = [],
  ) {
    this.byName = groupBy(new Set(files.filter(isPackagePath)), (file) => posix.basename(file));
  }

  private find(packagePath: string): string | undefined {
    return this.byName.get(posix.basename(packagePath))?.find((file) => liesAt(file, packagePath));
  }

  /** Whether another package has a class of that name too. */
  hasNamesake(file: string): boolean {
    return (this.byName.get(posix.basename(file)) ?? []).some((other) => !liesAt(other, file));
  }

  has(packagePath: string): boolean {
    return this.find(packagePath) !== undefined;
  }

  private read(file: string): string {
    try {
      const path = resolve(this.root, file);
      const stats = statSync(path);
      return (stats.isFile() && stats.size <= LARGEST_FILE ? decode(readFileSync(path)) : null) ?? '';
    } catch {
      return '';
    }
  }

  /** The file itself, unless a source map names exactly one source or a source root has it. */
  sourceOf(file: string): string {
    return entryOf(this.sources, file, () => {
      if (isPackagePath(file)) return this.find(file) ?? file;
      if (!file.endsWith('js') || isLibraryFile(file)) return file;
      const inline = /sourceMappingURL=data:[^,]*base64,(\S+)/.exec(this.read(file))?.[1];
      try {
        const map = JSON.parse(inline ? Buffer.from(inline, 'base64').toString() : this.read(`${file}.map`)) as {
          sources: string[];
          sourceRoot?: string;
        };
        const [only, second] = map.sources;
        return only && !second && !posix.isAbsolute(only) ? posix.join(posix.dirname(file), map.sourceRoot ?? '', only) : file;
      } catch {
        return file;
      }
    });
  }

  /** The name of the class in its source, or else the start of that file. Null for a JVM's class or resource that has no file here. */
  locate(loaded: string, className: string | null): Location | null {
    if (isPackagePath(loaded) ? !this.has(loaded) : loaded.endsWith('.xml') && !this.read(loaded)) return null;
    const file = this.sourceOf(loaded);
    const lines = className && !isLibraryFile(file) ? this.read(file).split(/\r\n?|\n/) : [];
    for (const [index, text] of lines.entries()) {
      const found = /\b(?:class|record|interface)\s+([\p{ID_Continue}$]+)/u.exec(text);
      if (found?.[1] !== className) continue;
      const endColumn = found.index + found[0].length + 1;
      return { file, line: index + 1, column: endColumn - className.length, endLine: index + 1, endColumn };
    }
    return startOfFile(file);
  }
}
