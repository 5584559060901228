// Each fix is applied to a program of its own. All are then type-checked together, and run on the real frameworks.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { start } from '../support/cli.mjs';
import { SCRIPT_PROGRAMS } from '../support/fix-programs.mjs';
import { applyVariant, variantsOf } from '../support/fixes.mjs';
import { NEST, root, scratchFolder, writeFiles } from '../support/folders.mjs';

const ALL = variantsOf(SCRIPT_PROGRAMS);
const folder = scratchFolder();
const offered = new Map();
let compiled, results;

const DRIVER = `require('reflect-metadata');
globalThis.same = require('node:assert').strictEqual;
(async () => {
  const results = {};
  for (const name of process.argv.slice(2)) {
    const counts = {};
    globalThis.made = (label) => (counts[label] = (counts[label] ?? 0) + 1);
    require('tsyringe').container.reset();
    try {
      await require('./out/' + name + '/main.js').done;
      results[name] = counts;
    } catch (error) {
      results[name] = error.stack;
    }
  }
  console.log(JSON.stringify(results));
})();`;

beforeAll(async () => {
  for (const variant of ALL)
    offered.set(variant.name, await applyVariant(writeFiles(join(folder, variant.name), variant.files), variant));
  const modules = join(folder, 'node_modules');
  mkdirSync(modules);
  symlinkSync(root, join(modules, 'beanscope'), 'junction');
  symlinkSync(join(NEST[11], 'node_modules/@nestjs'), join(modules, '@nestjs'), 'junction');
  for (const name of ['inversify', 'tsyringe', 'awilix', 'reflect-metadata'])
    symlinkSync(join(root, 'node_modules', name), join(modules, name), 'junction');
  const checks = { strict: true, skipLibCheck: true, types: [], allowJs: true };
  const output = {
    module: 'nodenext',
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    outDir: 'out',
    rootDir: '.',
  };
  writeFiles(folder, {
    'package.json': {},
    'tsconfig.json': { compilerOptions: { ...checks, ...output } },
    'globals.d.ts': 'declare function made(label: string): number;\ndeclare function same(a: unknown, b: unknown): void;',
    '.driver.js': DRIVER,
  });
  const node = (...args) => start(process.execPath, args, { cwd: folder }).finished;
  compiled = await node(join(root, 'node_modules/typescript/bin/tsc'));
  const { stdout, stderr } = await node('.driver.js', ...ALL.filter(({ fix }) => fix).map(({ name }) => name));
  expect(stdout, stderr).not.toBe('');
  results = JSON.parse(stdout);
}, 400_000);

test('all of them compile', () => expect(compiled).toMatchObject({ stdout: '', code: 0 }));

test.each(ALL)('$title, fix $number: it is offered, and gives the counts that it should', ({ name, fixes, counts }) => {
  expect(offered.get(name)).toEqual(fixes.map(([title]) => (title instanceof RegExp ? expect.stringMatching(title) : title)));
  expect(results[name]).toEqual(counts);
});
