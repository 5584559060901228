import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const KEPT_PROJECTS = 20;

const digest = (text: string | Buffer): string => createHash('sha1').update(text).digest('hex');

export function cacheFolder(env: NodeJS.ProcessEnv = process.env): string {
  if (env.BEANSCOPE_CACHE_DIR) return env.BEANSCOPE_CACHE_DIR;
  if (process.platform === 'win32') return join(env.LOCALAPPDATA ?? homedir(), 'beanscope', 'cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'beanscope');
  return join(env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'beanscope');
}

/**
 * One project's facts on disk, by content hash, for one analysis. The file is a header (the build that wrote it and
 * a checksum) and then a line per source file. A cache that is stale, damaged or unwritable costs only time.
 */
export class FactCache {
  private readonly file: string;
  private readonly stored: Map<string, string>;
  private readonly used = new Map<string, string>();
  private changed = false;
  private open = true;

  /** `build` tells apart versions of the extractor. */
  constructor(
    private readonly folder: string,
    root: string,
    private readonly build: string,
  ) {
    this.file = join(folder, `${digest(root)}.facts`);
    this.stored = this.load();
  }

  private load(): Map<string, string> {
    try {
      const bytes = readFileSync(this.file);
      const headerEnd = bytes.indexOf('\n');
      const body = bytes.subarray(headerEnd + 1);
      if (bytes.toString('utf8', 0, headerEnd) !== `${this.build} ${digest(body)}`) return new Map();
      const lines = body.toString().split('\n');
      return new Map(lines.map((line) => [line.slice(0, line.indexOf(' ')), line.slice(line.indexOf(' ') + 1)]));
    } catch {
      return new Map();
    }
  }

  entry(key: string, extract: () => unknown): unknown {
    if (!this.open) return extract();
    const stored = this.stored.get(key);
    const facts: unknown = stored === undefined ? extract() : JSON.parse(stored);
    this.used.set(key, stored ?? JSON.stringify(facts));
    this.changed ||= stored === undefined;
    return facts;
  }

  /** Writes the entries that were used, and lets go of them all. Later entries are extracted and not kept. */
  save(): void {
    if (this.changed) this.write([...this.used].map(([key, facts]) => `${key} ${facts}`).join('\n'));
    this.changed = this.open = false;
    this.stored.clear();
    this.used.clear();
  }

  private write(body: string): void {
    try {
      mkdirSync(this.folder, { recursive: true });
      // Renaming is atomic, so another process reads the old file or the new one, never half of one.
      const draft = `${this.file}.${randomUUID()}`;
      writeFileSync(draft, `${this.build} ${digest(body)}\n${body}`);
      renameSync(draft, this.file);
      const files = readdirSync(this.folder)
        .filter((name) => name.includes('.facts'))
        .map((name) => join(this.folder, name));
      const newestFirst = files.map((file) => ({ file, time: statSync(file).mtimeMs })).sort((a, b) => b.time - a.time);
      for (const { file } of newestFirst.slice(KEPT_PROJECTS)) rmSync(file, { force: true });
    } catch {
      // The next analysis parses again.
    }
  }
}
