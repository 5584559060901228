import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { predictFiles, program, reallyRun, withoutZeros } from '../support/container-project.mjs';
import { NEST } from '../support/folders.mjs';

const WAYS = {
  direct: (key) => [`inject(${key})`, '.go()'],
  lazy: (key) => [`inject(${key}, { lazy: true })`, '.go()'],
  provider: (key) => [`injectProvider(${key})`, '.getObject().go()'],
  context: (key) => ['inject(ApplicationContext)', `.getBean(${key}).go()`],
};

const containerBean = fc.record({
  scope: fc.constantFrom('singleton', 'singleton', 'prototype', 'prototype', 'request', 'session', 'application'),
  proxyMode: fc.constantFrom('no', 'no', 'targetClass'),
  lazy: fc.boolean(),
  needs: fc.array(fc.record({ to: fc.nat(20), way: fc.constantFrom(...Object.keys(WAYS)), calls: fc.nat(2) }), { maxLength: 3 }),
});

function containerSource(beans) {
  const classes = beans.map(({ needs, ...options }, index) => {
    const uses = (index === 0 ? [] : needs).map(({ to, way, calls }, at) => ({
      field: `d${at}`,
      calls,
      parts: WAYS[way](`B${to % index}`),
    }));
    const fields = uses.map(({ field, parts }) => `${field} = ${parts[0]};`).join(' ');
    return `@Component(${JSON.stringify(options)}) class B${index} { ${fields} go() { ${uses.map(({ field, calls, parts }) => `this.${field}${parts[1]};`.repeat(calls)).join(' ')} } }`;
  });
  return program(classes.join('\n'), beans.map((_, index) => `B${index}`).join(), `context.getBean(B${beans.length - 1}).go();`);
}

test("on random container programs the analyzer's scopes, the dry run's counts and a real run's agree", async () => {
  let started = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(containerBean, { minLength: 2, maxLength: 7 }), async (beans) => {
      const source = containerSource(beans);
      const report = await predictFiles({ 'main.ts': source });
      const real = await reallyRun(source).catch((error) => void expect(error.message).toContain('outside any request'));
      expect(report.findings.some(({ rule }) => rule === 'scope-not-active')).toBe(!real);
      if (!real) return;
      started += 1;
      expect(withoutZeros(report.predicted)).toEqual(real.created);
      expect(report.scopes).toMatchObject(real.scopes);
    }),
    { seed: 11, numRuns: 300 },
  );
  expect(started).toBeGreaterThan(150);
});

const nestBean = fc.record({
  scope: fc.constantFrom('DEFAULT', 'DEFAULT', 'REQUEST', 'TRANSIENT'),
  needs: fc.array(fc.nat(20), { maxLength: 3 }),
});

function nestSource(beans) {
  const parameters = (needs, below) => (below === 0 ? [] : needs).map((need, at) => `@Inject(P${need % below}) d${at}: any`);
  const providers = beans
    .slice(0, -1)
    .map(
      ({ scope, needs }, index) =>
        `@Injectable({ scope: Scope.${scope} }) class P${index} { constructor(${parameters(needs, index)}) { count('P${index}'); } }`,
    );
  return `import { Controller, Get, Inject, Injectable, Module, Scope } from '@nestjs/common'; import { NestFactory } from '@nestjs/core';
${providers.join('\n')}
@Controller() class C { constructor(${parameters(beans.at(-1).needs, providers.length)}) { count('C'); } @Get() get() {} }
@Module({ controllers: [C], providers: [${providers.map((_, index) => `P${index}`)}] }) class AppModule {}
export const start = () => NestFactory.create(AppModule, { logger: false, forceCloseConnections: true });`;
}

test("on random Nest applications the dry run's counts are those of three real requests", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(nestBean, { minLength: 3, maxLength: 7 }), async (beans) => {
      const source = nestSource(beans);
      const created = {};
      const { outputText } = ts.transpileModule(source, {
        compilerOptions: { module: 'commonjs', target: 'es2021', experimentalDecorators: true },
      });
      const load = new Function('exports', 'require', 'count', `${outputText}; return exports;`);
      const app = await load(
        {},
        createRequire(join(NEST[12], 'index.js')),
        (name) => (created[name] = (created[name] ?? 0) + 1),
      ).start();
      await app.listen(0, '127.0.0.1');
      for (let request = 0; request < 3; request += 1) await (await fetch(await app.getUrl())).text();
      await app.close();
      expect(withoutZeros((await predictFiles({ 'main.ts': source })).predicted)).toEqual(created);
    }),
    { seed: 13, numRuns: 120 },
  );
});
