// Each way to install Beanscope, tried outside the checkout. `npm test` has built dist/ and the VSIX.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WorkerClient } from '../../extension/analysis/worker-client';
import { findOnPath } from '../../runtime/launch/jdk';
import { CLI, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { copyOfProject, JDK, QUICK } from '../support/jvm.mjs';
import { readable } from '../support/nest-project.mjs';
import { NODES } from '../support/probed-run.mjs';
import { isAlive } from '../support/processes.mjs';

vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

/** With a local repository of its own, since Maven 3 does not guard one against a second process. */
const MAVEN = ['mvn', '-B', '-ntp', `-Dmaven.repo.local=${join(root, 'node_modules/.cache/maven')}`, 'test'];
const SHOP = `import { Component, createContext, inject } from 'beanscope/container';
@Component({ scope: 'prototype' }) class Ticket { price = 2; }
@Component() class Kiosk { ticket = inject(Ticket); }
async function main(): Promise<void> {
  const kiosk = (await createContext({ beans: [Kiosk, Ticket] })).getBean(Kiosk);
  // @ts-expect-error -- This is an error only where the types were found.
  const price: string = kiosk.ticket.price;
  console.log('price', price);
}
void main();
`;

async function succeed(command, args, options) {
  const { code, stdout, stderr } = await start(command, args, options).finished;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** An environment with this Node, npm and git, and neither a JDK nor a compiler. */
function bareMachine(node) {
  const bin = scratchFolder('bin');
  symlinkSync(node, join(bin, 'node'));
  for (const name of ['npm', 'git', 'sh', 'sed', 'basename', 'dirname', 'uname'])
    symlinkSync(realpathSync(findOnPath(name, process.env)), join(bin, name));
  const quiet = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_update_notifier: 'false' };
  const settings = Object.entries(process.env).filter(([name]) => /^npm_config_(?:registry|cache|userconfig)$/.test(name));
  return {
    ...Object.fromEntries(settings),
    ...quiet,
    npm_config_prefer_offline: 'true',
    PATH: bin,
    JAVA_HOME: '',
    BEANSCOPE_REQUIRE_JDK: '',
    // The shared cache may have a probe that a JDK built.
    BEANSCOPE_CACHE_DIR: scratchFolder('cache'),
  };
}

/** The working tree as one commit, so that what is not yet committed is tried too. The checkout need be no repository. */
function scratchRepository() {
  const folder = scratchFolder('beanscope');
  const git = (...args) => execFileSync('git', ['--git-dir', join(folder, '.git'), '--work-tree', root, ...args], { cwd: root });
  execFileSync('git', ['init', '--quiet', folder]);
  git('add', '--all');
  git(
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '--quiet',
    '--no-verify',
    '-m',
    'Try',
  );
  return folder;
}

/** npm 10 runs `prepare` in spite of --ignore-scripts, which would take dist/ from under other tests. So a copy is packed. */
async function packedTarball(repository) {
  const folder = scratchFolder('clone');
  execFileSync('git', ['clone', '--quiet', repository, folder]);
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  await succeed('npm', ['pack'], { cwd: folder });
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

function expectCaptive(report, counts) {
  const { names, warnings, gaps, instances, bean } = readable(report);
  expect([names, warnings, gaps]).toEqual([['Kiosk', 'Ticket'], ['warning captive-dependency Kiosk'], []]);
  if (counts) expect(names.map((name) => instances[bean(name).id].created)).toEqual(counts);
}

describe.skipIf(process.platform === 'win32')('installed', () => {
  let kiosk, classPath, sources;
  beforeAll(async () => {
    kiosk = copyOfProject('test/installing', 'a kiosk');
    await succeed(MAVEN[0], MAVEN.slice(1), { cwd: kiosk, env: { MAVEN_OPTS: QUICK } });
    const results = readFileSync(join(kiosk, 'target/surefire-reports/TEST-kiosk.KioskTest.xml'), 'utf8');
    classPath = /name="surefire.test.class.path" value="([^"]*)"/.exec(results)[1];
    const repository = scratchRepository();
    sources = { 'a tarball': await packedTarball(repository), git: `git+${pathToFileURL(repository)}` };
  });

  const WAYS = ['a tarball', 'git'].flatMap((way) => NODES.map(([name, node]) => [way, name, node]));

  test.each(WAYS)('from %s on %s, it serves TypeScript and Java', async (way, _name, node) => {
    const folder = writeFiles(scratchFolder('a shop'), {
      'package.json': { private: true },
      'src/shop.mts': SHOP,
      'test/shop.cts': SHOP,
    });
    const bare = bareMachine(node);
    await succeed('npm', ['install', '--save-dev', sources[way]], { cwd: folder, env: bare });
    expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['beanscope']);
    expect(existsSync(join(folder, 'node_modules/beanscope/dist/jvm/beanscope-probe.jar'))).toBe(way !== 'git');

    const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types'), '--lib', 'es2022', '--skipLibCheck'];
    const options = ['--strict', '--target', 'es2022', '--module', 'node16', '--sourceMap', '--outDir', 'dist', ...types];
    await succeed(node, [join(root, 'node_modules/typescript/bin/tsc'), ...options, 'src/shop.mts', 'test/shop.cts'], {
      cwd: folder,
    });
    expect(await succeed(node, ['dist/test/shop.cjs'], { cwd: folder })).toBe('price 2\n');

    const env = { PATH: bare.PATH + delimiter + process.env.PATH, BEANSCOPE_CACHE_DIR: scratchFolder('cache') };
    const commands = [
      [folder, 'node', 'dist/src/shop.mjs'],
      [kiosk, 'java', QUICK, '-cp', classPath, 'kiosk.Kiosk'],
    ];
    for (const [cwd, ...command] of commands) {
      const report = async (job, ...rest) =>
        JSON.parse(await succeed(join(folder, 'node_modules/.bin/beanscope'), [job, '--format', 'json', ...rest], { cwd, env }));
      expectCaptive(await report('analyze'));
      expectCaptive(await report('simulate'), [1, 1]);
      expectCaptive(await report('run', '--', ...command), [1, 1]);
    }
  });

  test('from the VSIX, which is small and whole, its worker serves TypeScript and Java', async () => {
    const [vsix, unpacked] = [join(root, 'beanscope.vsix'), scratchFolder()];
    expect(statSync(vsix).size).toBeLessThan(5_000_000);
    execFileSync(join(JDK, 'bin/jar'), ['xf', vsix], { cwd: unpacked });
    const read = (path, encoding = 'utf8') => readFileSync(join(unpacked, 'extension', path), encoding);
    const { icon, categories, contributes } = JSON.parse(read('package.json'));
    expect([read(icon, null).toString('latin1', 1, 4), read(icon, null).readUInt32BE(16)]).toEqual(['PNG', 256]);
    expect(categories).toContain('Linters');
    const settings = [contributes.configuration].flat().flatMap(({ properties }) => Object.entries(properties));
    expect(settings.filter(([, { description, markdownDescription }]) => !description && !markdownDescription)).toEqual([]);
    expect(read('LICENSE.txt')).toContain('MIT');

    // esbuild names each file that it bundles in a comment, where it does not minify.
    const bundles = readdirSync(join(unpacked, 'extension/dist')).filter((name) => /\.m?js$/.test(name));
    const named = bundles.flatMap((name) => read(`dist/${name}`).match(/(?<=^\/\/ .*node_modules\/)(?:@[^/]+\/)?[^/]+/gm) ?? []);
    expect(named).toContain('saxes');
    const noticed = read('dist/THIRD-PARTY-NOTICES.txt')
      .split(`${'-'.repeat(80)}\n\n`)
      .map((notice) => notice.split(' ')[0]);
    expect(noticed).toEqual(
      expect.arrayContaining([...named, 'typescript', 'd3', 'elkjs', 'web-tree-sitter', 'tree-sitter-java']),
    );

    const worker = new WorkerClient(join(unpacked, 'extension/dist/worker.js'));
    onTestFinished(() => worker.dispose());
    for (const folder of [writeFiles(scratchFolder(), { 'shop.ts': SHOP }), kiosk]) {
      expectCaptive(await worker.analyze({ folder, changed: [], unsaved: [], observation: null, load: null }));
    }
  });

  test("Ctrl-C ends Maven's fork, even one whose shutdown hangs, and keeps the counts", async () => {
    const args = [CLI, 'run', '--format', 'json', '--', ...MAVEN, '--offline', '-Dhang=true'];
    const child = spawn(process.execPath, args, { cwd: kiosk, env: { ...process.env, MAVEN_OPTS: QUICK }, detached: true });
    const output = { stdout: '', stderr: '' };
    for (const name of Object.keys(output)) child[name].on('data', (text) => (output[name] += text));
    const closed = once(child, 'close');
    onTestFinished(() => child.kill());
    await expect.poll(() => output.stderr, { timeout: 600_000 }).toMatch(/fork \d+ hangs/);
    // A terminal signals the whole group.
    process.kill(-child.pid, 'SIGINT');
    await closed;
    await expect.poll(() => isAlive(Number(/fork (\d+)/.exec(output.stderr)[1]))).toBe(false);
    expectCaptive(JSON.parse(output.stdout), [1, 1]);
  });
});

test('no package that an install from git runs a script of needs a compiler', () => {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const scripted = Object.entries(packages).filter(
    ([path, { hasInstallScript, optional }]) => path && hasInstallScript && !optional,
  );
  expect(scripted.map(([path]) => path)).toEqual(['node_modules/esbuild']);
});
