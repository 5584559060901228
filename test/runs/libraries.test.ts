import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { observe } from '../support/cli.mjs';
import { linkPackages, root, scratchFolder } from '../support/folders.mjs';
import { NODES, runPlain, runProbed } from '../support/probed-run.mjs';
import { programOf, runnerProject, tally } from '../support/runner-projects.mjs';

/** Each program returns a weak reference to a transient, and two calls that throw. The second is left uncaught. */
const ENDING = `
async function finish([transient, broken, missing]) {
  await new Promise((done) => setTimeout(done));
  globalThis.gc();
  console.log('kept:', transient.deref());
  try { broken(); } catch (error) { console.log(error.stack); }
  setTimeout(missing);
}`;

/** `bean (declared scope) in its scope, built for its cause, with what it holds` */
const EXPECTED = {
  inversify: {
    'Pool (singleton) destroyed': 1,
    'Work (resolution) in resolution for Order with Pool': 2,
    'Rule (prototype) for Order with Work': 4,
    'Order (prototype) with Work Rule Rule': 2,
    'settings (prototype) for Report': 2,
    'Work (resolution) in resolution for Report with Pool': 2,
    'Report (prototype) with settings Work': 2,
    'Tenant (singleton) in container with Pool destroyed': 1,
  },
  tsyringe: {
    'Pool (singleton) destroyed': 1,
    'Work (resolution) in resolution for Order with Pool': 2,
    'Rule (prototype) for Order with Pool': 4,
    'Order (prototype) with Work Rule Rule': 2,
    'port (prototype) for Tenant': 1,
    'Tenant (container) in container destroyed': 2,
    'batch (prototype) in container with Pool': 2,
  },
  awilix: {
    'Pool (singleton) destroyed': 1,
    'port (singleton) for Work destroyed': 1,
    'Work (container) in container for Order with Pool destroyed': 2,
    'Order (prototype) in container with Work Pool': 4,
    'Report (prototype) in container with Work': 2,
  },
};

/** Pool is reached through an alias, which in Inversify 6 is a `get` of its own and so has no cause. */
function sentence({ label, bean, scope, cause, holds, destroyed }) {
  return [
    `${label} (${bean.declaredScope})`,
    scope && `in ${scope.scope}`,
    cause && label !== 'Pool' && `for ${cause.className}`,
    holds.length > 0 && `with ${holds.map((held) => held.label).join(' ')}`,
    destroyed && (destroyed === 1 ? 'destroyed' : 'destroyed again'),
  ]
    .filter(Boolean)
    .join(' ');
}

const frameworkOf = (name) => name.replace(/\d+$/, '');

function libraryProject(name) {
  const program = programOf(`${frameworkOf(name)}.js`) + ENDING;
  return runnerProject({
    'package.json': {},
    'required.cjs': `require('reflect-metadata'); const library = require('${name}');\n${program}`,
    'imported.mjs': `import 'reflect-metadata'; import * as library from '${name}';\n${program}`,
    'through-require.cjs': "require('./imported.mjs');",
  });
}

/** Inversify 8 builds by another path where there is an activation handler, so its own frames differ, and with them the last one. */
function comparable(name, result) {
  const stdout = name === 'inversify' ? result.stdout.replace(/^ +at (?!new Broken|.*probe\.js).*\n/gm, '') : result.stdout;
  // Inversify 7's ES module is one line, in which a patch moves the columns.
  return JSON.stringify({ ...result, stdout }).replace(/(container\/lib\/esm\/index\.js:1):\d+/g, '$1');
}

describe.each(['inversify60', 'inversify6', 'inversify7', 'inversify', 'tsyringe', 'awilix10', 'awilix12', 'awilix'])(
  '%s',
  (name) => {
    const runs = NODES.flatMap(([version, node]) =>
      ['required.cjs', 'imported.mjs', 'through-require.cjs'].map((file) => [file, version, node]),
    );

    test.each(runs)('%s on %s has its holders, scopes and destruction, and the same output', async (file, _version, node) => {
      const [folder, command] = [libraryProject(name), ['node', '--expose-gc', file]];
      const [plain, { result, instances, notes, text }] = await Promise.all([
        runPlain(folder, command, node),
        runProbed(folder, command, node),
      ]);
      expect(plain).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(/closed\n[^]*kept: undefined\nError: broken on purpose/),
      });
      expect(comparable(name, result)).toBe(comparable(name, plain));
      expect([notes, tally(instances, sentence)]).toEqual([[], EXPECTED[frameworkOf(name)]]);

      const works = instances.filter(({ label }) => label === 'Work');
      expect(new Set(works.map(({ scope }) => scope.ended && scope)).size).toBe(works.length);
      for (const work of works) expect(instances.some(({ holds }) => holds.includes(work))).toBe(true);
      expect(text).not.toContain('hunter2');
    });
  },
);

