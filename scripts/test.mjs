// `npm test [-- filter...]`: installs what the tests need, builds, and runs them all. Its last line has the totals.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundles, install, mustRun, packageExtension, root } from './steps.mjs';

const RESULTS = join(root, 'test/results/tests.json');

/** @param {string} folder */
const subfolders = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
for (const folder of ['.', ...['examples', 'test', 'test/cases'].flatMap(subfolders)])
  if (existsSync(join(root, folder, 'package-lock.json'))) install(folder);
if (process.platform === 'linux') mustRun('bash', ['test/editor/rig/install']);
else console.warn('The editor rig is for Linux, so the tests of the installed VSIX and those on Node 24 will be skipped.');
process.env.BEANSCOPE_REQUIRE_JDK = '1';
buildBundles();
packageExtension();

rmSync(RESULTS, { force: true });
const args = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--reporter=default',
  '--reporter=json',
  `--outputFile.json=${RESULTS}`,
  ...process.argv.slice(2),
];
const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

/** @type {{ numPassedTests?: number, numFailedTests?: number, numPendingTests?: number }} */
const {
  numPassedTests = 0,
  numFailedTests = 0,
  numPendingTests = 0,
} = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {};
// A suite that fails while it is set up has no failed test to count.
const failed = status === 0 ? numFailedTests : Math.max(numFailedTests, 1);
console.log(`${numPassedTests} passed, ${failed} failed${numPendingTests > 0 ? `, ${numPendingTests} skipped` : ''}`);
process.exitCode = status ?? 1;
