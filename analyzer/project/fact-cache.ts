import type { CacheFolder } from './cache-folder';

/** One project's facts on disk, a line for each source file by the hash of its content. It serves one analysis. */
export class FactCache {
  private stored: Map<string, string> | undefined;
  /** New facts become text only when they are saved, for which nobody waits. */
  private readonly used = new Map<string, () => string>();
  private changed = false;
  private open = true;

  /** `build` tells apart versions of the extractor. */
  constructor(
    private readonly folder: CacheFolder,
    private readonly root: string,
    private readonly build: string,
  ) {}

  private load(): Map<string, string> {
    const lines = this.folder.read(this.root, 'facts', this.build)?.split('\n') ?? [];
    return new Map(lines.map((line) => [line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' ') + 1)]));
  }

  entry(key: string, extract: () => unknown): unknown {
    if (!this.open) return extract();
    const stored = (this.stored ??= this.load()).get(key);
    const facts: unknown = stored === undefined ? extract() : JSON.parse(stored);
    this.used.set(key, () => stored ?? JSON.stringify(facts));
    this.changed ||= stored === undefined;
    return facts;
  }

  /** Writes the entries that were used, and lets go of them all. Later entries are extracted and not kept. */
  save(): void {
    if (this.changed)
      this.folder.write(this.root, 'facts', this.build, () => [...this.used].map(([key, text]) => `${key} ${text()}`).join('\n'));
    this.changed = this.open = false;
    this.stored = undefined;
    this.used.clear();
  }
}
