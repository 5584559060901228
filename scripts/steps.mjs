// Steps that `npm start`, `npm test` and the benchmarks share. They run before anything is installed, so they use Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a command, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function mustRun(command, args, options = {}) {
  // On Windows npm is a batch file.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options });
  if (status === 0) return;
  console.error(`${[command, ...args].join(' ')} failed${error ? `: ${error.message}` : ''}`);
  process.exit(status ?? 1);
}

/**
 * Installs a folder's packages unless that was done for this lock file.
 * @param {string} folder relative to the project
 */
export function install(folder) {
  const cwd = join(root, folder);
  const stamp = join(cwd, 'node_modules/.installed-lock');
  const lock = createHash('sha1')
    .update(readFileSync(join(cwd, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  console.log(`Installing packages in ${folder}`);
  mustRun('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], { cwd });
  writeFileSync(stamp, lock);
}

/** Installs VS Code and Chromium unless they are there. Other systems than Linux use their own Google Chrome. */
export function installEditorRig() {
  if (process.platform === 'linux') mustRun('bash', ['test/editor/rig/install'], { stdio: ['ignore', 'ignore', 'inherit'] });
}

export function buildBundles() {
  mustRun(process.execPath, ['scripts/build.mjs']);
}

/** @returns {string} the path of the VSIX */
export function packageExtension() {
  install('scripts/vsix');
  const file = join(root, 'beanscope.vsix');
  const options = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links', '--out', file];
  mustRun(process.execPath, ['scripts/vsix/node_modules/@vscode/vsce/vsce', 'package', ...options], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return file;
}
