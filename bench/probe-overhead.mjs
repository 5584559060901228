// usage: node bench/probe-overhead.mjs [rounds]
// Times test suites with and without the probes: those of the examples, and a dense one under each runner. Each of its 100 tests
// starts a container of all five frameworks, builds 31 instances and does nothing else.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildBundles, install, root } from '../scripts/steps.mjs';

const ROUNDS = Number(process.argv[2] ?? 11);
const TESTS_PER_FILE = 50;
const BOUND = 1.1;
const EXAMPLES = ['nest', 'inversify', 'tsyringe', 'awilix'];
const RUNNER_NAMES = ['node --test', 'Jest with ts-jest', 'Jest with SWC', 'Vitest with forks', 'Mocha'];

if (!existsSync(join(root, 'node_modules'))) install('.');
install('test/runners');
buildBundles();
const { buildSync } = await import('esbuild');
const { RUNNERS, runnerProject } = await import('../test/support/runner-projects.mjs');
const { DIALECTS, filesFor, SETUPS } = await import('../test/support/runner-suites.mjs');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'beanscope-bench-')));
const outfile = join(scratch, 'environment.mjs');
buildSync({ entryPoints: [join(root, 'runtime/launch/environment.ts')], outfile, bundle: true, platform: 'node', format: 'esm' });
const { probedEnvironment } = await import(pathToFileURL(outfile).href);
const plainEnvironment = {
  ...process.env,
  PATH: [dirname(process.execPath), join(RUNNERS, 'node_modules/.bin'), process.env.PATH].join(delimiter),
};

/** The shell's `times` has the processor time of the whole process tree on its second line. */
function measure(command, cwd, env) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('sh', ['-c', `${command} >&2 && times`], { cwd, env, encoding: 'utf8' });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} exited with ${status}:\n${stderr}`);
  const cpu = [...stdout.split('\n')[1].matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, minutes, seconds]) => sum + minutes * 60 + Number(seconds),
    0,
  );
  return { wall, cpu };
}

const median = (numbers) => Number(numbers.toSorted((a, b) => a - b)[numbers.length >> 1].toFixed(2));

function denseSuite(name) {
  const setup = SETUPS[name];
  const suite = `${DIALECTS[setup.dialect].head}\nfor (let test = 0; test < ${TESTS_PER_FILE}; test++) it('test ' + test, () => work(5));`;
  const folder = join(mkdtempSync(join(scratch, 'suite-')), 'project');
  mkdirSync(folder);
  return compare(setup.command, runnerProject(filesFor(setup, { first: suite, second: suite }), folder));
}

function example(name) {
  install(`examples/${name}`);
  return compare('npm test', join(root, 'examples', name));
}

function compare(command, folder) {
  const own = mkdtempSync(join(scratch, 'run-'));
  const [traceFolder, binFolder] = ['trace', 'bin'].map((each) => join(own, each));
  const probed = probedEnvironment(plainEnvironment, {
    preload: join(root, 'dist/probe.js'),
    root: folder,
    traceFolder,
    binFolder,
  });
  // The two alternate, so that whatever else the machine does falls on both. The first round fills the runner's cache.
  const rounds = Array.from({ length: ROUNDS + 1 }, () =>
    [plainEnvironment, probed].map((env) => measure(command, folder, env)),
  ).slice(1);
  if (readdirSync(traceFolder).length <= ROUNDS) throw new Error(`No probe attached in ${folder}.`);
  const ratio = (clock) => median(rounds.map(([without, under]) => under[clock] / without[clock]));
  return {
    'without s': median(rounds.map(([without]) => without.wall)),
    'probed s': median(rounds.map(([, under]) => under.wall)),
    ratio: ratio('wall'),
    'CPU ratio': ratio('cpu'),
    [`at most ${BOUND}`]: ratio('wall') <= BOUND,
  };
}

try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}; medians of ${ROUNDS} rounds`);
  console.table(Object.fromEntries(EXAMPLES.map((name) => [`examples/${name}`, example(name)])));
  console.table(Object.fromEntries(RUNNER_NAMES.map((name) => [`dense, ${name}`, denseSuite(name)])));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
