import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/folders.mjs';
import { runProbed } from '../support/probed-run.mjs';
import { runnerProject, tally } from '../support/runner-projects.mjs';

const CASES = ['inversify', 'tsyringe', 'awilix'].flatMap((library) =>
  readdirSync(join(root, 'test/cases', library))
    .map((name) => ({ library, name, folder: join(root, 'test/cases', library, name) }))
    .filter(({ folder }) => existsSync(join(folder, 'observed.json'))),
);

/** The case's files with its TypeScript compiled, to run on the releases in test/runners, which are the recorded ones. */
function compiled(folder) {
  const manifest = [folder, join(folder, '..')].map((each) => join(each, 'package.json')).find(existsSync);
  const { type } = JSON.parse(readFileSync(manifest, 'utf8'));
  const files = { 'package.json': { type } };
  for (const path of readdirSync(folder, { recursive: true }).filter((each) => statSync(join(folder, each)).isFile())) {
    const text = readFileSync(join(folder, path), 'utf8');
    const compilerOptions = {
      target: 'es2022',
      module: type === 'module' ? 'esnext' : 'commonjs',
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    files[path.replace(/ts$/, 'js')] = path.endsWith('ts')
      ? ts.transpileModule(text, { compilerOptions, fileName: path }).outputText
      : text;
  }
  return files;
}

test.each(CASES)('$library $name builds the instances that were recorded', async ({ folder }) => {
  const files = compiled(folder);
  const recorded = JSON.parse(files['observed.json']).instances;
  const main = Object.keys(files).find((path) => /^main\.[cm]?js$/.test(path));
  const { result, instances, notes } = await runProbed(runnerProject(files), ['node', main]);
  expect([result.code, notes]).toEqual([0, []]);
  const counts = tally(instances, ({ label }) => label);
  expect(Object.fromEntries(Object.keys(recorded).map((name) => [name, counts[name] ?? 0]))).toEqual(recorded);
});
