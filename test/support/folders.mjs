import { cpSync, mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Folders with a real Nest of each major version installed. */
export const NEST = { 10: join(root, 'test/nest10'), 11: join(root, 'examples/nest'), 12: join(root, 'test/cases/nest') };

/** The test run gives TMPDIR a folder of its own, and removes it at the end. */
export function scratchFolder(name = 'project') {
  const folder = join(realpathSync(mkdtempSync(join(tmpdir(), 'beanscope-test-'))), name);
  mkdirSync(folder);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

export function linkPackages(folder, from) {
  symlinkSync(join(from, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** A copy of the example that a test may edit. */
export function copyOfExample() {
  const folder = scratchFolder('bookshop');
  cpSync(NEST[11], folder, { recursive: true, filter: (path) => !/node_modules$|dist$/.test(path) });
  return linkPackages(folder, NEST[11]);
}

export function resultFile(name) {
  mkdirSync(join(root, 'test/results'), { recursive: true });
  return join(root, 'test/results', name);
}
