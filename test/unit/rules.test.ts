import { describe, expect, test } from 'vitest';
import { analyzeApp, analyzeFiles, IMPORTS } from '../support/nest-project.mjs';

const SCOPED =
  '@Injectable({ scope: Scope.REQUEST }) class Req {} @Injectable({ scope: Scope.TRANSIENT }) class Tr {} @Injectable() class UsesRequest { constructor(@Inject(REQUEST) request) {} }\n';

/** `code` declares a class X, which is provided beside a request-scoped, a transient and a bubbled bean. */
function warningsOn(code, { providers = '', ...options } = {}) {
  return analyzeApp(
    `${SCOPED}${code}\n@Module({ providers: [Req, Tr, UsesRequest, X, ${providers}] }) class AppModule {}`,
    options,
  ).warnings;
}
const withModuleRef = (body) => warningsOn(`@Injectable() class X { constructor(private ref: ModuleRef) {} ${body} }`);
const LOST = ['error lost-lifecycle X'];

describe('lost-lifecycle', () => {
  test.each([
    ['a bubbled destroy hook', '@Injectable() class X { constructor(r: Req) {} onApplicationShutdown() { close(); } }', LOST],
    [
      'an inherited hook',
      'class Base { onModuleInit() { load(); } } @Injectable() class X extends Base { constructor(r: Req) { super(); } }',
      LOST,
    ],
    ['a job on a declared request bean', "@Injectable({ scope: Scope.REQUEST }) class X { @Cron('*') run() { go(); } }", LOST],
    ['an empty hook', '@Injectable() class X { constructor(r: Req) {} onModuleInit() {} }', []],
    [
      'a job on a transient that reads a field',
      '@Injectable({ scope: Scope.TRANSIENT }) class X { n = 1; @Timeout(1) run() { this.more(); } more() { return this.n; } }',
      LOST,
    ],
    [
      'a job on a transient that reads none',
      '@Injectable({ scope: Scope.TRANSIENT }) class X { @Timeout(1) run() { go(); } }',
      [],
    ],
    [
      'a bubbled strategy',
      "import { PassportStrategy } from '@nestjs/passport'; @Injectable() class X extends PassportStrategy(Object) { constructor(r: Req) { super(); } }",
      LOST,
    ],
    [
      'a hook beside a lookup',
      '@Injectable() class X { constructor(private ref: ModuleRef) {} onModuleInit() { go(); } use(id) { return this.ref.resolve(Req, id); } }',
      [],
    ],
  ])('%s', (_name, code, expected) => expect(warningsOn(code)).toEqual(expected));

  const gateway = (method) =>
    `import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets'; @WebSocketGateway() class X { constructor(private r: Req) {} ${method} }`;
  test.each([
    [10, LOST],
    [11, LOST],
    [12, []],
  ])("a bubbled gateway's handler on Nest %i", (version, expected) => {
    expect(warningsOn(gateway("@SubscribeMessage('a') on() { return this.r; }"), { version })).toEqual(expected);
  });
  test("a bubbled gateway's afterInit on Nest 12", () =>
    expect(warningsOn(gateway('afterInit() { this.r.go(); }'))).toEqual(LOST));

  test('a module class that injects a request bean', () => {
    expect(
      analyzeApp(`${SCOPED}@Module({ providers: [Req] }) class AppModule { constructor(r: Req) {} onModuleInit() { go(); } }`)
        .warnings,
    ).toEqual(['error lost-lifecycle AppModule']);
  });

  test('its message, path and steps lead to the cause', () => {
    const report = analyzeApp(
      `${SCOPED}@Injectable() class X {\n constructor(u: UsesRequest) {}\n @Cron('*') run() {} }\n@Module({ providers: [UsesRequest, X] }) class AppModule {}`,
    );
    const [{ message, path, steps, location }] = report.findings;
    expect(message).toContain(
      "X's @Cron job run() never runs. X is declared singleton but has become request-scoped through X → UsesRequest → REQUEST",
    );
    expect(path.map(report.label)).toEqual(['X', 'UsesRequest', 'REQUEST']);
    expect([location.line, location.column, ...steps.map((step) => step.location.line)]).toEqual([7, 13, 6, 4]);
  });
});

