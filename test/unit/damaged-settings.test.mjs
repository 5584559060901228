// The readers of everything that is not source, fed with their own files cut and shuffled.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze, prepare } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { decode } from '../../analyzer/project/encodings';
import { ignoreRules, isIgnored } from '../../analyzer/project/gitignore';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, readable, START } from '../support/nest-project.mjs';
import { BOOT, java } from '../support/spring-project.mjs';

const SOURCES = {
  'main.ts': `${IMPORTS}import { A } from '@/a'; import { B } from 'own/b'; @Injectable() class Fine {}
    @Module({ providers: [Fine, A, B] }) class AppModule {}${START}`,
  'src/a.ts': 'export class A {}',
  'src/b.ts': 'export class B {}',
  'src/main/java/shop/App.java': java(`${BOOT}@Service class Ring { @Autowired Ring ring; }
    @Service @Profile("dev") class Dev {} @Service @ConditionalOnProperty("shop.open") class Open {}`),
};
const SETTINGS = {
  'beanscope.config.json': `{ // ours\n "severities": { "captive-dependency": "off" }, "exclude": ["old/**/*.{ts,js}", "[a-c]x"],
    "profiles": ["dev"], "baseline": "base.json", }`,
  'base.json': `{ "format": "beanscope-baseline", "version": 1,
    "findings": [{ "file": "a.ts", "rule": "lost-lifecycle", "bean": "A", "other": "B", "code": "class A" }] }`,
  'tsconfig.json':
    '{ "extends": ["./tsconfig.json", "own/x"], "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["src/*"] } } }',
  'package.json':
    '{ "name": "own", "exports": { "./*": { "import": "./dist/*.js" } }, "dependencies": { "@nestjs/core": "^11.0.0" } }',
  'src/main/resources/application.yml':
    'base: &base { open: true }\nshop: *base\nspring:\n  profiles:\n    active: ${P:dev}\n    group: { dev: [a, b] }\n---\nv: @v@\n',
  'src/main/resources/application.properties':
    'shop.open=true\nspring.profiles.include: a,${b:c}\n#---\nspring.config.activate.on-profile=dev\n',
  'pom.xml': `<?xml version="1.0"?><!DOCTYPE project [<!ENTITY g "sh&#111;p">]><project><parent><groupId>&g;</groupId><artifactId>all</artifactId></parent>
    <artifactId>app</artifactId><dependencies><dependency><groupId>shop</groupId><artifactId>app</artifactId></dependency></dependencies></project>`,
  'lib/build.gradle': "dependencies { implementation project(':app')\n api(projects.core) }",
};

const PIECES = [
  '',
  '',
  '[',
  ']',
  '{',
  '}',
  '(',
  '"',
  '\\',
  '*',
  '**/',
  '!',
  '&',
  '$',
  ':',
  '-',
  '\n',
  '\0',
  'null',
  '1',
  '[]',
  '{}',
  '__proto__',
];
const damages = fc.array(fc.tuple(fc.nat(), fc.nat(25), fc.nat(), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 3 });

/** Each damage moves a part of the text, or puts a piece in its place. */
const damaged = (whole, list) =>
  list.reduce((text, [from, length, to, piece]) => {
    const start = from % (text.length + 1);
    const rest = text.slice(0, start) + text.slice(start + length);
    const at = piece ? start : to % (rest.length + 1);
    return rest.slice(0, at) + (piece || text.slice(start, start + length)) + rest.slice(at);
  }, whole);

test.each(Object.keys(SETTINGS))('%s, damaged in any way, stops no framework', async (path) => {
  const project = openProject(writeFiles(scratchFolder(), { ...SOURCES, ...SETTINGS }), { cache: false });
  await prepare(project);
  expect(readable(analyze(project)).names).toEqual(['A', 'App', 'B', 'Dev', 'Fine', 'Open', 'Ring']);
  fc.assert(
    fc.property(damages, (list) => {
      project.setUnsaved(new Map([[path, damaged(SETTINGS[path], list)]]));
      const { names, gapTexts } = readable(analyze(project));
      expect(gapTexts.filter((text) => text.startsWith('The analysis of'))).toEqual([]);
      if (project.excludedFiles().length === 0) expect(names).toEqual(expect.arrayContaining(['App', 'Fine']));
    }),
    { seed: 8, numRuns: 100 },
  );
});

test('a damaged .gitignore is read, and the quick test spares no path that a rule matches', () => {
  const text = '# ours\n/dist\n*.gen.ts\n!keep.gen.ts\nsrc/**/old/\n[a-c]x.ts\n\\#odd \ngröße/?.ts\n[z-a]\n';
  const paths = ['dist/', 'a.gen.ts', 'keep.gen.ts', 'src/', 'bx.ts', '#odd', 'größe/', 'main.ts', 'old/', 'x.ts'];
  fc.assert(
    fc.property(damages, (list) => {
      const rules = ignoreRules('', damaged(text, list));
      const verdicts = (stack) => paths.map((path) => isIgnored(path, stack));
      expect(verdicts([rules])).toEqual(verdicts([{ ...rules, suspect: /^/ }]));
    }),
    { seed: 8, numRuns: 1000 },
  );
});

test('any bytes are decoded or refused, and valid UTF-8 text is never changed', () => {
  const start = fc.constantFrom('', '\xff\xfe', '\xfe\xff', '\xff\xfe\0\0', '<?xml version="1.0" encoding="GBK"?>');
  fc.assert(
    fc.property(start, fc.uint8Array({ maxLength: 60 }), fc.string({ unit: 'grapheme' }), (head, bytes, text) => {
      const whole = Buffer.concat([Buffer.from(head, 'latin1'), bytes]);
      expect(decode(whole)?.length ?? 0).toBeLessThanOrEqual(whole.length);
      expect(decode(Buffer.from(` ${text}`))).toBe(` ${text}`);
    }),
    { seed: 8, numRuns: 2000 },
  );
});
