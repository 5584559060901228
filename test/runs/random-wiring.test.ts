import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { NEST } from '../support/folders.mjs';
import { analyzeFiles } from '../support/nest-project.mjs';
import { randomWiring, sourceOf } from '../support/random-wiring.mjs';

const requireNest = createRequire(join(NEST[12], 'index.js'));

/** Each provider's scope as real Nest has it, or null where it refuses to start. */
async function realScopes(source) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: 'commonjs', target: 'es2021', experimentalDecorators: true },
  });
  const { start, ...classes } = new Function('exports', 'require', `${outputText}; return exports;`)({}, requireNest);
  const app = await start().catch((error) => {
    expect(error.constructor.name).toBe('UnknownDependenciesException');
  });
  if (!app) return null;
  const wrappers = [...app.container.getModules().values()]
    .flatMap(({ providers }) => [...providers.values()])
    .filter(({ name }) => name in classes);
  await app.close();
  return Object.fromEntries(
    wrappers.map((each) => [each.name, each.isTransient ? 'prototype' : each.isDependencyTreeStatic() ? 'singleton' : 'request']),
  );
}

test('on random wirings the analyzer finds the scopes that real Nest has, and a missing dependency exactly where it refuses to start', async () => {
  const outcomes = { started: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(randomWiring, async (wiring) => {
      const source = sourceOf(wiring);
      const [report, real] = [analyzeFiles({ 'main.ts': source }), await realScopes(source)];
      outcomes[real ? 'started' : 'refused'] += 1;
      expect(report.findings.some(({ rule }) => rule === 'missing-dependency')).toBe(real === null);
      if (real) expect(report.scopes).toEqual(real);
    }),
    { seed: 7, numRuns: 400 },
  );
  expect(Math.min(outcomes.started, outcomes.refused)).toBeGreaterThan(50);
});