describe('lookups', () => {
  test.each([
    ['get of a transient', 'a() { return this.ref.get(Tr); }', ['error scoped-get X']],
    ['get with a fallback on resolve', 'a() { try { return this.ref.get(Req); } catch { return this.ref.resolve(Req); } }', []],
    ['resolve with no context', 'a() { return this.ref.resolve(UsesRequest); }', ['error scope-not-active X']],
    [
      'resolve in an empty context',
      'a() { const id = ContextIdFactory.create(); return this.ref.resolve(UsesRequest, id); }',
      ['error scope-not-active X'],
    ],
    [
      'resolve in a context that is handed on',
      'a() { const id = ContextIdFactory.create(); this.prepare(id); return this.ref.resolve(UsesRequest, id); }',
      [],
    ],
    [
      'resolve by a request that nothing registered',
      'a(req) { return this.ref.resolve(UsesRequest, ContextIdFactory.getByRequest(req)); }',
      ['error scope-not-active X'],
    ],
    [
      'resolve by a request that it registers',
      'a(req) { const id = ContextIdFactory.getByRequest(req); this.ref.registerRequestByContextId(req, id); return this.ref.resolve(UsesRequest, id); }',
      [],
    ],
    ['resolve of a bean that needs no request', 'a() { return this.ref.resolve(Req); }', []],
    [
      'a result stored through a variable',
      'async a(id) { const found = await this.ref.resolve(Req, id); this.kept = found; }',
      ['warning captive-dependency X'],
    ],
    [
      'a result stored with ??=',
      'async a(id) { return (this.kept ??= await this.ref.resolve(Req, id)); }',
      ['warning captive-dependency X'],
    ],
    [
      'a result stored in then',
      'a(id) { this.ref.resolve(Req, id).then((found) => { this.kept = found; }); }',
      ['warning captive-dependency X'],
    ],
    ['a stored transient', 'async onModuleInit() { this.kept = await this.ref.resolve(Tr); }', []],
    ['a token that is a parameter', 'a(Req) { return this.ref.get(Req); }', []],
  ])('%s', (_name, body, expected) => expect(withModuleRef(body)).toEqual(expected));

  test('a strict get sees only its own module', () => {
    const app = (options) =>
      analyzeApp(`class A {} @Module({ providers: [A], exports: [A] }) class Other {}
      @Injectable() class X { constructor(private ref: ModuleRef) {} a() { return this.ref.get(A${options}); } }
      @Module({ imports: [Other], providers: [X] }) class AppModule {}`);
    expect(app('').findings[0].message).toContain('Pass { strict: false }');
    expect(app(', { strict: false }').edges).toContain('X > A');
  });

  test("the entry point's own get is checked", () => {
    const report = analyzeFiles({
      'main.ts': `${IMPORTS}${SCOPED}@Module({ providers: [Tr] }) class App {} async function main() { const app = await NestFactory.create(App); app.useLogger(app.get(Tr)); }`,
    });
    expect(report.warnings).toEqual(['error scoped-get Tr']);
  });

  test('a transient from resolve is never destroyed', () => {
    const code =
      '@Injectable({ scope: Scope.TRANSIENT }) class File { onModuleDestroy() { close(); } } @Injectable() class X { constructor(private ref: ModuleRef) {} a() { return this.ref.resolve(File); } }';
    expect(warningsOn(code, { providers: 'File' })).toEqual(['warning prototype-not-destroyed File']);
  });
});

test('durable means nothing without a ContextIdStrategy', () => {
  const code = '@Injectable({ scope: Scope.REQUEST, durable: true }) class X { constructor(r: Req) {} }';
  expect(warningsOn(code)).toEqual([]);
  expect(warningsOn(`${code} ContextIdFactory.apply(strategy);`)).toEqual(['warning captive-dependency X']);
});

