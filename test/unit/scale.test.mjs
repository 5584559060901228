import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeWithPlans, prepare } from '../../analyzer/analyze';
import { FRAMEWORKS } from '../../analyzer/frameworks';
import { openProject } from '../../analyzer/open-project';
import { generateProject } from '../../bench/generate.mjs';
import { FrameworkUse, NO_BEANS } from '../../extension/analysis/framework-use';
import { withPrediction } from '../../runtime/simulate/prediction';
import { CLI, start } from '../support/cli.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';

const IDS = FRAMEWORKS.map(({ info }) => info.id);
const needsAnalysis = (use, folder, more) =>
  use.needsAnalysis({ folder, changed: [], unsaved: [], observation: null, load: null, ...more });

test.each(IDS)('a dry run builds each bean of a %s chain once, though recursion would overflow', async (framework) => {
  const project = openProject(generateProject(scratchFolder(), 900, { framework, shape: 'chain' }), { cache: false });
  await prepare(project);
  const { report, plans } = analyzeWithPlans(project);
  const { prediction } = await withPrediction(report, plans(), { requests: 1, sessions: 1 }, { timeline: false });
  expect([report.gaps, report.findings, prediction.caveats]).toEqual([[], [], []]);
  const services = report.beans.filter(({ className }) => className?.startsWith('Service'));
  expect(services.map(({ id }) => prediction.instances[id].created)).toEqual(Array(900).fill(1));
});

test.each(IDS)('the editor sees a use of %s without any manifest', async (framework) => {
  expect(await needsAnalysis(new FrameworkUse(), generateProject(scratchFolder(), 1, { framework }))).toBe(true);
});

test('without a framework, the editor says what an analysis would', () => {
  const { report } = analyzeWithPlans(openProject(scratchFolder(), { cache: false }));
  expect(NO_BEANS).toEqual({ ...report, frameworks: report.frameworks.map(({ id, title }) => ({ id, title, scopes: {} })) });
});

test.each([
  ['a library that is exported again', 'a.ts', "import { Container } from '@acme/core/shared/inversify';"],
  ['decorators from a barrel', 'libs/deep/a.ts', "import { Module } from '@acme/kit';\n@Module({}) class A {}"],
  ['UTF-16', 'a.ts', Buffer.from("\ufeffimport 'awilix';", 'utf16le')],
  ['XML alone', 'beans.xml', '<beans xmlns="http://www.springframework.org/schema/beans"/>'],
  ['a feature named like build output', 'src/build/a.js', "require('tsyringe');"],
  ['a configuration', 'beanscope.config.json', '{}'],
])('the editor sees %s, at the start and when its folder arrives later', async (_, path, content) => {
  const folder = writeFiles(scratchFolder(), {
    'package.json': {},
    'node_modules/inversify/index.js': "require('inversify');",
    'dist/main.js': "require('inversify');",
    'README.md': 'Not built with inversify.',
  });
  const use = new FrameworkUse();
  expect(await needsAnalysis(use, folder)).toBe(false);
  writeFiles(folder, { [path]: content });
  expect(await needsAnalysis(use, folder, { changed: ['gone.ts', path.split('/')[0]] })).toBe(true);
  expect(await needsAnalysis(new FrameworkUse(), folder)).toBe(true);
});

/** The clock is the test's own: it moves by `step` each time that it is read. */
async function progressOf({ isTerminal, step }) {
  const folder = writeFiles(generateProject(scratchFolder(), 30), {
    '.clock.cjs': `let now = 0; performance.now = () => (now += ${step}); process.stderr.isTTY = ${isTerminal};`,
  });
  const out = join(folder, '.report.json');
  const args = ['--require', join(folder, '.clock.cjs'), CLI, 'analyze', folder, '--no-cache', '--format', 'json', '--out', out];
  const { stderr } = await start(process.execPath, args, { env: { TERM: 'xterm' } }).finished;
  expect(JSON.parse(readFileSync(out, 'utf8')).beans).toHaveLength(30);
  return stderr.split('\r\x1b[K');
}

test('long work shows its progress on a terminal, and takes the line away', async () => {
  const lines = await progressOf({ isTerminal: true, step: 100 });
  expect(lines[1]).toMatch(/^Analysing: \d+ files? read, \d+ parsed \(1 s\)$/);
  expect(lines.at(-2)).toMatch(/^Analysing: 3\d files read, [1-9]\d* parsed/);
  expect(lines.at(-1)).toBe('');
  expect(await progressOf({ isTerminal: false, step: 100 })).toEqual(['']);
  expect(await progressOf({ isTerminal: true, step: 0 })).toEqual(['']);
});
