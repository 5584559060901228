import { expect, test } from 'vitest';
import { analyzeApp } from '../support/nest-project.mjs';

const CLASSES = '@Injectable() class A {} @Injectable() class B {} @Injectable() class C {}\n';
const withProviders = (before, list) => analyzeApp(`${CLASSES}${before}\n@Module({ providers: ${list} }) class AppModule {}`);
const conditions = (report) => Object.fromEntries(report.beans.map((bean) => [report.label(bean.id), bean.condition]));

test.each([
  ['constants and spreads', 'const some = [A, B] as const; const all = [...some, C];', 'all'],
  ['concat and flat', '', '[A].concat([B], [[C]].flat())'],
  ['Object.values', 'const table = { A, B, C };', 'Object.values(table)'],
  ['map', '', '[A, B, C].map((each) => ({ provide: each, useClass: each }))'],
  ['filter(Boolean)', '', '[A, null, B, false, C].filter(Boolean)'],
  [
    'a function with defaults and rest',
    'function list(first = A, ...rest) { return [first, ...rest]; }',
    'list(undefined, B, C)',
  ],
  ['pushes at the top of the file', 'const list = [A]; list.push(B); list.push(...[C]);', 'list'],
  ['a function that is handed the list', 'const list = [A]; function add(to) { to.push(B, C); } add(list);', 'list'],
  [
    'a loop over a known list',
    'function all() { const out = []; for (const each of [A, B, C]) out.push(each); return out; }',
    'all()',
  ],
  [
    'a switch on an enum',
    'enum Kind { X, Y } function pick(kind) { switch (kind) { case Kind.X: return [A]; case Kind.Y: return [B, C]; } }',
    '[...pick(Kind.X), ...pick(Kind.Y)]',
  ],
  ['destructuring', 'const { a, ...others } = { a: A, b: B, c: C };', '[a, others.b, others.c]'],
  [
    'a namespace and a static field',
    'namespace N { export const some = [A]; } class K { static readonly more = [B, C]; }',
    '[...N.some, ...K.more]',
  ],
  ['a getter', 'const meta = { own: [A, B], get all() { return [...this.own, C]; } };', 'meta.all'],
  ['reduce and a Set', '', '[...new Set([[A], [B, C, A]].reduce((all, some) => [...all, ...some], []))]'],
])('a list made with %s is understood', (_name, before, list) => {
  const report = withProviders(before, list);
  expect(conditions(report)).toEqual({ A: null, B: null, C: null });
  expect(report.gaps).toEqual([]);
});

test.each([
  ['a ternary', '', "[A, process.env.MODE === 'b' ? B : C]"],
  ['conditional spreads', '', "[A, ...(process.env.MODE === 'b' ? [B] : []), ...(process.env.MODE !== 'b' ? [C] : [])]"],
  ['if and else', "const list = [A]; if (process.env.MODE === 'b') list.push(B); else list.push(C);", 'list'],
  ['an early return', "function list() { if (process.env.MODE === 'b') return [A, B]; return [A, C]; }", 'list()'],
  ['a reassigned variable', "let chosen = C; if (process.env.MODE === 'b') chosen = B;", '[A, chosen]'],
  ['a conditional useClass', '', "[A, { provide: 'X', useClass: process.env.MODE === 'b' ? B : C }]"],
])('beans chosen by %s carry their condition', (_name, before, list) => {
  expect(conditions(withProviders(before, list))).toEqual({
    A: null,
    B: "process.env.MODE === 'b'",
    C: "process.env.MODE !== 'b'",
  });
});

test.each([
  ['a loop over what is not known', 'const list = [Needy]; for (const name of process.argv) list.push(globalThis[name]);'],
  ['forEach over what is not known', 'const list = [Needy]; process.argv.forEach((name) => list.push(globalThis[name]));'],
  [
    'a counting loop',
    'const list = [Needy]; for (let i = 0; i < Number(process.env.N); i++) list.push({ provide: `T${i}`, useValue: i });',
  ],
  ['a function that others call', 'const list = [Needy]; export function register(each) { list.push(each); }'],
  ['a library call', "import { scan } from 'scanner'; const list = [Needy, ...scan('*.ts')];"],
  ['a missing file', "import { more } from './generated'; const list = [Needy, ...more];"],
  ['endless recursion', 'const more = (n) => [...more(n + 1)]; const list = [Needy, ...more(0)];'],
])('a list built by %s is a gap, and nothing is called missing', (_name, before) => {
  const report = withProviders(`@Injectable() class Needy { constructor(a: A) {} }\n${before}`, 'list');
  expect(report.gapTexts.some((text) => text.includes('Some providers of AppModule'))).toBe(true);
  expect(report.warnings).toEqual([]);
});

test('the last provider of a token replaces earlier ones, and an alias is no bean', () => {
  const report = withProviders(
    '@Injectable() class H { constructor(@Inject("Y") y) {} }',
    "[H, { provide: 'X', useClass: A }, { provide: 'X', useClass: B }, { provide: 'Y', useExisting: 'X' }]",
  );
  expect(report.names).toEqual(['B', 'H']);
  expect(report.edges).toEqual(['H > B']);
});

test('two symbols of one description are two tokens, but Symbol.for gives one', () => {
  const report = withProviders(
    "const one = Symbol('T'), two = Symbol('T'); @Injectable() class H { constructor(@Inject(two) a, @Inject(Symbol.for('U')) b) {} }",
    "[H, { provide: one, useClass: A }, { provide: Symbol.for('U'), useClass: B }]",
  );
  expect(report.edges).toEqual(['H > B', 'H > null']);
  expect(report.warnings).toEqual(['error missing-dependency H']);
});

test('a scope that is decided at run time is a gap', () => {
  const report = analyzeApp(
    '@Injectable({ scope: process.env.X ? Scope.REQUEST : Scope.DEFAULT }) class A {} @Module({ providers: [A] }) class AppModule {}',
  );
  expect(report.gapTexts).toEqual(['The scope of A is decided at run time; it is shown as a singleton.']);
});