test('a bubbled APP_GUARD is found behind useExisting', () => {
  expect(
    warningsOn('@Injectable() class X { constructor(r: Req) {} }', { providers: '{ provide: APP_GUARD, useExisting: X }' }),
  ).toEqual(['error scope-not-active X']);
});

describe('missing-dependency', () => {
  const MISSING = ['error missing-dependency X'];
  test.each([
    ['an interface', 'interface Port {} @Injectable() class X { constructor(port: Port) {} }', MISSING],
    ['a primitive', '@Injectable() class X { constructor(name: string) {} }', MISSING],
    ['a text token', "@Injectable() class X { constructor(@Inject('NONE') none) {} }", MISSING],
    ['an optional interface', 'interface Port {} @Injectable() class X { constructor(@Optional() port: Port) {} }', []],
    ['a class without decorators, which gets nothing', 'class Absent {} class X { constructor(absent: Absent) {} }', []],
    [
      "a library's class",
      "import { HttpService } from '@nestjs/axios'; @Injectable() class X { constructor(http: HttpService) {} }",
      [],
    ],
  ])('%s', (_name, code, expected) => expect(warningsOn(code)).toEqual(expected));

  test.each([
    ['names the token', "ClientsModule.register([{ name: 'MATH' }])", 0],
    ['could register any text', 'ClientsModule.register([])', 1],
    ['is not known', 'globalThis.extra', 2],
  ])('nothing is missing where an imported module %s', (_name, imported, gaps) => {
    const report = analyzeApp(
      `import { ClientsModule } from '@nestjs/microservices'; @Injectable() class X { constructor(@Inject('MATH') math) {} } @Module({ imports: [${imported}], providers: [X] }) class AppModule {}`,
    );
    expect([report.warnings, report.gaps.length]).toEqual([[], gaps]);
  });

  test('the advice names a module that exports the token and that nothing imports', () => {
    const report = analyzeApp(
      'class A {} @Module({ providers: [A], exports: [A] }) class Forgotten {} @Injectable() class X { constructor(a: A) {} } @Module({ providers: [X] }) class AppModule {}',
    );
    expect(report.findings[0].message).toContain('Add Forgotten to the imports of AppModule');
    expect(report.bean('A').condition).toBe('something loads Forgotten');
  });

  test('Nest 11 starts with an unused scoped bean that lacks one', () => {
    expect(
      warningsOn("@Injectable({ scope: Scope.REQUEST }) class X { constructor(@Inject('NONE') none) {} }", { version: 11 }),
    ).toEqual(['warning missing-dependency X']);
  });
});

describe('duplicate-singleton', () => {
  const twice = (body, second = 'X') =>
    analyzeApp(
      `@Injectable() class X { ${body} } @Module({ providers: [${second}] }) class Other {} @Module({ imports: [Other], providers: [X] }) class AppModule {}`,
    );
  test.each([
    ['a counter', 'private n = 0; next() { return ++this.n; }', 'warning'],
    ['a map that is filled', 'private readonly seen = new Map(); add(key) { this.seen.set(key, 1); }', 'warning'],
    ['a job', "@Cron('*') run() {}", 'warning'],
    ['a table that is only read', 'private readonly rates = new Map([[1, 2]]); get(key) { return this.rates.get(key); }', 'info'],
    ['fields set up by the constructor', 'constructor() { this.load(); } private load() { this.table = {}; }', 'info'],
    ['calls that change a dependency', 'constructor(private ref: ModuleRef) {} drop(key) { this.ref.delete(key); }', 'info'],
  ])('a class with %s', (_name, body, severity) =>
    expect(twice(body).findings.map((each) => `${each.rule} ${each.severity}`)).toEqual([`duplicate-singleton ${severity}`]),
  );

  test('copies under conditions that exclude each other are none', () => {
    const report = analyzeApp(
      `@Injectable() class X { items = []; } @Module({ providers: [X] }) class A {} @Module({ providers: [X] }) class B {} @Module({ imports: [process.env.A ? A : B] }) class AppModule {}`,
    );
    expect(report.findings).toEqual([]);
  });

  test('copies that are given different things are meant', () => {
    const report = analyzeApp(`@Injectable() class X { items = []; constructor(@Inject('NAME') name) {} }
      @Module({ providers: [X, { provide: 'NAME', useValue: 'a' }] }) class A {} @Module({ imports: [A], providers: [X, { provide: 'NAME', useValue: 'b' }] }) class AppModule {}`);
    expect(report.findings).toEqual([]);
  });

  test("a guard's copies are by design, unless it is a provider too", () => {
    const app = (providers) =>
      analyzeApp(`@Injectable() class X { hits = []; } @Controller() @UseGuards(X) class C {} @Controller() @UseGuards(X) class D {}
      @Module({ controllers: [D] }) class Other {} @Module({ imports: [Other], controllers: [C], providers: [${providers}] }) class AppModule {}`);
    expect([app('').warnings, app('X').warnings]).toEqual([[], ['warning duplicate-singleton X']]);
  });
});

