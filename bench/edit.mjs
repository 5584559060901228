// usage: node bench/edit.mjs <folder> [edits of each kind]
// Measures from an unsaved edit to that file's lenses, through the built worker and the extension host's own client and index.
// The last line is JSON. Its `editMs` is the median of the edits that leave the wiring as it is; `kinds` has every kind.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../scripts/steps.mjs';

const METHOD =
  /^[ \t]+(?:(?:public|protected|private|async|override) )*(?!(?:if|for|while|switch|catch|constructor)\b)\w+\(.*\).* \{\r?\n/gm;
const INJECTED_FIELD = /^[ \t]+(@[iI]nject\(\w+\))\s+(?:protected|private|readonly) [^(),]*;/m;

function inMiddleMethod(text, statement) {
  const methods = [...text.matchAll(METHOD)];
  const method = methods[methods.length >> 1];
  const at = method && method.index + method[0].length;
  return method ? `${text.slice(0, at)}${statement}\n${text.slice(at)}` : text;
}

/** `at` picks the file of a bean. An edit that finds no place in it gives the text back. */
const KINDS = {
  comment: { at: 'location', edit: (text) => `// A new line moves every lens.\n${text}` },
  'method body': { at: 'location', edit: (text) => inMiddleMethod(text, 'console.log(`at ${Date.now()}`);') },
  'new injection': { at: 'location', rewires: true, edit: (text) => text.replace(INJECTED_FIELD, '$1 extra: unknown;\n$&') },
  'changed binding': { at: 'registration', rewires: true, edit: (text) => text.replace('.inSingletonScope()', '') },
};

const [given, count = '15'] = process.argv.slice(2);
if (!given) throw new Error('usage: node bench/edit.mjs <folder> [edits of each kind]');
const folder = resolve(process.env.INIT_CWD ?? '.', given);
const scratch = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
process.env.BEANSCOPE_CACHE_DIR = join(scratch, 'cache');

buildSync({
  stdin: {
    contents: "export * from './worker-client'; export * from './snapshot';",
    resolveDir: join(root, 'extension/analysis'),
  },
  bundle: true,
  platform: 'node',
  outfile: join(scratch, 'host.cjs'),
});
const { WorkerClient, Snapshot } = createRequire(import.meta.url)(join(scratch, 'host.cjs'));
const client = new WorkerClient(join(root, 'dist/worker.js'));

async function measure(file, text) {
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const unsaved = text === undefined ? [] : [[file, text]];
  const snapshot = new Snapshot(await client.analyze({ folder, changed: [], unsaved, observation: null, load: null }));
  const lenses = snapshot.report.beans
    .filter(({ location, registration }) => location?.file === file || registration?.file === file)
    .map((bean) => [snapshot.holdersOf([bean]), snapshot.findingsOn([bean])]);
  const { user, system } = process.cpuUsage(cpu);
  return { ms: performance.now() - start, cpuMs: (user + system) / 1000, report: snapshot.report, lenses };
}

/** Spread evenly over the files that the edit fits. */
function editsOf({ at, edit }, { beans }) {
  const files = new Set(beans.flatMap((bean) => (bean.external ? [] : (bean[at]?.file ?? []))));
  const edits = [...files].sort().flatMap((file) => {
    const text = readFileSync(join(folder, file), 'utf8');
    return edit(text) === text ? [] : [[file, edit(text)]];
  });
  const length = Math.min(Number(count), edits.length);
  return Array.from({ length }, (_, index) => edits[Math.floor(((index + 0.5) * edits.length) / length)]);
}

const rounded = (number) => Number(number.toFixed(1));
const median = (samples, key) => rounded(samples.map((each) => each[key]).sort((a, b) => a - b)[samples.length >> 1]);

try {
  const cold = await measure();
  const kinds = {};
  const plain = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    const samples = [];
    for (const [file, text] of editsOf(kind, cold.report)) {
      // Takes the last edit back, and at first waits for the cache to be written.
      await measure();
      const { ms, cpuMs } = await measure(file, text);
      samples.push({ ms, cpuMs });
    }
    if (samples.length === 0) continue;
    if (!kind.rewires) plain.push(...samples);
    kinds[name] = {
      edits: samples.length,
      'within 2%': samples.filter(({ ms }) => ms <= cold.ms / 50).length,
      'median ms': median(samples, 'ms'),
      'slowest ms': rounded(Math.max(...samples.map(({ ms }) => ms))),
      '% of cold': rounded((100 * median(samples, 'ms')) / cold.ms),
      '% of cold CPU': rounded((100 * median(samples, 'cpuMs')) / cold.cpuMs),
    };
  }
  if (plain.length === 0) throw new Error(`${folder} has no bean to edit.`);
  console.table(kinds);
  console.log(JSON.stringify({ coldMs: rounded(cold.ms), editMs: median(plain, 'ms'), coldCpuMs: rounded(cold.cpuMs), kinds }));
} finally {
  client.dispose();
  rmSync(scratch, { recursive: true, force: true });
}
