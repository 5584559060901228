import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { entryOf } from '../../analyzer/model/collections';
import { startOfFile, type Location } from '../../analyzer/model/location';

export function isLibraryFile(file: string | null): boolean {
  return file !== null && /(?:^|\/)(?:node_modules|\.yarn)\//.test(file);
}

/** Leads from a file that a probe saw loaded back to the source that it was compiled from. */
export class ObservedSources {
  private readonly sources = new Map<string, string>();

  constructor(private readonly root: string) {}

  private read(file: string): string {
    try {
      return readFileSync(resolve(this.root, file), 'utf8');
    } catch {
      return '';
    }
  }

  /** The file itself unless a source map names exactly one source. */
  sourceOf(file: string): string {
    return entryOf(this.sources, file, () => {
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

  /** The name of the class in its source, or else the start of that file. */
  locate(loaded: string, className: string | null): Location {
    const file = this.sourceOf(loaded);
    const lines = className && !isLibraryFile(file) ? this.read(file).split('\n') : [];
    for (const [index, text] of lines.entries()) {
      const found = /\bclass\s+([\p{ID_Continue}$]+)/u.exec(text);
      if (found?.[1] !== className) continue;
      const endColumn = found.index + found[0].length + 1;
      return { file, line: index + 1, column: endColumn - className.length, endLine: index + 1, endColumn };
    }
    return startOfFile(file);
  }
}
