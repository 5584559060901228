// Measures the analyzer against its targets. docs/speed.md describes the rows and the flags.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildBundles, install } from '../scripts/steps.mjs';
import { FRAMEWORKS, generateProject, SHAPES } from './generate.mjs';
import { describeProject, ROWS } from './rows.mjs';

const CHOICES = { rows: Object.keys(ROWS), frameworks: FRAMEWORKS, shapes: SHAPES, floors: ['named', 'lean', 'all'] };
const DEFAULTS = {
  rows: CHOICES.rows.join(),
  frameworks: 'nest,spring,inversify',
  shapes: SHAPES.join(),
  floors: CHOICES.floors.join(),
  rounds: '5',
  events: '10000000',
};

function readCall() {
  const options = Object.fromEntries(Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: value }]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const read = ([name, text]) => {
    const choices = CHOICES[name];
    if (!choices && !/^[1-9]\d*$/.test(text)) throw new Error(`--${name} takes a whole number`);
    if (choices && text.split(',').some((each) => !choices.includes(each)))
      throw new Error(`--${name} takes some of ${choices.join()}`);
    return [name, choices ? text.split(',') : Number(text)];
  };
  const folders = positionals.map((folder) => resolve(process.env.INIT_CWD ?? '.', folder));
  for (const folder of folders) if (!statSync(folder).isDirectory()) throw new Error(`${folder} is no folder`);
  return { ...Object.fromEntries(Object.entries(values).map(read)), folders };
}

/** The given folders, or else a generated project of each framework. With an argument, one that is generated to order. */
function projectsOf({ folders, frameworks }, scratch) {
  const generate = ({ framework, beans = 1000 }) => {
    const folder = generateProject(join(scratch, `${framework}-${beans}`), beans, { framework });
    return describeProject(`generated ${framework}`, folder, scratch);
  };
  let all;
  return (order) => {
    if (order) return [generate(order)];
    return (all ??=
      folders.length > 0
        ? folders.map((folder) => describeProject(basename(folder), folder, scratch))
        : frameworks.map((framework) => generate({ framework })));
  };
}

function print({ measured, wall, cpu, target, holds, detail }) {
  const figure = (value) => (typeof value === 'number' ? value.toFixed(value < 0.1 ? 3 : 2) : (value ?? '')).padStart(6);
  const verdict = holds === undefined ? '' : holds ? 'holds' : 'MISSED';
  console.log(`${measured.padEnd(58)} ${figure(wall)} ${figure(cpu)}  ${target.padEnd(20)} ${verdict.padEnd(6)}  ${detail}`);
}

let call;
try {
  call = readCall();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exit(2);
}
install('.');
buildBundles();
const scratch = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}; --rounds ${call.rounds}`);
  print({ measured: 'ratio', wall: 'wall', cpu: 'CPU', target: 'target', detail: 'median time and peak memory' });
  const setting = { ...call, scratch, projects: projectsOf(call, scratch), generated: call.folders.length === 0 };
  for (const row of call.rows) {
    try {
      for (const line of ROWS[row](setting)) print(line);
    } catch (error) {
      print({ measured: row, target: '', holds: false, detail: error.message });
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