test.each([
  [
    'one after the other',
    'await NestFactory.createApplicationContext(App); await NestFactory.create(App);',
    ['warning duplicate-context X'],
  ],
  [
    'in two branches',
    'if (process.env.WORKER) await NestFactory.createApplicationContext(App); else await NestFactory.create(App);',
    [],
  ],
  [
    'after the process has ended',
    'if (process.env.SCHEMA) { await NestFactory.createApplicationContext(App); process.exit(0); } await NestFactory.create(App);',
    [],
  ],
  [
    'after an early return',
    'if (process.env.WORKER) return NestFactory.createApplicationContext(App); await NestFactory.create(App);',
    [],
  ],
])('two contexts %s', (_name, body, expected) => {
  expect(
    analyzeFiles({ 'main.ts': `${IMPORTS}class X {} @Module({ providers: [X] }) class App {} async function main() { ${body} }` })
      .warnings,
  ).toEqual(expected);
});

describe('circular-dependency', () => {
  const cycle = (token) =>
    warningsOn(`@Injectable() class X { constructor(@Inject(${token}) y) {} } @Injectable() class Y { constructor(x: X) {} }`, {
      providers: "{ provide: 'Y', useClass: Y }",
    });
  test('one forwardRef is enough', () => expect([cycle("'Y'").length, cycle("forwardRef(() => 'Y')")]).toEqual([1, []]));

  test('modules that import each other', () => {
    const report = analyzeApp("import { A } from './a'; @Module({ imports: [A] }) class AppModule {}", {
      files: {
        'a.ts': `${IMPORTS}import { B } from './b'; @Module({ imports: [B] }) export class A {}`,
        'b.ts': `${IMPORTS}import { A } from './a'; @Module({ imports: [A] }) export class B {}`,
      },
    });
    expect(report.findings.map(({ rule, path }) => [rule, path.map(report.label)])).toEqual([
      ['circular-dependency', ['A', 'B', 'A']],
    ]);
  });
});

test.each([
  ['leaves an injected property empty', 'return new P();', ['warning unmanaged-instance X']],
  ['sets that property itself', 'const p = new P(); p.tr = tr; return p;', []],
])('new that %s', (_name, body, expected) => {
  expect(warningsOn(`@Injectable() class P { @Inject() tr: Tr; } @Injectable() class X { make(tr) { ${body} } }`)).toEqual(
    expected,
  );
});

test('a chain of 3,000 beans bubbles, and its paths keep ten at each end', () => {
  const chain = Array.from({ length: 3000 }, (_, index) => `@Injectable() class S${index + 1} { constructor(s: S${index}) {} }`);
  const report = analyzeApp(
    `@Injectable({ scope: Scope.REQUEST }) class S0 {}\n${chain.join('\n')}\n@Module({ providers: [S0, ${chain.map((_, index) => `S${index + 1}`)}] }) class AppModule {}`,
  );
  const { path, message } = report.findings.find(({ bean }) => bean.endsWith('/S3000'));
  expect(path.map((id) => Number(/\d+$/.exec(id)))).toEqual([
    3000, 2999, 2998, 2997, 2996, 2995, 2994, 2993, 2992, 2991, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0,
  ]);
  expect(message).toContain('S2991 → … → S9');
});
