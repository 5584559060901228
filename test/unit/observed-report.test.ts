// Traces as each kind of probe writes them, laid over beans as each kind of analyzer declares them.
import colors from 'picocolors';
import { expect, test } from 'vitest';
import { textReport } from '../../cli/formats/text';
import { startOfFile } from '../../analyzer/model/location';
import { withObservation } from '../../runtime/trace/observed-report';
import { ObservedSources } from '../../runtime/trace/observed-sources';
import { openTraces } from '../../runtime/trace/open-traces';
import { SAVED_AS } from '../support/encodings.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { header, lines } from '../support/traces.mjs';

const MAIN = 'shop/src/main/java/com/acme';
const FILES = {
  'shop/src/test/java/com/acme/CartTest.java': 'class CartTest {}',
  'shop/src/test/java/com/acme/fake/Cart.java': 'package com.acme.fake;\npublic class Cart {}',
};
const FRAMEWORKS = ['a', 'b'].map((id) => ({ id, title: id.toUpperCase(), scopes: {} }));
const COMMON = { framework: 'a', role: 'bean', madeBy: 'class', declaredScope: 'singleton', effectiveScope: 'singleton' };

const declared = (name, className, file, more = {}) => ({
  ...COMMON,
  id: name,
  name,
  className,
  container: 'declared',
  containerId: 'declared',
  importedBy: null,
  external: false,
  location: startOfFile(file),
  registration: { ...startOfFile(file), line: 5 },
  ...more,
});
const seen = (name, className, file, more = {}) => ({
  ...COMMON,
  type: 'bean',
  name,
  className,
  file,
  container: 'seen',
  ...more,
});

async function reportOf(beans, ...processes) {
  const traces = Object.fromEntries(processes.map((events, index) => [`${index}.jsonl`, lines(header(1, index), ...events)]));
  const root = writeFiles(scratchFolder(), { ...FILES, ...traces });
  const report = { frameworks: FRAMEWORKS, beans, injections: [], findings: [], gaps: [] };
  return withObservation(report, await openTraces([root]), root, Object.keys(FILES));
}

/** The first bean that was seen is built once, the second twice, and so on. */
async function countsOf(beans, seenBeans) {
  const events = seenBeans.flatMap((bean, id) => [{ ...bean, id }, ...Array(id + 1).fill({ type: 'create', bean: id })]);
  const report = await reportOf(beans, [{ type: 'context', id: 99, framework: 'a' }, ...events]);
  const entries = report.beans.map(({ id, name, observedOnly, external }) => [
    observedOnly ? `${external ? 'library' : 'only'} ${name}` : id,
    report.instances[id]?.created,
  ]);
  return { report, counts: Object.fromEntries(entries) };
}

const textOf = (report, all = false) =>
  textReport(report, { all, colors: colors.createColors(false), width: 110, sourceOf: () => null });

test("on a JVM the bean's name decides, and a class is known by its package", async () => {
  const factory = { madeBy: 'factory' };
  const inConfig = { ...factory, containerFile: 'com/acme/Config.java' };
  const { counts, report } = await countsOf(
    [
      declared('cart', 'Cart', `${MAIN}/Cart.java`),
      declared('spareCart', 'Cart', 'shop/src/main/resources/beans.xml'),
      declared('fast', 'Mailer', `${MAIN}/Config.java`, factory),
      declared('slow', 'SmtpMailer', `${MAIN}/Config.java`, factory),
      declared('config', 'Config', `${MAIN}/Config.java`),
      declared('objectMapper', 'ObjectMapper', `${MAIN}/Config.java`, factory),
      declared('owners', 'Owners', `${MAIN}/Owners.java`, { madeBy: 'library' }),
      declared('pool', 'Pool', 'shop/src/main/resources/beans.xml'),
    ],
    [
      seen('cart', 'Cart', 'com/acme/Cart.java'),
      seen('spareCart', 'Cart', 'com/acme/Cart.java'),
      seen('fast', 'SmtpMailer', 'com/acme/SmtpMailer.java', inConfig),
      seen('config', 'Config$$SpringCGLIB$$0', 'com/acme/Config.java'),
      seen('objectMapper', 'ObjectMapper', null, { ...factory, external: true }),
      seen('owners', 'RepositoryFactoryBean', 'org/data/RepositoryFactoryBean.java', { external: true }),
      seen('pool', 'Pool', 'org/db/Pool.java', { external: true }),
      seen('fakeCart', 'Cart', 'com/acme/fake/Cart.java'),
      seen('testMailer', 'SmtpMailer', 'com/acme/SmtpMailer.java', { ...factory, containerFile: 'com/acme/CartTest.java' }),
    ],
  );
  expect(counts).toEqual({
    ...{ cart: 1, spareCart: 2, fast: 3, slow: 0, config: 4, objectMapper: 0, owners: 6, pool: 7 },
    ...{ 'library objectMapper': 5, 'only fakeCart': 8, 'only testMailer': 9 },
  });
  const locationOf = (name) => report.beans.find((bean) => bean.observedOnly && bean.name === name).location;
  expect([locationOf('fakeCart'), locationOf('objectMapper')]).toMatchObject([
    { file: Object.keys(FILES)[1], line: 2, column: 14 },
    null,
  ]);
});

