// `npm test [-- [--all] filter...]`: installs what the tests need, builds, and runs them. Its last line has the totals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundles, packageExtension, root } from './steps.mjs';

const filters = process.argv.slice(2).filter((argument) => argument !== '--all');
if (process.argv.length > 2) process.env.BEANSCOPE_ALL_TESTS = '1';

/**
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {Promise<boolean>} whether it succeeded
 */
async function succeeds(command, args, env = {}) {
  const [code] = await once(spawn(command, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } }), 'exit');
  return code === 0;
}

/** Installing mostly waits for the network, so it is done three folders at a time, beside the editor rig. */
async function installAll() {
  const below = ['examples', 'test', 'test/cases'].flatMap((folder) =>
    readdirSync(join(root, folder)).map((name) => `${folder}/${name}`),
  );
  const folders = ['.', 'scripts/vsix', ...below].filter((folder) => existsSync(join(root, folder, 'package-lock.json')));
  const jobs = [0, 1, 2].map((share) =>
    succeeds(process.execPath, ['scripts/install.mjs', ...folders.filter((_, index) => index % 3 === share)]),
  );
  if (process.platform === 'linux') jobs.push(succeeds('bash', ['test/editor/rig/install']));
  else console.warn('The editor rig is for Linux, so the tests of the installed VSIX and those on Node 24 will be skipped.');
  if ((await Promise.all(jobs)).includes(false)) process.exit(1);
}

/** @param {string} lane one of the two in vitest.config.mjs */
async function runLane(lane) {
  const file = join(root, `test/results/${lane}.json`);
  rmSync(file, { force: true });
  const options = ['--reporter=default', '--reporter=json', `--outputFile.json=${file}`, '--passWithNoTests'];
  const isGreen = await succeeds(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...options, ...filters], {
    TEST_LANE: lane,
  });
  /** @type {{ numPassedTests?: number, numFailedTests?: number, numPendingTests?: number }} */
  const {
    numPassedTests = 0,
    numFailedTests = 0,
    numPendingTests = 0,
  } = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  // A suite that fails while it is set up has no failed test to count.
  return { passed: numPassedTests, failed: isGreen ? numFailedTests : Math.max(numFailedTests, 1), skipped: numPendingTests };
}

await installAll();
process.env.BEANSCOPE_REQUIRE_JDK = '1';
buildBundles();
packageExtension();

const lanes = await Promise.all(['serial', 'free'].map(runLane));
/** @param {'passed' | 'failed' | 'skipped'} outcome */
const total = (outcome) => lanes.reduce((sum, lane) => sum + lane[outcome], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed${total('skipped') > 0 ? `, ${total('skipped')} skipped` : ''}`);
process.exitCode = total('failed') === 0 && total('passed') > 0 ? 0 : 1;
