// usage: npm run bench [-- folder...]
// Measures a cold `analyze` against the parse floor, on the given folders or else on a generated project.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { buildBundles, install, root } from '../scripts/steps.mjs';
import { generateProject } from './generate.mjs';

const ROUNDS = 7;
const GENERATED_BEANS = 1000;

function measure(args) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--require', join(root, 'bench/peak-memory.cjs'), ...args], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(output[3]) / 1024 };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The two alternate, so that whatever else the machine does falls on both. */
function compare(folder) {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    floor: measure([join(root, 'bench/floor.cjs'), folder]),
    cold: measure([join(root, 'dist/cli.js'), 'analyze', folder, '--no-cache', '--format', 'json', '--fail-on', 'never']),
  }));
  const [floor, cold] = ['floor', 'cold'].map((side) => median(rounds.map((round) => round[side].seconds)));
  const peak = (side) => Math.round(Math.max(...rounds.map((round) => round[side].megabytes)));
  const rounded = (number) => Number(number.toFixed(2));
  return {
    'floor s': rounded(floor),
    'cold s': rounded(cold),
    'cold / floor': rounded(cold / floor),
    'floor MB': peak('floor'),
    'cold MB': peak('cold'),
  };
}

install('.');
buildBundles();
const scratch = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
try {
  const given = process.argv.slice(2).map((folder) => [basename(resolve(folder)), resolve(process.env.INIT_CWD ?? '.', folder)]);
  if (given.length === 0) generateProject(scratch, GENERATED_BEANS);
  const projects = given.length > 0 ? given : [[`generated, ${GENERATED_BEANS} beans`, scratch]];
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}; medians and peaks of ${ROUNDS} rounds`);
  console.table(Object.fromEntries(projects.map(([name, folder]) => [name, compare(folder)])));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
