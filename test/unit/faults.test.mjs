// What can go wrong around an analysis or a run costs only its own part.
import { chmodSync, cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { analyze, prepare } from '../../analyzer/analyze';
import { nest } from '../../analyzer/frameworks/nest';
import { spring } from '../../analyzer/frameworks/spring';
import { eachGuarded } from '../../analyzer/guard';
import { openProject } from '../../analyzer/open-project';
import { WorkerClient } from '../../extension/analysis/worker-client';
import { ProcessTree } from '../../runtime/launch/process-tree';
import { CLI, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, readable, START } from '../support/nest-project.mjs';
import { isAlive } from '../support/processes.mjs';
import { analyzeJavaFolder, BOOT, java } from '../support/spring-project.mjs';

const BOTH = {
  'main.ts': `${IMPORTS}@Injectable() class Shelf {} @Module({ providers: [Shelf] }) class AppModule {}${START}`,
  'src/main/java/shop/App.java': java(BOOT),
};
const projectWith = (files = {}) => writeFiles(scratchFolder(), { ...BOTH, ...files });

describe('a framework', () => {
  const failing = (framework, method, implementation) => {
    const spy = vi.spyOn(framework, method).mockImplementation(implementation);
    onTestFinished(() => spy.mockRestore());
  };

  test('that throws costs a gap and its own beans', async () => {
    failing(nest, 'wire', () => JSON.parse('{}').a.b);
    const { names, gaps } = await analyzeJavaFolder(projectWith());
    expect(names).toEqual(['App']);
    expect(gaps).toMatchObject([
      { message: expect.stringMatching(/^The analysis of Nest.* stopped/), location: { file: 'main.ts' } },
    ]);
  });

  test('whose parser does not load says why', async () => {
    failing(spring, 'prepare', () => Promise.reject(new Error('no WebAssembly')));
    const project = openProject(projectWith(), { cache: false });
    await prepare(project);
    expect(readable(analyze(project))).toMatchObject({ names: ['Shelf'], gapTexts: [expect.stringContaining('no WebAssembly')] });
  });

  test('that does not end is stopped', () => {
    const backtrack = () => /^(a+)+$/.test(`${'a'.repeat(100)}!`);
    const gaps = eachGuarded([nest], openProject(projectWith(), { cache: false }), backtrack, 50);
    expect(gaps).toMatchObject([{ message: expect.stringContaining('it took too long') }]);
  });
});

test("a new worker answers from the last one's report without parsing, and still follows edits", async () => {
  const folder = projectWith();
  async function opened() {
    const progress = [];
    const client = new WorkerClient(join(root, 'dist/worker.js'), (_, text) => progress.push(text));
    onTestFinished(() => client.dispose());
    const ask = (unsaved = []) => client.analyze({ folder, changed: [], unsaved, observation: null, load: null });
    const report = await ask();
    return { ask, report, worked: progress.length > 0 };
  }
  const first = await opened();
  await first.ask();
  const second = await opened();
  expect([first.worked, second.worked, second.report]).toEqual([true, false, first.report]);
  const edited = BOTH['main.ts'].replaceAll('Shelf', 'Rack');
  expect(readable(await second.ask([['main.ts', edited]])).names).toEqual(['App', 'Rack']);
  writeFiles(folder, { 'main.ts': edited });
  expect(readable((await opened()).report).names).toEqual(['App', 'Rack']);
});

describe('a worker that dies', () => {
  const KEEPS = `${IMPORTS}import { ModuleRef } from '@nestjs/core';
    @Injectable({ scope: Scope.TRANSIENT }) class Sheet {}
    @Injectable() class Desk { constructor(private ref: ModuleRef) {} open() { this.ref.get(Sheet); } }
    @Module({ providers: [Sheet, Desk] }) class AppModule {}${START}`;

  /** Each file in `fuses` ends one worker, at its next message. */
  function mortalClient() {
    const [folder, fuses] = [writeFiles(scratchFolder(), { 'main.ts': KEEPS }), scratchFolder()];
    const script = writeFiles(scratchFolder(), {
      'worker.cjs': `const fs = require('node:fs'), fuses = ${JSON.stringify(fuses)};
        require('node:worker_threads').parentPort.on('message', () => {
          for (const fuse of fs.readdirSync(fuses)) { fs.rmSync(fuses + '/' + fuse); throw new Error('out of luck'); }
        });
        require(${JSON.stringify(join(root, 'dist/worker.js'))});`,
    });
    const client = new WorkerClient(join(script, 'worker.cjs'));
    onTestFinished(() => client.dispose());
    return {
      client,
      folder,
      analyze: () => client.analyze({ folder, changed: [], unsaved: [], observation: null, load: null }),
      doom: (...names) => writeFiles(fuses, Object.fromEntries(names.map((name) => [name, '']))),
      unburnt: () => readdirSync(fuses),
    };
  }

  test('is replaced, and the analysis or the fixes still come', async () => {
    const { client, folder, analyze, doom, unburnt } = mortalClient();
    const before = await analyze();
    doom('a');
    expect([await analyze(), unburnt()]).toEqual([before, []]);
    doom('b');
    const fixes = await client.ask({ type: 'fixes', folder, finding: before.findings.find(({ rule }) => rule === 'scoped-get') });
    expect([fixes, unburnt()]).toMatchObject([[{ title: expect.stringContaining('await resolve()') }], []]);
  });

  test('twice in a row fails that analysis alone, with the cause', async () => {
    const { analyze, doom } = mortalClient();
    doom('a', 'b');
    await expect(analyze()).rejects.toThrow('The analysis worker stopped: out of luck');
    expect(readable(await analyze()).names).toContain('Desk');
  });
});

describe.skipIf(process.platform === 'win32')('on POSIX', () => {
  test('pipes and links that lead nowhere, in circles or to a device stop nothing', async () => {
    const folder = projectWith({
      'more/user.ts': `${IMPORTS}import { A } from '../pipe'; @Module({ providers: [A] }) class More {}`,
    });
    execFileSync('mkfifo', ['pipe.ts', 'Pipe.java', 'tsconfig.json', 'more/.gitignore'], { cwd: folder });
    const links = {
      'self.ts': 'self.ts',
      'a.java': 'b.java',
      'b.java': 'a.java',
      'gone.ts': 'none',
      'more/up': '..',
      'zero.ts': '/dev/zero',
    };
    for (const [link, target] of Object.entries(links)) symlinkSync(target, join(folder, link));
    const { names, gaps } = await analyzeJavaFolder(folder);
    expect([names, gaps.map(({ location }) => location.file)]).toEqual([
      ['App', 'Shelf'],
      ['more/.gitignore', 'more/user.ts'],
    ]);
  });

  test('an unreadable file or folder is a gap, and a read-only cache costs nothing', () => {
    // Root can read anything, and another user cannot enter root's temporary folder or checkout.
    const folder = mkdtempSync('/tmp/beanscope-rights-');
    cpSync(join(root, 'dist'), join(folder, 'dist'), { recursive: true });
    writeFiles(join(folder, 'app'), { ...BOTH, 'secret.ts': '', 'src/main/java/shop/Secret.java': '', 'locked/a.ts': '' });
    writeFiles(folder, { 'cache/old': '' });
    execFileSync('chmod', ['-R', 'a+rX', folder]);
    const modes = { 'app/secret.ts': 0, 'app/src/main/java/shop/Secret.java': 0, 'app/locked': 0, cache: 0o555 };
    for (const [path, mode] of Object.entries(modes)) chmodSync(join(folder, path), mode);
    onTestFinished(() => {
      for (const path of Object.keys(modes)) chmodSync(join(folder, path), 0o755);
      rmSync(folder, { recursive: true });
    });
    writeFiles(folder, { 'nobody.cjs': 'if (process.getuid() === 0) { process.setgid(65534); process.setuid(65534); }' });
    const args = ['-r', './nobody.cjs', 'dist/cli.js', 'analyze', 'app', '--format', 'json'];
    const env = { ...process.env, BEANSCOPE_CACHE_DIR: join(folder, 'cache') };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' });
    expect([status, stderr, readdirSync(join(folder, 'cache'))]).toEqual([0, '', ['old']]);
    expect(readable(JSON.parse(stdout))).toMatchObject({
      names: ['App', 'Shelf'],
      gapTexts: ['locked', 'secret.ts', 'Secret.java'].map((name) => `${name} was not read: permission denied.`),
    });
  });

  describe('where no file can grow', () => {
    const withoutRoom = (args, env) =>
      start('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, CLI, ...args], { env }).finished;

    test('an analysis is whole', async () => {
      const { code, stdout } = await withoutRoom(['analyze', projectWith(), '--format', 'json'], {
        BEANSCOPE_CACHE_DIR: scratchFolder(),
      });
      expect([code, readable(JSON.parse(stdout))]).toMatchObject([0, { names: ['App', 'Shelf'], gaps: [] }]);
    });

    test("a run keeps the command's output and exit code", async () => {
      const folder = projectWith({
        'shop.cjs': `const { createContext } = require(${JSON.stringify(join(root, 'dist/container'))});
          Promise.resolve(createContext({ beans: [class Till {}] })).then(() => { console.log('sold'); process.exitCode = 3; });`,
      });
      const { code, stdout } = await withoutRoom([
        'run',
        '--dir',
        folder,
        '--trace',
        join(dirname(folder), 'kept'),
        '--',
        'node',
        'shop.cjs',
      ]);
      expect([code, stdout.split('\n')[0]]).toEqual([3, 'sold']);
      expect(stdout).toContain('Shelf');
    });
  });

  test('a process that has lost its parent is still ended', async () => {
    const shell = spawn('sh', ['-c', 'sleep 600 >/dev/null & echo $!; read line']);
    const tree = new ProcessTree(shell.pid);
    onTestFinished(() => tree.end());
    const orphan = Number((await once(shell.stdout, 'data'))[0]);
    await expect.poll(() => tree.known.has(orphan)).toBe(true);
    shell.stdin.end();
    await once(shell, 'exit');
    expect(isAlive(orphan)).toBe(true);
    await tree.end();
    await expect.poll(() => isAlive(orphan)).toBe(false);
  });
});