describe('a bundle', () => {
  function bundled(source, options) {
    const folder = runnerProject({ 'package.json': {}, 'main.js': source });
    buildSync({
      absWorkingDir: folder,
      entryPoints: ['main.js'],
      outfile: 'dist/all.js',
      bundle: true,
      minifyWhitespace: true,
      minifySyntax: true,
      platform: 'node',
      logLevel: 'error',
      ...options,
    });
    return folder;
  }

  test.each(['inversify6', 'inversify', 'tsyringe', 'awilix'])(
    'that inlines %s is named, and no zeros are shown',
    async (name) => {
      const folder = bundled(
        `require('reflect-metadata'); const library = require('${name}');\n${programOf(`${frameworkOf(name)}.js`)}function finish() {}`,
      );
      const { code, report } = await observe(folder, ['node', 'dist/all.js']);
      expect([code, report.instances, report.run.attached]).toEqual([0, undefined, false]);
      expect(report.run.notes).toEqual([expect.stringContaining(`dist/all.js is a bundle that inlines ${frameworkOf(name)}.`)]);
    },
  );

  test('that leaves the library external is counted', async () => {
    const folder = bundled(`const library = require('awilix');\n${programOf('awilix.js')}function finish() {}`, {
      packages: 'external',
      keepNames: true,
    });
    const { instances, notes } = await runProbed(folder, ['node', 'dist/all.js']);
    expect([notes, tally(instances, sentence)]).toEqual([[], EXPECTED.awilix]);
  });
});

test('a release that the probe does not know is left as it is, and the report says so', async () => {
  const folder = runnerProject({
    'node_modules/awilix/lib/container.js': 'exports.createContainer = () => "rewritten";',
    'main.cjs': "console.log(require('awilix/lib/container.js').createContainer());",
  });
  const { result, notes } = await runProbed(folder, ['node', 'main.cjs']);
  expect([result.stdout, notes]).toEqual(['rewritten\n', [expect.stringContaining('does not know the version')]]);
});

describe('a trace that cannot be written', () => {
  const MANY = `const { asClass, createContainer } = require('awilix');
const container = createContainer().register({ job: asClass(class Job {}) });
for (let job = 0; job < 1000; job++) container.resolve('job');
console.log('done');`;

  test.skipIf(process.platform === 'win32')('to its end says so, and the command goes on', async () => {
    const folder = runnerProject({ 'main.cjs': MANY });
    const { result, instances, notes } = await runProbed(folder, ['sh', '-c', 'ulimit -f 8; node main.cjs']);
    expect([result, notes]).toEqual([
      { code: 0, stdout: 'done\n', stderr: '' },
      [expect.stringContaining('counts are too low (EFBIG)')],
    ]);
    expect(instances.length).toBeGreaterThan(0);
  });

  test.skipIf(process.platform === 'win32')('at all changes nothing', async () => {
    const folder = runnerProject({ 'main.cjs': MANY });
    const { result, instances } = await runProbed(folder, ['sh', '-c', 'BEANSCOPE_TRACE=main.cjs/trace node main.cjs']);
    expect([result, instances]).toEqual([{ code: 0, stdout: 'done\n', stderr: '' }, []]);
  });
});

test.each([
  ['inversify', { Transfer: 3, UnitOfWork: 3, AuditLog: 1 }],
  ['tsyringe', { PasswordLogin: 4, CodeLogin: 4, AttemptCounter: 2 }],
  ['awilix', { Checkout: 3, Session: 3, ReceiptPrinter: 1 }],
])('the %s example passes its tests and is counted', async (name, counts) => {
  const { code, created, report } = await observe(copyOf(name), ['npm', 'test']);
  expect([code, created, report.run.notes]).toEqual([0, counts, []]);
});

function copyOf(example) {
  const [from, folder] = [join(root, 'examples', example), scratchFolder(example)];
  cpSync(from, folder, { recursive: true, filter: (path) => !/(?:node_modules|dist)$/.test(path) });
  return linkPackages(folder, from);
}
