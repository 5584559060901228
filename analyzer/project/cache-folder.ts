import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const MOST_BYTES = 256 * 1024 * 1024;
const MOST_ENTRIES = 200;
/** No write takes this long, so an older draft is that of a process that was killed. */
const ABANDONED_AFTER_MS = 10 * 60 * 1000;
/** The user may have named a folder that holds other things too. */
const OWN_NAME = /^[\da-f]{40}\.(?:facts|report)(\.[\da-f-]{36})?$/;

export const digest = (content: string | Buffer): string => createHash('sha1').update(content).digest('hex');

/**
 * Entries that processes share without a lock. Each is one file: a header, with the version of its writer and a checksum,
 * and then a text. An entry that is stale, damaged or unwritable costs only time.
 */
export class CacheFolder {
  constructor(
    private readonly folder: string,
    private readonly mostBytes = MOST_BYTES,
  ) {}

  read(key: string, kind: 'facts' | 'report', version: string): string | null {
    const file = join(this.folder, `${digest(key)}.${kind}`);
    let text: string | null = null;
    try {
      const bytes = readFileSync(file);
      const headerEnd = bytes.indexOf('\n');
      const body = bytes.subarray(headerEnd + 1);
      if (bytes.toString('utf8', 0, headerEnd) === `${version} ${digest(body)}`) text = body.toString();
      utimesSync(file, new Date(), new Date());
    } catch {
      // Without the mark of its last use, an entry is only removed sooner.
    }
    return text;
  }

  write(key: string, kind: 'facts' | 'report', version: string, text: () => string): void {
    const file = join(this.folder, `${digest(key)}.${kind}`);
    // Renaming is atomic, so another process reads the old file or the new one, never half of one.
    const draft = `${file}.${randomUUID()}`;
    try {
      const body = Buffer.from(text());
      if (body.length > this.mostBytes / 2) return;
      // The entries quote the user's source, which others on the machine may have no right to read.
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, `${version} ${digest(body)}\n`, { mode: 0o600 });
      writeFileSync(draft, body, { flag: 'a' });
      renameSync(draft, file);
      this.trim();
    } catch {
      remove(draft);
    }
  }

  /** Keeps the entries that were used last. */
  private trim(): void {
    const entries = readdirSync(this.folder).flatMap((name) => {
      const own = OWN_NAME.exec(name);
      const stats = own && statSync(join(this.folder, name), { throwIfNoEntry: false });
      return stats ? { name, isDraft: own[1] !== undefined, size: stats.size, time: stats.mtimeMs } : [];
    });
    let bytes = 0;
    for (const [index, { name, isDraft, size, time }] of entries.sort((a, b) => b.time - a.time).entries()) {
      const isAbandoned = isDraft && time < Date.now() - ABANDONED_AFTER_MS;
      if (isAbandoned || bytes + size > this.mostBytes || index >= MOST_ENTRIES) remove(join(this.folder, name));
      else bytes += size;
    }
  }
}

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    // The next write tries again.
  }
}
