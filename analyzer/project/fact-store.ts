import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import { entryOf } from '../model/collections';
import type { FactCache } from './fact-cache';
import type { SourceFile } from './source-file';

/** Each file's facts, extracted once for each content. */
export class FactStore {
  /** How many files it has had to extract or to fetch from the cache. */
  count = 0;
  onWork: (() => void) | undefined;
  private readonly known = new WeakMap<SourceFile, unknown>();

  constructor(private readonly cache: FactCache | null = null) {}

  of<Facts>(file: SourceFile, extract: (path: string, text: string) => Facts): Facts {
    return entryOf(this.known, file, () => {
      this.count += 1;
      this.onWork?.();
      if (!this.cache) return extract(file.path, file.text);
      const key = createHash('sha1').update(extname(file.path)).update(file.text).digest('base64');
      return this.cache.entry(key, () => extract(file.path, file.text));
    }) as Facts;
  }

  save(): void {
    this.cache?.save();
  }
}
