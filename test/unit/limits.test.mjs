// Whatever one file holds, the analysis ends, the rest of the project is shown, and what was left out is said.
import { expect, test } from 'vitest';
import { JVM_FILES, SCRIPTS } from '../support/hostile-files.mjs';
import { analyzeFiles, IMPORTS, START } from '../support/nest-project.mjs';
import { analyzeBoot } from '../support/spring-project.mjs';

const APP = { 'main.ts': `${IMPORTS}@Injectable() class Fine {} @Module({ providers: [Fine] }) class AppModule {}${START}` };
const TOO_DEEP = 'nested more than 500 deep';

/** Part of a gap that each must have. The others are read whole, or have no beans to miss. */
const GAPS = {
  'a video': 'it is not text',
  'a minified bundle': 'it is minified',
  'nested brackets': TOO_DEEP,
  'brackets nested less deeply': TOO_DEEP,
  'nested blocks': TOO_DEEP,
  'nested types': TOO_DEEP,
  'nested classes': TOO_DEEP,
  'a long sum': TOO_DEEP,
  'a long chain of calls': TOO_DEEP,
  'nested generic calls that do not close': 'can be read in too many ways',
  'a cycle of barrels': 'does not export A',
  'words in no order': 'has a syntax error',
  'a chain of beans that extend each other': 'more than 100 supertypes',
  'a chain of annotations': 'more than 20 levels',
  'entities that multiply': 'entities expand too far',
  'one entity used often': 'entities expand too far',
  'nested elements': 'nested more than 200 deep',
  'a chain of parents': 'more than 100 parents',
  'a chain of factories': 'more than 100 factories',
  'a chain of XML imports': 'nested more than 100 deep',
};

function expectRestGoesOn(name, { beans, gapTexts }) {
  expect(gapTexts.filter((text) => text.startsWith('The analysis of'))).toEqual([]);
  expect(beans.some(({ className }) => className === 'Fine')).toBe(true);
  if (GAPS[name]) expect(gapTexts.slice(0, 5)).toContainEqual(expect.stringContaining(GAPS[name]));
}

test.each(Object.keys(SCRIPTS))('TypeScript with %s', (name) => {
  expectRestGoesOn(name, analyzeFiles({ ...APP, ...SCRIPTS[name]() }));
});

test.each(Object.keys(JVM_FILES))('Spring with %s', async (name) => {
  expectRestGoesOn(name, await analyzeBoot('@Service class Fine {}', JVM_FILES[name]()));
});

test('a lock file is not read, however large', async () => {
  expect((await analyzeBoot('', JVM_FILES['a huge lock file']())).gaps).toEqual([]);
});

test('what is nested just within the limit is read', async () => {
  const sum = Array(480).fill('"a"').join(' + ');
  const script = analyzeFiles({
    'main.ts': `${IMPORTS}@Module({ providers: [{ provide: ${sum}, useValue: 1 }] }) class AppModule {}${START}`,
  });
  const boot = await analyzeBoot(
    `@Service class Fine { @Autowired ObjectProvider<App> p; @PostConstruct void f() { String s = p.getObject() + ${sum}; } }`,
  );
  expect([script.names, script.gaps, boot.names, boot.gaps]).toEqual([['a'.repeat(480)], [], ['App', 'Fine'], []]);
});

test('a file that the parser gave up on leaves no trace in the next', () => {
  const arrow = `${IMPORTS}const x = (a = 1) => a;`;
  const report = analyzeFiles({ 'a.ts': `${IMPORTS}const x = (a = 1) + ${'['.repeat(20_000)}`, 'b.ts': arrow });
  expect(report.gaps.map(({ location }) => location.file)).toEqual(['a.ts']);
});

test.each([
  ['too deep', `container.register('mailer', { useValue: ${'['.repeat(600)}${']'.repeat(600)} });`],
  ['too large', ' '.repeat(6 << 20)],
])('what an imported file that is %s may register is not called missing', (_name, code) => {
  const head = "import { container, inject, injectable } from 'tsyringe';";
  const shop = "@injectable() class Shop { constructor(@inject('mailer') mailer) {} } container.resolve(Shop);";
  const warningsWith = (line) => analyzeFiles({ 'main.ts': head + line + shop, 'set-up.ts': head + code }).warnings;
  expect([warningsWith("import './set-up.js';"), warningsWith('')]).toEqual([[], ['error missing-dependency Shop']]);
});
