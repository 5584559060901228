// `npm run bench:container`: our container beside Inversify, tsyringe and Awilix. Run `npm run build` first.
// Each contender has a process of its own, because on Node 20 AsyncLocalStorage slows every promise of the process that uses it.
import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { CONTENDERS } from './container-contenders.mjs';

const ROUNDS = 7;
const SAMPLES = 9;
const SAMPLE_MS = 15;
const WORKLOADS = { singleton: 'get a singleton', graph: 'build ten prototypes', request: 'serve a request' };

/** Results are stored here so that the optimizer cannot drop the work. */
const sink = [null];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const LOOPS = {
  singleton(work, times) {
    for (let i = 0; i < times; i++) sink[0] = work();
  },
  graph(work, times) {
    for (let i = 0; i < times; i++) sink[0] = work();
  },
  async request(work, times) {
    for (let i = 0; i < times; i++) sink[0] = await work();
  },
};

async function nanosecondsEach(loop, work) {
  const sample = async (times) => {
    const start = performance.now();
    await loop(work, times);
    return performance.now() - start;
  };
  let times = 256;
  for (const warmUntil = performance.now() + 250; performance.now() < warmUntil;)
    if ((await sample(times)) < SAMPLE_MS) times *= 2;
  const samples = [];
  while (samples.length < SAMPLES) samples.push(await sample(times));
  return (median(samples) * 1e6) / times;
}

/** A contender that did less than the others would look faster. */
async function verify({ singleton, graph, request }) {
  assert.equal(singleton(), singleton());
  const beansOf = (root) => [root, ...[root.a, root.b, root.c].flatMap((branch) => [branch, branch.left, branch.right])];
  assert.equal(new Set([...beansOf(graph()), ...beansOf(graph())]).size, 20);
  const [first, second] = [await request(), await request()];
  assert.equal(first.user, first.orders.user);
  assert.notEqual(first.user, second.user);
  assert.equal(first.orders.config, singleton());
}

async function measure(name) {
  const contender = await CONTENDERS[name]();
  await verify(contender);
  const times = {};
  for (const workload of Object.keys(WORKLOADS)) times[workload] = await nanosecondsEach(LOOPS[workload], contender[workload]);
  return times;
}

/** What a request scope on AsyncLocalStorage costs before it builds anything. */
function measureFloor() {
  const storage = new AsyncLocalStorage();
  const nothing = () => Promise.resolve(storage.getStore());
  return nanosecondsEach(LOOPS.request, () => storage.run({}, nothing));
}

function inOwnProcess(name) {
  return JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name], { encoding: 'utf8' }));
}

function compare() {
  const runs = Object.fromEntries(Object.keys(CONTENDERS).map((name) => [name, []]));
  const floors = [];
  // The contenders take turns, so that a busy moment of the machine does not fall on one of them.
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of Object.keys(runs)) runs[name].push(inOwnProcess(name));
    floors.push(inOwnProcess('floor'));
  }
  console.log(
    `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}. Median of ${ROUNDS} processes; a ratio under 1 means ours is faster.`,
  );
  for (const [workload, title] of Object.entries(WORKLOADS)) {
    const timesOf = (name) => runs[name].map((run) => run[workload]);
    console.log(`\n${title}`);
    for (const name of Object.keys(runs)) {
      const times = timesOf(name);
      const range = `(${Math.min(...times).toFixed(0)} to ${Math.max(...times).toFixed(0)})`;
      const ratio = name === 'beanscope' ? '' : `ours/theirs ${(median(timesOf('beanscope')) / median(times)).toFixed(2)}`;
      console.log(`  ${name.padEnd(26)}${median(times).toFixed(1).padStart(9)} ns ${range.padEnd(18)}${ratio}`);
    }
  }
  console.log(`  ${'AsyncLocalStorage alone'.padEnd(26)}${median(floors).toFixed(1).padStart(9)} ns`);
}

const [, , only] = process.argv;
if (only) console.log(JSON.stringify(await (only === 'floor' ? measureFloor() : measure(only))));
else compare();
