import { describe, expect, test } from 'vitest';
import { CONTAINER_IMPORTS, program, reallyRun } from '../support/container-project.mjs';
import { analyzeFiles } from '../support/nest-project.mjs';

const BEANS = `
@Component({ scope: 'prototype' }) class Proto {}
@Component({ scope: 'request' }) class Req { id() { return 1; } }
@Component({ scope: 'prototype', proxyMode: 'targetClass' }) class Note { text = ''; write(text) { this.text = text; } read() { return this.text; } ping() {} }
@Component({ scope: 'request', proxyMode: 'targetClass' }) class Cart { items = []; add(item) { this.items.push(item); } list() { return this.items; } }
@Component({ lazy: true }) class Heavy {}
abstract class Port {} class Fast extends Port {} class Slow extends Port {}
class Absent {}
`;
const source = (code, more = '') => program(BEANS + code, `Proto, Req, Note, Cart, Heavy, Fast, Slow, X, ${more}`);
const analyzed = (code, more) => analyzeFiles({ 'main.ts': source(code, more) });
const holder = (body, options = '') => `@Component({ ${options} }) class X { ${body} }`;

test.each([
  ['a prototype in a singleton', holder('p = inject(Proto);'), 'warning captive-dependency'],
  ['a prototype as a parameter default', holder('constructor(private p = inject(Proto)) {}'), 'warning captive-dependency'],
  ['a prototype in a request bean', holder('p = inject(Proto);', "scope: 'request'"), null],
  ['a request bean in a session bean', holder('r = inject(Req);', "scope: 'session'"), 'warning captive-dependency'],
  ['a request bean in a lazy singleton', holder('r = inject(Req);', 'lazy: true'), 'warning captive-dependency'],
  ['a provider', holder('p = injectProvider(Proto); go() { return this.p.getObject(); }'), null],
  [
    "a provider's result, stored",
    holder('p = injectProvider(Proto); go() { this.kept ??= this.p.getObject(); }'),
    'warning captive-dependency',
  ],
  [
    "the context's result, stored",
    holder('c = inject(ApplicationContext); go() { this.kept = this.c.getBean(Proto); }'),
    'warning captive-dependency',
  ],
  ['a lazy injection of a prototype', holder('p = inject(Proto, { lazy: true });'), null],
  [
    'a write and a read through a prototype proxy',
    holder("n = inject(Note); go() { this.n.write('a'); return this.n.read(); }"),
    'warning proxy-state-lost',
  ],
  ['unrelated calls through it', holder("n = inject(Note); go() { this.n.write('a'); this.n.ping(); }"), null],
  ['a write and a read through a request proxy', holder('c = inject(Cart); go() { this.c.add(1); return this.c.list(); }'), null],
  ['a field of a proxy', holder('c = inject(Cart); go() { return this.c.items; }'), 'warning proxy-bypass'],
  ['a lazy bean in an eager one', holder('h = inject(Heavy);'), 'warning lazy-defeated'],
  ['a lazy bean behind a lazy injection', holder('h = inject(Heavy, { lazy: true });'), null],
  [
    'a destroy hook on a prototype',
    holder('@PreDestroy() close() {} @PostConstruct() open() {}', "scope: 'prototype'"),
    'warning prototype-not-destroyed',
  ],
  ['an optional bean that is absent', holder('a = inject(Absent, { optional: true });'), null],
  ['a provider that is content with none', holder('a = injectProvider(Absent); go() { return this.a.getIfAvailable(); }'), null],
  ['two matches and a name', holder("p = inject(Port, { name: 'fast' }); all = injectAll(Port);"), null],
  [
    'a static singleton',
    'class X { private static one = new X(); private constructor() {} }',
    'warning static-singleton-bypassed',
  ],
])('%s', (_name, code, expected) => {
  const report = analyzed(code);
  expect([report.warnings, report.gaps]).toEqual([expected ? [`${expected} X`] : [], []]);
});

