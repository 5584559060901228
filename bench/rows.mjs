// Each row of the benchmark yields its lines: what was measured, the figure, the target, and whether that holds.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { install, installEditorRig, root } from '../scripts/steps.mjs';
import { generateProject } from './generate.mjs';
import { inTurns, measure, median } from './measure.mjs';
import { measureTrace } from './trace.mjs';

const CLI = join(root, 'dist/cli.js');
/** nestjs-doctor takes minutes on more than a few hundred files. */
const MOST_BEANS_FOR_DOCTOR = 400;

const command = (name, folder, ...flags) => [CLI, name, folder, '--format', 'json', ...flags];
const analyzeCold = (folder) => measure(command('analyze', folder, '--no-cache', '--fail-on', 'never'));
const used = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;

function ratio(measured, over, under, target, holds) {
  const wall = over.seconds / under.seconds;
  return { measured, wall, cpu: over.cpu / under.cpu, target, holds: holds?.(wall), detail: `${used(over)} / ${used(under)}` };
}

/** An untimed run, which also brings the files into memory. */
function reportOf(name, folder, scratch, env) {
  const out = join(scratch, 'report.json');
  measure(command(name, folder, '--out', out, ...(env ? [] : ['--no-cache'])), { env, exitCodes: [0, 1] });
  return JSON.parse(readFileSync(out, 'utf8'));
}

/** The framework with the most beans says which floor applies. */
export function describeProject(name, folder, scratch) {
  const env = { BEANSCOPE_CACHE_DIR: mkdtempSync(join(scratch, 'cache-')) };
  const beans = reportOf('analyze', folder, scratch, env).beans.filter(({ external }) => !external);
  const counts = new Map();
  for (const { framework } of beans) counts.set(framework, (counts.get(framework) ?? 0) + 1);
  const [[framework] = []] = [...counts].sort((a, b) => b[1] - a[1]);
  return { name, folder, env, framework, beans: beans.length };
}

function* cold({ projects, rounds, floors }) {
  for (const { name, folder, framework } of projects()) {
    const language = framework === 'spring' ? 'java' : 'script';
    const extents = floors.filter((extent) => extent !== 'all' || language === 'java');
    const floorOf = (extent) => [extent, () => measure([join(root, 'bench/floor.cjs'), folder, language, extent])];
    const { own, named, lean, all } = inTurns(rounds, {
      own: () => analyzeCold(folder),
      ...Object.fromEntries(extents.map(floorOf)),
    });
    if (named) yield ratio(`cold / floor, ${name}`, own, named, '<= 1.5', (wall) => wall <= 1.5);
    if (lean) yield ratio(`cold / lean floor, ${name}`, own, lean, 'none');
    if (all) yield ratio(`cold / all Java, ${name}`, own, all, '<= 2, < 600 MB', (wall) => wall <= 2 && own.megabytes < 600);
  }
}

function* doctor({ projects, rounds, generated }) {
  install('bench/doctor');
  const script = join(root, 'bench/doctor/node_modules/nestjs-doctor/dist/cli/index.mjs');
  const given = generated
    ? []
    : projects().filter(({ framework, beans }) => framework === 'nest' && beans <= MOST_BEANS_FOR_DOCTOR);
  for (const { name, folder, beans } of given.length > 0 ? given : projects({ framework: 'nest', beans: 300 })) {
    const { own, rival } = inTurns(rounds, {
      own: () => analyzeCold(folder),
      rival: () => measure([script, folder, '--json'], { exitCodes: [0, 1] }),
    });
    const holds = (wall) => wall >= 6 && own.megabytes < rival.megabytes;
    yield ratio(`nestjs-doctor / cold, ${name} (${beans} beans)`, rival, own, '>= 6, more MB', holds);
  }
}