test('a token matches however it is spelled, in whatever container', async () => {
  const factory = { madeBy: 'factory' };
  const { counts } = await countsOf(
    [
      declared('TYPES.Audit', 'Log', 'src/log.ts'),
      declared('TYPES.Debug', 'Log', 'src/log.ts'),
      declared('TYPES.Clock', null, 'src/wiring.ts', factory),
      declared('store', 'Store', 'src/store.ts'),
      declared('bus', 'EventBus', 'src/wiring.ts', { registration: startOfFile('src/wiring.ts') }),
    ],
    [
      seen('Symbol(Debug)', 'Log', 'dist/log.js'),
      seen('Symbol(Audit)', 'Log', null),
      seen('Symbol(Clock)', 'Date', null, factory),
      seen('store', 'Store', null, factory),
      seen('bus', 'EventBus', 'node_modules/bus/index.js'),
    ],
  );
  expect(counts).toEqual({ 'TYPES.Debug': 1, 'TYPES.Audit': 2, 'TYPES.Clock': 3, store: 4, bus: 5 });
});

test('of beans that a trace cannot tell apart, none is said to have no instance', async () => {
  const twins = ['one', 'two'].map((id) => declared('Log', 'Log', 'src/log.ts', { id, container: id }));
  expect((await countsOf(twins, [seen('Log', 'Log', 'src/log.ts')])).counts).toEqual({ one: 1, two: undefined });
});

test('a framework that no probe saw gets a note, and no zeros', async () => {
  const { counts, report } = await countsOf([declared('A', 'A', 'a.ts'), declared('B', 'B', 'b.ts', { framework: 'b' })], []);
  expect([counts, report.run.notes]).toEqual([{ A: 0, B: undefined }, ['No probe attached to B, so its beans have no counts.']]);
});

test('the report shows why a cache of contexts built a singleton again', async () => {
  const cart = { ...seen('cart', 'Cart', 'com/acme/Cart.java'), id: 1 };
  const testNamed = (id, name) => ({ type: 'test', id, name, file: 'com/acme/CartTest.java' });
  const started = (id, test, setUp, parent) => [
    { type: 'context', id, framework: 'a', name: 'Shop', test, parent, setUp: ['classes: Shop', ...setUp] },
    { type: 'create', bean: 1, context: id, test },
  ];
  const report = await reportOf(
    [declared('cart', 'Cart', `${MAIN}/Cart.java`)],
    [
      ...[cart, testNamed(2, 'adds'), ...started(3, 2, []), testNamed(4, 'removes'), { type: 'shares', test: 4, context: 3 }],
      ...[testNamed(5, 'stores'), ...started(6, 5, ['profiles: mysql'], 3), testNamed(7, 'resets'), ...started(8, 7, [])],
    ],
    [cart, testNamed(2, 'forks'), ...started(3, 2, [])],
  );
  expect(report.contexts.slice(0, 2)).toMatchObject([
    { id: '1', parent: null, process: 1, tests: ['adds', 'removes'], instances: { cart: 1 } },
    { id: '2', parent: '1', setUp: ['classes: Shop', 'profiles: mysql'], tests: ['stores'] },
  ]);
  expect(report.tests[0]).toEqual({ name: 'adds', file: Object.keys(FILES)[0], instances: { cart: 1 } });
  expect(textOf(report)).toContain(`
  each with classes: Shop
  #1 Shop  1 instance
     no further set-up
     used by 2 tests: adds and removes
  #2 Shop, child of #1  1 instance
     profiles: mysql
     used by 1 test: stores
  #3 Shop  1 instance
     set up like #1, which was not reused
     used by 1 test: resets
  #4 Shop  1 instance
     set up like #1, but in another process
     used by 1 test: forks
  Cart is a singleton built 4 times, once in each of #1, #2, #3 and #4.
`);
});

test('five hundred testing modules take a few lines, unless all are asked for', async () => {
  const modules = Array.from({ length: 500 }, (_, id) => [
    { type: 'test', id, name: `test ${id}`, file: 'a.spec.ts' },
    { type: 'context', id, framework: 'a', name: 'RootTestModule' },
    { type: 'create', bean: 1, context: id, test: id },
  ]);
  const report = await reportOf([declared('A', 'A', 'a.ts')], [{ ...seen('A', 'A', 'a.ts'), id: 1 }, ...modules.flat()]);
  expect(textOf(report)).toMatch(/RootTestModule ×500 +500 instances[^]*and 495 more; --all lists them/);
  expect(textOf(report).split('\n').length).toBeLessThan(25);
  expect(textOf(report, true)).toContain('#500 RootTestModule');
});

test.each(Object.entries(SAVED_AS))('a class that only a run has seen is found in a file saved as %s', (_, save) => {
  const root = writeFiles(scratchFolder(), { 'stubs.ts': save('// Für Tests\nexport class Größe {}\n') });
  expect(new ObservedSources(root).locate('stubs.ts', 'Größe')).toMatchObject({ line: 2, column: 14, endColumn: 19 });
});
