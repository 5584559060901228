// usage: node bench/trace.mjs [events]
// Measures reading one long trace against a floor that only streams the file and parses each line.
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildBundles, install, root } from '../scripts/steps.mjs';
import { measure } from './measure.mjs';

const BEANS = 500;
const REQUESTS_IN_A_TEST = 40;
const TESTS_IN_A_CONTEXT = 20;

/** Requests that each build and destroy a chain of ten beans. Returns how many instances that makes. */
function writeTrace(file, events) {
  const descriptor = openSync(file, 'w');
  let [written, lastId, created, context, test, pending] = [0, BEANS, 0, 0, 0, ''];
  const write = (event) => {
    pending += `${JSON.stringify({ ...event, t: written++ / 100 })}\n`;
    if (pending.length < 1 << 20) return;
    writeSync(descriptor, pending);
    pending = '';
  };
  write({ format: 'beanscope-trace', version: 1, pid: 1, startedAt: 0 });
  for (let id = 1; id <= BEANS; id++) {
    const names = { name: `Bean${id}`, className: `Bean${id}`, container: 'AppModule', file: `src/bean-${id}.ts` };
    write({ type: 'bean', id, framework: 'nest', madeBy: 'class', declaredScope: 'request', ...names });
  }
  for (let request = 0; written < events; request++) {
    if (request % REQUESTS_IN_A_TEST === 0)
      write({ type: 'test', id: (test = ++lastId), name: `test ${test}`, file: 'a.spec.ts' });
    if (request % (REQUESTS_IN_A_TEST * TESTS_IN_A_CONTEXT) === 0)
      write({ type: 'context', id: (context = ++lastId), framework: 'nest', name: 'AppModule', test });
    const scope = ++lastId;
    const chain = Array.from({ length: 10 }, (_, index) => ({ id: ++lastId, bean: 1 + ((request * 10 + index) % BEANS) }));
    write({ type: 'scope', id: scope, context, scope: 'request' });
    for (const { id, bean } of chain) write({ type: 'create', id, bean, context, scope, test, holds: [id - 1], ms: 0.01 });
    for (const instance of chain) write({ type: 'destroy', ...instance });
    write({ type: 'scope-end', id: scope });
    created += chain.length;
  }
  writeSync(descriptor, pending);
  closeSync(descriptor);
  return created;
}

const FLOOR = `let rest = '';
  require('node:fs').createReadStream(process.argv[1], 'utf8').on('data', (chunk) => {
    const lines = (rest + chunk).split('\\n');
    rest = lines.pop();
    for (const line of lines) JSON.parse(line);
  });`;

/** What the editor does, without VS Code around it: it keeps a timeline, and copies what it has read to its worker. */
const EDITOR = `import { openTraces } from './runtime/trace/open-traces';
  import { withObservation } from './runtime/trace/observed-report';
  openTraces([process.argv[2]], { timeline: true }).then((observation) =>
    structuredClone(withObservation({ frameworks: [], beans: [] }, structuredClone(observation), '.')));`;

export function measureTrace(events, scratch) {
  const { buildSync } = createRequire(import.meta.url)('esbuild');
  const [trace, project, out, editor] = ['trace.jsonl', 'project', 'report.json', 'editor.cjs'].map((name) =>
    join(scratch, name),
  );
  mkdirSync(project);
  buildSync({ stdin: { contents: EDITOR, resolveDir: root }, bundle: true, platform: 'node', outfile: editor });
  const created = writeTrace(trace, events);
  const results = {
    floor: measure(['-e', FLOOR, trace]),
    'beanscope report': measure([join(root, 'dist/cli.js'), 'report', trace, '--dir', project, '--format', 'json', '--out', out]),
    'with a timeline, as in the editor': measure([editor, trace]),
  };
  const counted = Object.values(JSON.parse(readFileSync(out, 'utf8')).instances).reduce((sum, each) => sum + each.created, 0);
  if (counted !== created) throw new Error(`the report has ${counted} instances, and the trace ${created}`);
  const megabytes = Math.round(statSync(trace).size / 2 ** 20);
  rmSync(trace);
  return { results, megabytes };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const events = Number(process.argv[2] ?? 10_000_000);
  install('.');
  buildBundles();
  const scratch = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
  try {
    const { results, megabytes: size } = measureTrace(events, scratch);
    console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}; ${events} events in ${size} MB`);
    const rounded = (number) => Number(number.toFixed(2));
    const rowOf = ({ seconds, cpu, megabytes }) => ({
      s: rounded(seconds),
      'CPU s': rounded(cpu),
      'CPU / floor': rounded(cpu / results.floor.cpu),
      'peak MB': Math.round(megabytes),
    });
    console.table(Object.fromEntries(Object.entries(results).map(([name, result]) => [name, rowOf(result)])));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
