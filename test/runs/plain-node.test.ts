import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node24 } from '../editor/rig/editor.mjs';
import { beanscope, CLI, isRunning, observe, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { MAIN, MAIN_COUNTS, shopProject } from '../support/shop.mjs';

const MATRIX = [10, 11, 12].flatMap((version) => ['commonjs', 'module'].map((format) => ({ version, format })));

async function expectExactCounts({ version, format }, node) {
  const { code, output, created, destroyed } = await observe(shopProject(version, format, { main: MAIN }), [
    node,
    'dist/main.js',
  ]);
  expect([code, output]).toEqual([0, 'sold\n']);
  expect(created).toEqual(MAIN_COUNTS);
  expect(destroyed).toEqual({ ...MAIN_COUNTS, Cart: 0, Receipt: 0 });
}

test.each(MATRIX)('Nest $version from $format is counted exactly', (each) => expectExactCounts(each, 'node'));

// Node 24 comes with the editor rig, which is for Linux.
test.runIf(process.platform === 'linux').each(MATRIX)('Nest $version from $format is counted exactly on Node 24', (each) =>
  expectExactCounts(each, node24),
);

test('a failing start prints the same and exits the same as without the probe', async () => {
  const main = MAIN.replace('{ logger: false }', '{ logger: false, abortOnError: false }').replace(
    'async function',
    "Till.prototype.onModuleInit = () => { throw new Error('closed'); };\nasync function",
  );
  const folder = shopProject(11, 'commonjs', { main });
  const plain = await start('node', ['dist/main.js'], { cwd: folder }).finished;
  const { code, output } = await observe(folder, ['node', 'dist/main.js']);
  expect([plain.code, plain.stderr.includes('closed')]).toEqual([1, true]);
  expect([code, output]).toEqual([plain.code, plain.stderr]);
});

test("the user's NODE_OPTIONS still apply", async () => {
  const folder = writeFiles(shopProject(11, 'commonjs', { main: MAIN }), {
    'setup.js': "if (process.argv[1].endsWith('main.js')) console.log('set up');",
  });
  const { output, created } = await observe(folder, ['node', 'dist/main.js'], {
    env: { NODE_OPTIONS: `--require "${join(folder, 'setup.js')}"` },
  });
  expect([output, created]).toEqual(['set up\nsold\n', MAIN_COUNTS]);
});

test('a process that is killed leaves its counts', async () => {
  const { code, created } = await observe(
    shopProject(11, 'commonjs', { main: MAIN.replace('await app.close()', "process.kill(process.pid, 'SIGKILL')") }),
    ['node', 'dist/main.js'],
  );
  expect([code, created]).toEqual([137, MAIN_COUNTS]);
});

test('the probe keeps no instance alive', async () => {
  const check =
    'const ref = new WeakRef(await app.get(Till).sell()); await new Promise((done) => setTimeout(done)); globalThis.gc(); console.log(ref.deref());';
  const { output } = await observe(shopProject(11, 'commonjs', { main: MAIN.replace('await app.close();', check) }), [
    'node',
    '--expose-gc',
    'dist/main.js',
  ]);
  expect(output).toBe('undefined\nsold\n');
});

test('where no probe attached, the report says so and shows no zeros', async () => {
  const { code, report } = await observe(shopProject(11, 'commonjs', {}), ['node', '-e', 'process.exit(7)']);
  expect([code, report.instances, report.run.attached]).toEqual([7, undefined, false]);
  expect(report.run.notes).toEqual([expect.stringContaining('No probe attached')]);
});

test('without room for a trace the command still runs', async () => {
  const { code, stdout } = await beanscope(
    ['run', '--dir', shopProject(11, 'commonjs', { main: MAIN }), '--', 'node', 'dist/main.js'],
    { env: { TMPDIR: '/nowhere' } },
  );
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^sold\n[^]*ran without probes/)]);
});

describe('the trace', () => {
  test('has a version, holders and scopes, and no field values', async () => {
    const [folder, traces] = [shopProject(12, 'module', { main: MAIN }), scratchFolder()];
    await start('node', ['--require', join(root, 'dist/probe.js'), 'dist/main.js'], {
      cwd: folder,
      env: { BEANSCOPE_TRACE: traces },
    }).finished;
    const text = readFileSync(join(traces, readdirSync(traces)[0]), 'utf8');
    const [header, ...events] = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const createsOf = (name) =>
      events.filter(
        ({ type, bean }) => type === 'create' && events.find((each) => each.type === 'bean' && each.id === bean).name === name,
      );
    expect(header).toMatchObject({ format: 'beanscope-trace', version: 1 });
    expect(events.find(({ name }) => name === 'Cart')).toMatchObject({
      file: 'dist/shop.js',
      container: 'ShopModule',
      declaredScope: 'request',
    });
    expect(createsOf('Cart').map(({ holds }) => holds)).toEqual(Array(3).fill([createsOf('Stock')[0].id]));
    expect(new Set(createsOf('Cart').map(({ scope }) => scope)).size).toBe(3);
    expect(createsOf('Log').map(({ id }) => id)).toContain(
      events.find(({ type, holder }) => type === 'hold' && holder === createsOf('Till')[0].id).holds[0],
    );
    expect(text).not.toContain('hunter2');
  });
});

test('ending beanscope ends the whole process tree, also what ignores signals or left the group', async () => {
  const stubborn = "process.on('SIGTERM', () => {}); console.log('pid', process.pid); setInterval(() => {}, 1000);";
  const parent = `require('child_process').spawn('node', ['-e', ${JSON.stringify(stubborn)}], { detached: true, stdio: 'inherit' }); setInterval(() => {}, 1000);`;
  const { child, output, finished } = start(process.execPath, [CLI, 'run', '--dir', scratchFolder(), '--', 'node', '-e', parent]);
  await expect.poll(() => output.stdout).toMatch(/pid \d+\n/);
  child.kill('SIGTERM');
  expect((await finished).code).toBe(143);
  await expect.poll(() => isRunning(Number(/pid (\d+)/.exec(output.stdout)[1]))).toBe(false);
});