describe('what is called an error does stop the real container', () => {
  test.each([
    ['scope-not-active', holder('r = inject(Req);'), /outside any request/],
    ['scope-not-active', holder('c = inject(Cart); @PostConstruct() open() { this.c.list(); }'), /outside any request/],
    ['missing-dependency', holder('a = inject(Absent);'), /Absent/],
    ['ambiguous-dependency', holder('p = inject(Port);'), /fast/],
    ['circular-dependency', `${holder('y = inject(Y);')} class Y { x = inject(X); }`, /X[^]*Y[^]*X/i, 'Y'],
  ])('%s (%#)', async (rule, code, message, more) => {
    expect(analyzed(code, more).warnings).toEqual([`error ${rule} X`]);
    await expect(reallyRun(source(code, more))).rejects.toThrow(message);
  });
});

test('each way of injecting has its via', () => {
  const report = analyzed(
    holder(
      'a = inject(Fast); b = injectProvider(Proto); c = inject(Note); d = inject(Heavy, { lazy: true }); @Lookup(Req) e() {} f(context) { context.getBean(Slow); }',
    ),
  );
  expect(report.injections.map(({ to, via }) => `${report.label(to)} ${via}`)).toEqual([
    'Fast direct',
    'Proto provider',
    'Note scoped-proxy',
    'Heavy lazy-proxy',
    'Req lookup',
    'Slow locator',
  ]);
});

test('a lookup on what a factory builds is ignored, and new leaves injections empty', () => {
  expect(analyzed('class Y { @Lookup(Proto) make() {} } class X {}', 'bean(Y, { factory: () => new Y() })').warnings).toEqual([
    'warning lookup-ignored y',
  ]);
  expect(analyzed(`class Y { f = inject(Fast); } ${holder('go() { return new Y(); }')}`, 'Y').warnings).toEqual([
    'warning unmanaged-instance X',
  ]);
});

test('one class under two names is a duplicate unless they are configured differently', () => {
  expect(analyzed('class X { seen = []; }', "bean(X, { name: 'other' })").warnings).toEqual(['warning duplicate-singleton X']);
  expect(analyzed('class X { seen = []; }', "bean(X, { name: 'other', args: [1] })").warnings).toEqual([]);
});

test('a definition replaces the listed class of its name', () => {
  expect(
    analyzed('class X { seen = []; }', "bean(X, { scope: 'prototype' })").beans.filter(({ name }) => name === 'x'),
  ).toMatchObject([{ declaredScope: 'prototype' }]);
});

test('tokens, primary beans and plain calls of Component', () => {
  const report = analyzeFiles({
    'main.js': program(
      `const CLOCK = token('clock'); class A {} class B {} class X { clock = inject(CLOCK); }
    Component({ provides: [CLOCK], primary: true, scope: 'application' })(B);`,
      'bean(CLOCK, { useClass: A }), B, X',
    ),
  });
  expect([report.edges, report.scopes.B, report.warnings]).toEqual([['X > B'], 'application', []]);
});

describe('contexts', () => {
  const two = (start) =>
    analyzeFiles({
      'main.ts': `${CONTAINER_IMPORTS}class X { seen = []; } const config = { beans: [X] }; const cache = createContextCache(); await ${start}(config); await ${start}(config);`,
    });
  test('one configuration started twice doubles its singletons, but not through a cache', () => {
    expect([two('createContext').warnings, two('cache.get').warnings]).toEqual([['warning duplicate-context X'], []]);
  });

  test("a child injects its parent's beans, registered ones too", () => {
    const report = analyzeFiles({
      'main.ts': `${CONTAINER_IMPORTS}class A {} class Mail {} class X { a = inject(A); mail = inject(Mail); }
      const parent = await createContext({ name: 'root', beans: [A] }); parent.registerSingleton('mail', new Mail()); await createContext({ name: 'web', parent, beans: [X] });`,
    });
    expect([report.edges, report.bean('A').container, report.warnings]).toEqual([['X > A', 'X > mail'], 'root', []]);
  });

  test('a list that is not known is a gap, and a component that no context lists is still shown', () => {
    const open = analyzeFiles({ 'main.ts': program('class Absent {} class X { a = inject(Absent); }', 'X, ...globalThis.more') });
    expect([open.warnings, open.gaps.length]).toEqual([[], 2]);
    expect(analyzeFiles({ 'beans.ts': CONTAINER_IMPORTS + BEANS + holder('p = inject(Proto);') }).warnings).toEqual([
      'warning captive-dependency X',
    ]);
  });
});