function* warm({ projects, rounds }) {
  for (const { name, folder, env } of projects()) {
    const { first, second } = inTurns(rounds, {
      first: () => analyzeCold(folder),
      second: () => measure(command('analyze', folder, '--fail-on', 'never'), { env }),
    });
    const line = ratio(
      `second / cold, ${name}`,
      second,
      first,
      '<= 0.35, no parser',
      (wall) => wall <= 0.35 && second.parsers.length === 0,
    );
    yield { ...line, detail: `${line.detail}; loads ${second.parsers.join(', ') || 'no parser'}` };
  }
}

function* edit({ projects, rounds }) {
  const script = join(root, 'bench/edit.mjs');
  for (const { name, folder } of existsSync(script) ? projects() : []) {
    const runs = Array.from({ length: Math.ceil(rounds / 3) }, () => {
      const { status, stdout } = spawnSync(process.execPath, [script, folder], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      if (status !== 0) throw new Error(`bench/edit.mjs ended with ${status}`);
      return JSON.parse(stdout.trim().split('\n').at(-1));
    });
    const [coldMs, editMs] = ['coldMs', 'editMs'].map((key) => median(runs.map((run) => run[key])));
    const [wall, detail] = [editMs / coldMs, `${editMs.toFixed(0)} ms / ${coldMs.toFixed(0)} ms`];
    yield { measured: `edit / cold, ${name}`, wall, target: '<= 0.02', holds: wall <= 0.02, detail };
  }
}

function* scale({ frameworks, shapes, rounds, scratch }) {
  for (const framework of frameworks)
    for (const shape of shapes) {
      const sizes = [1000, 10_000];
      const folders = sizes.map((beans) => generateProject(join(scratch, `scale-${beans}`), beans, { framework, shape }));
      // A chain is also what could overflow the stack of a dry run, so there the dry run is measured with the analysis.
      const name = shape === 'chain' ? 'simulate' : 'analyze';
      const outs = sizes.map((beans) => join(scratch, `scale-${beans}.json`));
      const [small, large] = folders.map(
        (folder, index) => () => measure(command(name, folder, '--no-cache', '--out', outs[index])),
      );
      const { few, many } = inTurns(Math.ceil(rounds / 3), { few: small, many: large });
      const { beans, gaps, instances } = JSON.parse(readFileSync(outs[1], 'utf8'));
      const built = instances ? Object.values(instances).reduce((sum, { created }) => sum + created, 0) : beans.length;
      if (Math.min(beans.length, built) < sizes[1] || gaps.length > 0)
        throw new Error(
          `${name} gave ${beans.length} beans, ${built} instances and ${gaps.length} gaps for a ${shape} of ${framework}`,
        );
      const memory = many.megabytes / few.megabytes;
      const line = ratio(
        `10,000 / 1,000 beans, ${framework}, ${shape}, ${name}`,
        many,
        few,
        '<= 11',
        (wall) => wall <= 11 && memory <= 11,
      );
      yield { ...line, detail: `${line.detail}; memory ${memory.toFixed(1)} times` };
      for (const folder of folders) rmSync(folder, { recursive: true });
    }
}

function* trace({ events, scratch }) {
  const { floor, ...readers } = measureTrace(events, mkdtempSync(join(scratch, 'trace-'))).results;
  for (const [name, reader] of Object.entries(readers))
    yield ratio(
      `${events.toLocaleString('en-US')} events / floor, ${name}`,
      reader,
      floor,
      '< 300 MB',
      () => reader.megabytes < 300,
    );
}

/** Only real VS Code can say, so this runs the test that asks it. */
function* activation() {
  const measured = 'activation without a framework';
  const target = 'no parser, no worker';
  if (process.platform !== 'linux') return yield { measured, target, detail: 'measured only on Linux' };
  installEditorRig();
  const vitest = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', 'test/editor/activation.test.mjs'];
  const { status } = spawnSync(process.execPath, vitest, { cwd: root, stdio: ['ignore', 'ignore', 'inherit'] });
  yield { measured, target, holds: status === 0, detail: 'test/editor/activation.test.mjs, in VS Code' };
}

export const ROWS = { cold, doctor, warm, edit, scale, trace, activation };
