import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { beanscope } from '../support/cli.mjs';
import {
  CONTAINER_IMPORTS,
  predictFiles,
  predictFolder,
  program,
  reallyRun,
  withoutZeros,
} from '../support/container-project.mjs';
import { NEST, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';
import { RECORDINGS } from '../support/recordings.mjs';

/** These fail at startup in real Nest, or depend on an event or on a context that the program opens itself. */
const NOT_PREDICTED = /^(?:provider-not-exported|cycle-without|strategy-gateway|app-guard-needs)/;

test.each(RECORDINGS.filter(({ name }) => !NOT_PREDICTED.test(name)))(
  '$name is predicted as it was recorded',
  async ({ folder, observed }) => {
    expect((await predictFolder(folder)).predicted).toEqual(observed.instances);
  },
);

test.each(RECORDINGS.filter(({ name }) => NOT_PREDICTED.test(name)))(
  'the prediction for $name says why it may differ',
  async ({ folder }) => {
    expect((await predictFolder(folder)).prediction.caveats).not.toEqual([]);
  },
);

describe('on the container, the prediction is what really happens', () => {
  const P = (options = '') => `@Component({ scope: 'prototype', ${options} }) class P { go() {} }`;
  const X = (body, options = '') => `@Component({ ${options} }) class X { ${body} }`;
  test.each([
    ['a prototype in a singleton', P() + X('p = inject(P); go() { this.p.go(); }'), 1],
    ['a prototype in a prototype', P() + X('p = inject(P); go() {}', "scope: 'prototype'"), 3],
    [
      'a class proxy called twice',
      P("proxyMode: 'targetClass'") + X('p = inject(P); go() { this.p.go(); this.more(); } more() { this.p.go(); }'),
      6,
    ],
    [
      'a provider whose result is used twice',
      P() + X('p = injectProvider(P); go() { const one = this.p.getObject(); one.go(); one.go(); }'),
      3,
    ],
    [
      'a provider whose result is kept',
      P() + X('p = injectProvider(P); go() { if (!this.kept) this.kept = this.p.get(); this.kept.go(); }'),
      1,
    ],
    [
      'a provider called at startup too',
      P() + X('p = injectProvider(P); afterPropertiesSet() { this.go(); } go() { this.p.get(); }'),
      4,
    ],
    ['a lookup method', P() + X('@Lookup(P) make() {} go() { this.make().go(); }'), 3],
    ['the context', P() + X('c = inject(ApplicationContext); go() { this.c.getBean(P); }'), 3],
    ['a lazy injection', P() + X('p = inject(P, { lazy: true }); go() { this.p.go(); }'), 3],
    [
      'a session proxy',
      `@Component({ scope: 'session', proxyMode: 'targetClass' }) class P { go() {} }${X('p = inject(P); go() { this.p.go(); this.p.go(); }')}`,
      2,
    ],
    [
      'a lazy bean that nothing calls',
      `@Component({ lazy: true }) class P { go() {} }${X('p = inject(P, { lazy: true }); go() {}')}`,
      0,
    ],
    [
      'a proxy factory',
      `${P()} const T = token('t', { methods: ['go'] }); ${X('p = inject(T); go() { this.p.go(); }')}`,
      3,
      'proxyFactory(T, { prototypeTarget: P })',
    ],
  ])('%s', async (_name, classes, count, more = '') => {
    const source = program(classes, `P, X, ${more}`, 'context.getBean(X).go();');
    const { predicted, prediction } = await predictFiles({ 'main.ts': source });
    expect([predicted.P, prediction.caveats]).toEqual([count, []]);
    expect(withoutZeros(predicted)).toEqual((await reallyRun(source)).created);
  });

  test.each([
    ['for (const each of list) this.p.get();', 'in a loop'],
    ['list.map(() => this.p.get());', 'in a loop'],
    ['if (list) this.p.get();', 'in a branch'],
  ])('%s is counted once, and said to be', async (body, words) => {
    const report = await predictFiles({
      'main.ts': program(P() + X(`p = injectProvider(P); go(list) { ${body} }`), 'P, X', 'context.getBean(X).go();'),
    });
    expect(report.predicted.P).toBe(3);
    expect(report.prediction.caveats).toMatchObject([
      { beans: [report.bean('P').id], message: expect.stringContaining(words), location: { line: 2 } },
    ]);
  });

  test('a parent of two contexts is said to be counted for each', async () => {
    const children =
      'const parent = await createContext({ beans: [A] }); await createContext({ parent, beans: [B] }); await createContext({ parent, beans: [C] });';
    const report = await predictFiles({ 'main.ts': `${CONTAINER_IMPORTS}class A {} class B {} class C {} ${children}` });
    expect([...new Set(report.prediction.caveats.flatMap(({ beans }) => beans.map(report.label)))]).toEqual(['A']);
  });

  test('a start that fails is said to', async () => {
    const { prediction } = await predictFiles({
      'main.ts': program(`@Component({ scope: 'request' }) class P {}${X('p = inject(P);')}`, 'P, X'),
    });
    expect(prediction.caveats.at(-1).message).toMatch(
      /^The dry run of application stopped at startup: P \S* ?.*outside any request/,
    );
  });
});

test('Nest destroys what it built at startup, and nothing that it built for a request', async () => {
  const { destroyed } = await predictFolder(join(NEST[12], 'transient-in-request-scope'));
  expect(withoutZeros(destroyed)).toEqual({ SearchIndex: 1, Steps: 1 });
});

test.each(readdirSync(join(root, 'examples/walkthrough')))(
  "the walkthrough's %s step shows its own code and its predicted counts",
  async (step) => {
    const folder = join(root, 'examples/walkthrough', step);
    const page = readFileSync(join(folder, 'step.md'), 'utf8');
    const { predicted, warnings } = await predictFolder(folder);
    expect(readFileSync(join(folder, 'checkout.mts'), 'utf8')).toContain(/```ts\n([^]*)```/.exec(page)[1]);
    expect(page).toContain(`| Checkout | ${predicted.Checkout} |\n| Payment | ${predicted.Payment} |`);
    expect(warnings).toEqual(step === 'frozen' ? ['warning captive-dependency Checkout'] : []);
  },
);

test('prototypes that double forty times end the dry run with a caveat', async () => {
  const links = Array.from(
    { length: 40 },
    (_, at) => `@Component({ scope: 'prototype' }) class P${at + 1} { a = inject(P${at}); b = inject(P${at}); }`,
  );
  const names = Array.from({ length: 41 }, (_, at) => `P${at}`);
  const { prediction, predicted } = await predictFiles({
    'main.ts': `${CONTAINER_IMPORTS}@Component({ scope: 'prototype' }) class P0 {} ${links.join(' ')}
      @Component() class Top { p = inject(P40); } createContext({ beans: [Top, ${names.join()}] });`,
  });
  expect(prediction.caveats).toMatchObject([{ message: expect.stringContaining('stopped after 500,000 builds') }]);
  expect(predicted.P0).toBeGreaterThan(100_000);
});

describe('beanscope simulate', () => {
  test('runs none of the code, and calls its counts predicted', async () => {
    const main = `${IMPORTS}throw new Error('ran'); @Controller({ scope: Scope.REQUEST }) class C { @Get() a() {} @Get('b') b() {} } @Module({ controllers: [C] }) class AppModule {}${START}`;
    const folder = writeFiles(scratchFolder(), { 'main.ts': main });
    const text = await beanscope(['simulate', folder, '--requests', '5']);
    expect([text.code, text.stdout]).toEqual([
      0,
      expect.stringMatching(/Predicted\n.* C .* 10\n[^]*Predicted for 5 requests to each handler over 2 HTTP sessions/),
    ]);
    const json = JSON.parse((await beanscope(['simulate', folder, '--format', 'json'])).stdout);
    expect([Object.values(json.instances), json.prediction, json.run, json.timelines]).toEqual([
      [{ created: 6, destroyed: 0 }],
      { requests: 3, sessions: 2, caveats: [] },
      undefined,
      undefined,
    ]);
  });

  test.each([
    ['--requests', 'many'],
    ['--requests', '-1'],
    ['--sessions', '0'],
  ])('refuses %s %s', async (...flag) => {
    expect(await beanscope(['simulate', '.', ...flag])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^beanscope: .*whole number.*\n$/),
    });
  });
});
