import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commandForFile } from '../../runtime/launch/selection/file-command';
import { findJavaTests } from '../../runtime/launch/selection/java-tests';
import { findScriptTests } from '../../runtime/launch/selection/script-tests';
import { isBuiltFrom } from '../../runtime/launch/selection/steering';
import { leavesOf } from '../support/chosen-tests.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';

const names = (tests) => leavesOf(tests).map((path) => path.map(({ name }) => name).join(' > '));

describe('tests in a script', () => {
  test('are found with their suites, and not in comments, strings or other calls', () => {
    const source = `// it('commented', () => {});
      const text = "test('quoted', () => {})";
      function test(a, b) {}
      /x/.test('word');
      describe.skip('outer', () => {
        context("inner", function () { it.only('it\\'s \\u00e9', () => {}); });
        test.todo('later');
        it.skipIf(a(b))('maybe', async () => {});
      });
      test('top', { timeout: 5 }, run);`;
    expect(names(findScriptTests(source))).toEqual(["outer > inner > it's é", 'outer > later', 'outer > maybe', 'top']);
  });

  test.each([
    ["test.each([[1, 2]])('adds %i to $b.c', () => {})", 'adds 1 to two'],
    ["test.each<[number]>([[1]])('adds %d', () => {})", 'adds 1'],
    ["test.each`\n a \n ${f(1)}\n`('row $a', () => {})", 'row 1'],
    ['it(`has ${a + "}"} (items)`, () => {})', 'has 3 (items)'],
    ["it('has ' + count, () => {})", 'has 3'],
    ['describe(Cart.name, () => {})', 'Cart'],
  ])('%s stands for names that are worked out at run time', (source, name) => {
    expect(name).toMatch(new RegExp(`^${findScriptTests(source)[0].pattern}$`));
  });

  test("a subtest belongs to its test, and another runner's file has none", () => {
    const source = "test('a', async (t) => { await t.test('b', () => {}); });";
    expect(findScriptTests(source)).toMatchObject([{ name: 'a', hasSubtests: true, children: [] }]);
    expect(findScriptTests(`import { test } from '@playwright/test'; ${source}`)).toEqual([]);
  });

  test('any name comes back as it was written', () => {
    const isKept = (name) => findScriptTests(`it(${JSON.stringify(name)}, () => {});`)[0].name === name;
    fc.assert(fc.property(fc.string({ unit: 'binary-ascii' }), isKept), { seed: 7 });
  });
});

test('tests in Java are found in their classes', () => {
  const source = `package a;
    @SpringBootTest(classes = { App.class }) @ExtendWith(X.class)
    class CartTest {
      Runnable field = () -> { };
      // @Test void commented() {}
      @BeforeEach void setUp() {}
      @Test @DisplayName("adds (one)") void adds() throws Exception { new Object() { void inner() {} }; }
      @ParameterizedTest(name = "{0}") @ValueSource(ints = { 1, 2 }) void holds(@Any("x") int size) {}
      @Nested class Empty { @org.junit.jupiter.api.Test void isFree() {} }
      @TestConfiguration static class Beans extends Base { @Bean Cart cart() { return null; } }
    }
    abstract class BaseTest { @Test void shared() {} }
    class OtherTest extends BaseTest {}`;
  const found = findJavaTests(source);
  expect(names(found)).toEqual(['CartTest > adds', 'CartTest > holds', 'CartTest > Empty > isFree', 'OtherTest']);
  expect(found[0].children[0].pattern).toBe('adds \\(one\\)');
});

test('text that is half typed never makes a finder throw', () => {
  const words = ['it', 'describe', '.each', '(', ')', '{', '}', '`', '${', "'a'", ',', '=>', '@Test', 'class A', ' ', ';', '"'];
  const text = fc.array(fc.constantFrom(...words), { maxLength: 30, size: 'max' }).map((parts) => parts.join(''));
  const staysInside = (source) =>
    leavesOf([...findScriptTests(source), ...findJavaTests(source)]).every((path) => path.at(-1).start < source.length);
  fc.assert(fc.property(text, staysInside), { seed: 7, numRuns: 2000 });
});

test.each([
  ['/p/dist/test/a.test.js', '/p/test/a.test.ts', true],
  ['/p/dist/cart/a.test.js', '/p/src/cart/a.test.ts', true],
  ['/p/test/a.test.js', '/p/test/a.test.ts', true],
  ['/p/dist/test/b.test.js', '/p/test/a.test.ts', false],
  ['/p/dist/test/unit/a.test.js', '/p/test/e2e/a.test.ts', false],
  ['/p/test/unit/a.test.js', '/p/test/e2e/a.test.js', false],
])('%s is built from %s: %s', (ran, source, expected) => expect(isBuiltFrom(ran, source)).toBe(expected));

describe("a file's command", () => {
  const commandOf = (file, source, manifest) => {
    const folder = writeFiles(scratchFolder(), { 'package.json': manifest, 'pnpm-lock.yaml': '' });
    return commandForFile(join(folder, file), source, folder)?.text;
  };
  const scripts = {
    'test:watch': 'vitest --watch',
    test: 'jest',
    'test:cov': 'jest --coverage',
    'test:e2e': 'jest --config e2e.json',
    'test:new': 'vitest run',
  };

  test.each([
    ['src/a.spec.ts', '', 'pnpm test'],
    ['test/app.e2e-spec.ts', '', 'pnpm run test:e2e'],
    ['src/b.spec.ts', "import { it } from 'vitest';", 'pnpm run test:new'],
    ['src/c.spec.ts', "import test from 'node:test';", 'node --test'],
  ])('for %s', (file, source, text) => expect(commandOf(file, source, { scripts })).toBe(text));

  test('without a script is the runner that the package depends on', () => {
    expect(commandOf('a.test.js', '', { devDependencies: { jest: '30' } })).toBe('npx --no -- jest');
    expect(commandOf('a.test.js', '', '{ broken')).toBeUndefined();
  });
});
