// The built package, as a project that has installed it sees it. `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../../scripts/steps.mjs';

const PRINTED = 'connected | ready | 1,2,3,4 | disconnected';
let project;

function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}

function run(file, source) {
  writeFileSync(join(project, file), source);
  return node(file);
}

function tsc(...args) {
  const everywhere = [
    '--strict',
    '--target',
    'es2022',
    '--lib',
    'es2022',
    '--types',
    'node',
    '--typeRoots',
    join(root, 'node_modules/@types'),
  ];
  return node(join(root, 'node_modules/typescript/bin/tsc'), ...everywhere, ...args);
}

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'container-'));
  for (const part of ['package.json', 'dist/container'])
    cpSync(join(root, part), join(project, 'node_modules/beanscope', part), { recursive: true });
  for (const file of ['app.mts', 'app.cts', 'old.ts'])
    cpSync(join(import.meta.dirname, 'programs/decorated.ts'), join(project, file));
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

test.each([
  ['standard', []],
  ['legacy', ['--experimentalDecorators']],
])('tsc checks and compiles %s decorators, as ESM and CommonJS', (kind, flags) => {
  tsc(...flags, '--module', 'node16', '--outDir', kind, 'app.mts', 'app.cts');
  expect([node(`${kind}/app.mjs`), node(`${kind}/app.cjs`)]).toEqual([PRINTED, PRINTED]);
});

test('a project that resolves modules without `exports` finds the types', () => {
  tsc(
    '--experimentalDecorators',
    '--skipLibCheck',
    '--module',
    'commonjs',
    '--moduleResolution',
    'node10',
    '--ignoreDeprecations',
    '6.0',
    'old.ts',
  );
  expect(node('old.js')).toBe(PRINTED);
});

test.each([
  ['standard', 'esm'],
  ['standard', 'cjs'],
  ['legacy', 'esm'],
  ['legacy', 'cjs'],
])('esbuild bundles %s decorators as %s', (kind, format) => {
  const outfile = join(project, `bundle-${kind}.${format === 'esm' ? 'mjs' : 'cjs'}`);
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: kind === 'legacy' } };
  buildSync({
    entryPoints: [join(project, 'app.mts')],
    outfile,
    format,
    tsconfigRaw,
    bundle: true,
    platform: 'node',
    target: 'node20',
  });
  expect(node(outfile)).toBe(PRINTED);
});

test('a standard decorator marks a #private hook', () => {
  const contents = `import { createContext, PostConstruct } from 'beanscope/container';
    class Shop { @PostConstruct() #open() { console.log('open'); } }
    createContext({ beans: [Shop] });`;
  buildSync({ stdin: { contents }, outfile: join(project, 'private.mjs'), target: 'node20' });
  expect(node('private.mjs')).toBe('open');
});

test('with no decorators and no compiler, CommonJS beans work in an ESM context', () => {
  writeFileSync(
    join(project, 'beans.cjs'),
    `const { Component, inject } = require('beanscope/container');
    const Payment = Component({ scope: 'prototype' })(class Payment {});
    module.exports = [Payment, class Shop { first = inject(Payment); second = inject(Payment); }];`,
  );
  expect(
    run(
      'mixed.mjs',
      `import { createContext } from 'beanscope/container';
    import beans from './beans.cjs';
    const { first, second } = (await createContext({ beans })).getBean('shop');
    console.log(first instanceof beans[0], first === second);`,
    ),
  ).toBe('true false');
});

test('an open session does not keep the process alive', () => {
  expect(
    run(
      'idle.mjs',
      `import { bean, createContext } from 'beanscope/container';
    const context = await createContext({ beans: [bean('cart', { scope: 'session', factory: () => 'cart' })] });
    console.log(await context.runInRequest(() => context.getBean('cart'), { session: 'ada' }));`,
    ),
  ).toBe('cart');
});

test('the bundle loads nothing but Node', () => {
  const loaded = [
    ...readFileSync(join(root, 'dist/container/index.js'), 'utf8').matchAll(/(?:require|getBuiltinModule)\("(.*?)"\)/g),
  ].map(([, name]) => name);
  expect(loaded.sort()).toEqual(['node:async_hooks', 'node:crypto', 'node:url']);
});

test("the example's own tests pass", () => {
  cpSync(join(root, 'examples/container'), join(project, 'example'), {
    recursive: true,
    filter: (path) => !path.endsWith('node_modules'),
  });
  expect(node('--test', '--test-reporter=tap', 'example/test/shop.test.js')).toMatch(/^# pass 3$/m);
});
