import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { baselineText, identifier } from '../../analyzer/config/baseline';
import { openProject } from '../../analyzer/open-project';
import { CacheFolder, digest } from '../../analyzer/project/cache-folder';
import { ReportCache } from '../../analyzer/project/report-cache';
import { generateProject } from '../../bench/generate.mjs';
import { CLI, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';

const NEST = "import { Injectable, Module, Scope } from '@nestjs/common';\n";
const service = (name, scope = 'DEFAULT') => `${NEST}@Injectable({ scope: Scope.${scope} }) export class ${name} {}`;

/** The analysed folder is `app`. It imports a file above itself, an ignored one, and one that is not there. */
function repository() {
  return writeFiles(scratchFolder(), {
    '.git/HEAD': '',
    'shared/above.ts': service('Above'),
    'app/.gitignore': 'generated/\n',
    'app/generated/ignored.ts': service('Ignored'),
    'app/src/till.ts': service('Till'),
    'app/src/plain.ts': 'export {};',
    'app/src/other.ts': `${NEST}class Other {} @Module({ providers: [Other] }) class OtherModule {}`,
    'app/src/main.ts': `${NEST}import { NestFactory } from '@nestjs/core';
      import { Above } from '../../shared/above';
      import { Ignored } from '../generated/ignored';
      import { Late } from '../generated/late';
      import { Till } from './till';
      @Injectable() class Holder { constructor(till: Till) {} }
      @Module({ providers: [Above, Ignored, Late, Till, Holder] }) class Shop {}
      class Absent {}
      @Injectable() class Needy { constructor(absent: Absent) {} }
      @Module({ providers: [Needy] }) class Broken {}
      NestFactory.create(Shop);
      NestFactory.create(Broken);`,
  });
}

function analysed(folder, cache, { build = 'one', baseline, meanwhile } = {}) {
  const project = openProject(join(folder, 'app'), { cache: false, baseline });
  const reports = new ReportCache(cache, project, build);
  const cached = reports.load();
  if (cached) return { report: cached, isCached: true, read: project.consulted().read.size };
  const report = analyze(project);
  meanwhile?.();
  reports.save(report);
  return { report, isCached: false };
}

const cold = (folder, baseline) => analyze(openProject(join(folder, 'app'), { cache: false, baseline }));
const write = (files) => (folder) => writeFiles(folder, files);

function baselineOf(folder) {
  const report = cold(folder, false);
  return baselineText(report.findings.map(identifier(report, (path) => readFileSync(join(folder, 'app', path), 'utf8'))));
}

const CHANGES = {
  'an edit that keeps the size and the time': (folder) => {
    const file = join(folder, 'app/src/till.ts');
    const { atime, mtime } = statSync(file);
    writeFileSync(file, service('Till', 'REQUEST'));
    utimesSync(file, atime, mtime);
  },
  'a file that begins to name the framework': write({
    'app/src/plain.ts': `${NEST}class A {} @Module({ providers: [A] }) class M {}`,
  }),
  'a new file': write({ 'app/lib/new.ts': `${NEST}class B {} @Module({ providers: [B] }) class N {}` }),
  'a deletion': (folder) => rmSync(join(folder, 'app/src/other.ts')),
  'a renaming': (folder) => renameSync(join(folder, 'app/src/other.ts'), join(folder, 'app/src/renamed.ts')),
  'an edit above the root': write({ 'shared/above.ts': service('Above', 'REQUEST') }),
  'an edit of an ignored file': write({ 'app/generated/ignored.ts': service('Ignored', 'REQUEST') }),
  'an ignored file that an import has waited for': write({ 'app/generated/late.ts': service('Late') }),
  'a deletion of an ignored file': (folder) => rmSync(join(folder, 'app/generated/ignored.ts')),
  'a new line in .gitignore': write({ 'app/.gitignore': 'generated/\nother.ts\n' }),
  'a configuration above the root': write({ 'beanscope.config.json': { severities: { 'missing-dependency': 'off' } } }),
  'a baseline': (folder) =>
    writeFiles(folder, { '.baseline.json': baselineOf(folder), 'app/beanscope.config.json': { baseline: '../.baseline.json' } }),
};

afterEach(() => vi.useRealTimers());

describe.each(['just written', 'written long ago'])('a cached report of files %s', (age) => {
  /** Files count as old when the clock is ahead. An edit must then come in a later tick of the file system, as it would. */
  async function prepared() {
    const [folder, cache] = [repository(), new CacheFolder(scratchFolder())];
    if (age === 'just written') return { folder, cache };
    const tick = () => statSync(join(writeFiles(folder, { tick: '.' }), 'tick')).ctimeMs;
    await expect.poll(tick, { interval: 5 }).toBeGreaterThan(tick());
    vi.setSystemTime(Date.now() + 60_000);
    return { folder, cache };
  }

  test.each(Object.keys(CHANGES))('does not outlive %s', async (name) => {
    const { folder, cache } = await prepared();
    const before = analysed(folder, cache).report;
    expect(analysed(folder, cache)).toEqual({ report: before, isCached: true, read: 0 });
    CHANGES[name](folder);
    expect(cold(folder)).not.toEqual(before);
    expect(analysed(folder, cache)).toEqual({ report: cold(folder), isCached: false });
    expect(analysed(folder, cache)).toMatchObject({ report: cold(folder), isCached: true });
  });

  test('does not outlive an edit that was made while it was being worked out', async () => {
    const { folder, cache } = await prepared();
    analysed(folder, cache, { meanwhile: () => writeFiles(folder, { 'app/src/till.ts': service('Till', 'REQUEST') }) });
    expect(analysed(folder, cache)).toEqual({ report: cold(folder), isCached: false });
  });

  test('serves neither another build nor another baseline, but does serve a file that was saved unchanged', async () => {
    const { folder, cache } = await prepared();
    const baseline = join(writeFiles(folder, { 'baseline.json': baselineOf(folder) }), 'baseline.json');
    analysed(folder, cache);
    writeFiles(folder, { 'app/src/till.ts': service('Till') });
    expect(analysed(folder, cache).isCached).toBe(true);
    expect(analysed(folder, cache, { baseline }).report.findings).toEqual([]);
    writeFileSync(baseline, baselineText([]));
    expect(analysed(folder, cache, { baseline }).report.findings).not.toEqual([]);
    expect(analysed(folder, cache, { build: 'two' }).isCached).toBe(false);
  });
});

test('the cache keeps within its bytes by dropping what was used longest ago, and leaves the files of others', () => {
  const folder = writeFiles(scratchFolder(), { 'notes.facts': 'x'.repeat(5000) });
  const cache = new CacheFolder(folder, 3500);
  const age = (name, minutes) => utimesSync(join(folder, name), ...Array(2).fill(new Date(Date.now() - minutes * 60_000)));
  for (const [index, key] of ['a', 'b', 'c'].entries()) {
    cache.write(key, 'facts', '1', () => key.repeat(1000));
    age(`${digest(key)}.facts`, 5 - index);
  }
  const abandoned = `${digest('killed')}.report.${crypto.randomUUID()}`;
  writeFiles(folder, { [abandoned]: 'half' });
  age(abandoned, 60);
  cache.read('a', 'facts', '1');
  cache.write('d', 'facts', '1', () => 'd'.repeat(1000));
  cache.write('huge', 'facts', '1', () => 'h'.repeat(4000));
  expect(readdirSync(folder).sort()).toEqual([...['a', 'c', 'd'].map((key) => `${digest(key)}.facts`), 'notes.facts'].sort());
});

describe('the command line', () => {
  const LIST_LOADED = "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));";
  const DIE_MID_WRITE = `const fs = require('node:fs');
    const { writeFileSync } = fs;
    fs.writeFileSync = (file, content, options) => {
      if (options?.flag !== 'a') return writeFileSync(file, content, options);
      writeFileSync(file, content.subarray(0, content.length >> 1), options);
      process.kill(process.pid, 'SIGKILL');
    };`;

  function run(folder, cache, { preload = '', cli = CLI, flags = [] } = {}) {
    const script = join(writeFiles(scratchFolder(), { 'preload.cjs': preload }), 'preload.cjs');
    const args = ['--require', script, cli, 'analyze', folder, '--format', 'json', ...flags];
    return start(process.execPath, args, { env: { BEANSCOPE_CACHE_DIR: cache } }).finished;
  }

  test('loads no parser the second time, unless it is another build', async () => {
    const [folder, cache] = [scratchFolder(), scratchFolder()];
    for (const framework of ['nest', 'spring']) generateProject(folder, 10, { framework });
    const first = await run(folder, cache, { preload: LIST_LOADED });
    expect(first.stderr).toMatch(/parser\.js/);
    expect(first.stderr).toMatch(/tree-sitter/);
    const second = await run(folder, cache, { preload: LIST_LOADED });
    expect(second.stdout).toBe(first.stdout);
    expect(second.stderr).not.toMatch(/parser\.js|tree-sitter/);

    const other = join(scratchFolder(), 'dist');
    cpSync(join(root, 'dist'), other, { recursive: true });
    for (const name of readdirSync(other).filter((each) => each.endsWith('.js')))
      writeFileSync(join(other, name), readFileSync(join(other, name), 'utf8').replaceAll('"NestJS"', '"Nest 2"'));
    expect((await run(folder, cache, { cli: join(other, 'cli.js') })).stdout).toContain('Nest 2');
  });

  test('gives the cold report when processes share the cache, one is killed as it writes, or every entry is cut', async () => {
    const [folder, cache] = [generateProject(scratchFolder(), 20), scratchFolder()];
    const { stdout } = await run(folder, cache, { flags: ['--no-cache'] });
    expect((await run(folder, cache, { preload: DIE_MID_WRITE })).code).not.toBe(0);
    expect(readdirSync(cache)).toEqual([expect.stringMatching(/\.report\.[\w-]{36}$/)]);
    const expected = { code: 0, stdout, stderr: '' };
    expect(await Promise.all([1, 2, 3].map(() => run(folder, cache)))).toEqual([expected, expected, expected]);
    for (const name of readdirSync(cache)) writeFileSync(join(cache, name), readFileSync(join(cache, name)).subarray(0, 500));
    expect(await run(folder, cache)).toEqual(expected);
    for (const name of readdirSync(cache)) {
      rmSync(join(cache, name));
      mkdirSync(join(cache, name));
    }
    expect(await run(folder, cache)).toEqual(expected);
  });
});
