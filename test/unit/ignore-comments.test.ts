import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { ignoreCommentsIn } from '../../analyzer/config/ignore-comments';
import { silenceEdit } from '../../analyzer/model/silence-edit';
import { openProject } from '../../analyzer/open-project';
import { SourceFile } from '../../analyzer/project/source-file';
import { NEST } from '../support/folders.mjs';
import { analyzeApp } from '../support/nest-project.mjs';

const RULE = 'captive-dependency';
const IGNORE = `beanscope-ignore ${RULE}`;

/** The finding is at the word HERE. */
const placeIn = (path, text) => new SourceFile(path, text).locate(text.indexOf('HERE'), text.indexOf('HERE') + 4);

function isSilenced(path, text) {
  const { line } = placeIn(path, text);
  return ignoreCommentsIn(new SourceFile(path, text)).some(
    ({ rules, firstLine, lastLine }) => rules.includes(RULE) && firstLine <= line && line <= lastLine,
  );
}

function applied(text, { location: { line, column }, text: inserted }) {
  const offset = text.split(/(?<=\n)/, line - 1).join('').length + column - 1;
  return text.slice(0, offset) + inserted + text.slice(offset);
}

test.each([
  ['a.ts', `HERE; // ${IGNORE}`],
  ['a.ts', `// ${IGNORE} -- one is enough\r\nHERE`],
  ['a.js', `/* beanscope-ignore scoped-get, ${RULE} */\n// more\nHERE`],
  ['a.ts', `/**\n * ${IGNORE}\n */\n@Injectable({\n  a: ')',\n})\n@Other\nexport class HERE {}`],
  ['a.ts', `// ${IGNORE}\n@Module({\n  providers: [HERE],\n})\nclass M {}`],
  ['a.ts', `@Cron(\n  'x',\n) // ${IGNORE}\nHERE() {}`],
  ['a.js', `const quote = /['\`]/;\n// ${IGNORE}\nHERE(\`\`)`],
  ['A.java', `// ${IGNORE}\n@Autowired\n@org.acme.Named(value = "a)", c = ')')\nprivate\n@Lazy\nCart HERE;`],
  ['a.xml', `<!-- ${IGNORE} -->\n<bean id="a>"\n  class="HERE"/>`],
  ['a.xml', `<bean class="HERE"\n  id="a"/> <!-- ${IGNORE} -->`],
])('%s is silenced: %j', (path, text) => expect(isSilenced(path, text)).toBe(true));

test.each([
  ['a.ts', '// beanscope-ignore scoped-get\nHERE'],
  ['a.ts', `// beanscope-ignore scoped-get because of ${RULE}\nHERE`],
  ['a.ts', `first, // ${IGNORE}\nHERE`],
  ['a.ts', `@Inject(A) a, // ${IGNORE}\nHERE`],
  ['a.ts', `// ${IGNORE}\n@Injectable()\nclass A {\n  HERE\n}`],
  ['a.ts', `HERE\n// ${IGNORE}`],
  ['a.ts', `HERE('// ${IGNORE}')`],
  ['a.ts', `\`\n// ${IGNORE}\n\` + HERE`],
  ['A.java', `"""\n// ${IGNORE}\n""" + HERE`],
  ['a.xml', `<!-- ${IGNORE} -->\n<bean id="a">\n  <property ref="HERE"/>`],
  ['a.xml', `<bean id="a"/> <!-- ${IGNORE} -->\n<bean id="HERE"/>`],
])('%s is not silenced: %j', (path, text) => expect(isSilenced(path, text)).toBe(false));

test.each([
  ['A.java', 'class A {\r\n\tCart HERE;\r\n}', `class A {\r\n\t// ${IGNORE}\r\n\tCart HERE;\r\n}`],
  ['a.ts', 'a;\n  // @ts-expect-error\n  HERE', `a;\n  // ${IGNORE}\n  // @ts-expect-error\n  HERE`],
  ['a.js', '`\n` + HERE', `\`\n\` + /* ${IGNORE} */ HERE`],
  ['a.js', '`a\n${f({}, HERE)}`', `\`a\n\${f({}, /* ${IGNORE} */ HERE)}\``],
  ['a.tsx', '<p>\n  {HERE}\n</p>', `<p>\n  {/* ${IGNORE} */ HERE}\n</p>`],
  ['a.xml', '<beans>\n  <bean\n    id="HERE"/>', `<beans>\n  <!-- ${IGNORE} -->\n  <bean\n    id="HERE"/>`],
  ['a.xml', '<beans><bean\n id="HERE"/>', `<beans><!-- ${IGNORE} --> <bean\n id="HERE"/>`],
])('"silence here" in %s: %j', (path, text, expected) => {
  expect(applied(text, silenceEdit({ rule: RULE, location: placeIn(path, text) }, text))).toBe(expected);
  expect(isSilenced(path, expected)).toBe(true);
});

test('"silence here" takes away each warning of the recorded cases, and no other', () => {
  const cases = readdirSync(NEST[12], { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && entry.name !== 'node_modules',
  );
  let silenced = 0;
  for (const { name } of cases) {
    const project = openProject(join(NEST[12], name), { cache: false });
    const before = analyze(project);
    for (const finding of before.findings.filter(({ severity }) => severity !== 'info')) {
      const { file, line } = finding.location;
      const text = readFileSync(project.absolute(file), 'utf8');
      project.setUnsaved(new Map([[file, applied(text, silenceEdit(finding, text))]]));
      const others = before.findings.filter(
        ({ rule, location }) => rule !== finding.rule || location.file !== file || location.line !== line,
      );
      const after = analyze(project);
      expect([after.findings.map(({ summary }) => summary), after.gaps.length]).toEqual([
        others.map(({ summary }) => summary),
        before.gaps.length,
      ]);
      silenced += 1;
    }
  }
  expect(silenced).toBeGreaterThan(10);
});

test('a comment that names no rule is pointed out', () => {
  const { warnings, gapTexts } = analyzeApp(`@Injectable({ scope: Scope.REQUEST }) class Job {
    // beanscope-ignore lost-lifecyle
    @Cron('* * * * *') run() {}
  }
  @Module({ providers: [Job] }) class AppModule {}`);
  expect([warnings, gapTexts]).toEqual([['error lost-lifecycle Job'], [expect.stringContaining('silences nothing')]]);
});
