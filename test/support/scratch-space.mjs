// Gives a test run its own temporary and cache folders, so that it leaves nothing behind and reads nothing older.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'bs-'));
  Object.assign(process.env, { TMPDIR: folder, TEMP: folder, BEANSCOPE_CACHE_DIR: join(folder, 'cache') });
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
