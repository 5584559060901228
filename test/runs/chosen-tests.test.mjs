// Some of a project's tests, run through its own script by the real runners.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runChosen } from '../support/chosen-tests.mjs';
import { linkPackages, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { copyOfProject, QUICK } from '../support/jvm.mjs';

const ODD = `it's "a+b" (c|d) $(touch made) \`touch made\`; <b>[x]</b> %s \\ &`;
const FILE = "checks/it's (odd) $HOME [1].test.js";
const SUITES = (head) => ({
  [FILE]: `${head}
    describe('cart', () => {
      it(${JSON.stringify(ODD)}, () => {});
      it('adds', () => {});
      it('adds twice', () => { throw new Error('three is not two'); });
      it.skip('waits', () => {});
      for (const size of [1, 2]) it(\`holds \${size}\`, () => {});
    });`,
  'checks/other.test.js': `${head}
    process.getBuiltinModule('fs').writeFileSync('other-ran', '');
    describe('cart', () => { it('adds', () => {}); });`,
});

const RUNNERS = {
  Jest: ['NODE_OPTIONS=--no-warnings jest --rootDir . -t never checks', ''],
  Vitest: ['vitest --globals checks', ''],
  Mocha: ['node -v && mocha --timeout 60000 checks', ''],
  'node --test': ['node --test checks/*.test.js', "const { describe, it } = require('node:test');"],
};

describe.each(Object.entries(RUNNERS))('%s', (_, [script, head]) => {
  const project = (files, command = script) =>
    linkPackages(
      writeFiles(scratchFolder(), { 'package.json': { scripts: { test: command } }, ...files }),
      join(root, 'test/runners'),
    );

  test('runs the chosen tests alone, whatever is in their names and paths', async () => {
    const folder = project(SUITES(head));
    const { outcomes, output } = await runChosen(folder, 'npm test', { [FILE]: [ODD, 'adds', 'holds ${size}'] });
    const names = ['adds', 'holds 1', 'holds 2', ODD];
    expect(outcomes, output).toEqual(names.map((name) => `cart > ${name}: passed`));
    expect(readdirSync(folder).sort()).toEqual(['checks', 'node_modules', 'package.json']);
  });

  test('tells passed, failed and skipped apart', async () => {
    const folder = project(SUITES(head), script.replace(' -t never', ''));
    const { results, output } = await runChosen(folder, 'npm test', { [FILE]: null }, { isAll: true });
    const byName = Object.fromEntries(results.map((result) => [result.path.at(-1), result]));
    expect(byName, output).toMatchObject({
      adds: { outcome: 'passed', countedAs: 'cart > adds' },
      'adds twice': { outcome: 'failed', message: expect.stringContaining('three is not two') },
      waits: { outcome: 'skipped' },
    });
    expect(existsSync(join(folder, 'other-ran'))).toBe(true);
  });

  test('passes no test whose set-up failed', async () => {
    const hook = /jest|vitest/.test(script) ? 'beforeAll' : head ? "require('node:test').before" : 'before';
    const source = `${head} describe('cart', () => { ${hook}(() => { throw new Error('no database'); }); it('adds', () => {}); });`;
    const folder = project({ 'checks/a.test.js': source });
    const { outcomes, output } = await runChosen(folder, 'npm test', { 'checks/a.test.js': ['adds'] });
    expect(outcomes.join('\n'), output).toMatch(/: (failed|broken)/);
    expect(outcomes.join('\n')).not.toContain('passed');
  });
});

describe('on the JVM', () => {
  const SOURCE = 'src/test/java/cafe/PlainTest.java';

  test('Maven runs nested and repeated tests by name, and an earlier report is no result', async () => {
    const folder = writeFiles(copyOfProject('examples/spring', "it's $HOME"), {
      [SOURCE]: `package cafe;
        import org.junit.jupiter.api.*;
        class PlainTest {
          @Test void passes() {}
          @Test void fails() { Assertions.fail("a < b"); }
          @Test @Disabled void waits() {}
          @Nested class Inner { @RepeatedTest(2) void twice() {} @Test void other() {} }
        }`,
      'target/surefire-reports/TEST-old.xml': '<testsuite><testcase classname="cafe.PlainTest" name="passes"/></testsuite>',
    });
    const wanted = { [SOURCE]: ['fails', 'waits', 'twice'] };
    const { outcomes, results, output } = await runChosen(folder, 'mvn -B test', wanted, { env: { MAVEN_OPTS: QUICK } });
    const twice = 'PlainTest > Inner > twice: passed';
    expect(outcomes, output).toEqual([twice, twice, 'PlainTest > fails: failed']);
    expect(results.find(({ outcome }) => outcome === 'failed').message).toContain('a < b');
  }, 600_000);

  // Few machines have Gradle. It runs classes that javac compiled, because an old Gradle cannot compile Java 17.
  test.runIf(process.env.BEANSCOPE_ALL_JVM_TESTS)('Gradle runs one test', async () => {
    const jars = "files('lib/junit.jar', 'lib/hamcrest-core.jar', 'classes')";
    const folder = writeFiles(scratchFolder(), {
      [SOURCE]: `package cafe;
        public class PlainTest {
          @org.junit.Test public void passes() {}
          @org.junit.Test public void fails() { org.junit.Assert.fail("a < b"); }
          @org.junit.Test public void other() {}
        }`,
      'settings.gradle': '',
      'build.gradle': `apply plugin: 'java'
        sourceSets.all { java.srcDirs = [] }
        test { testClassesDirs = files('classes'); classpath = ${jars}; scanForTestClasses = false; include '**/*Test*' }`,
    });
    const copy = (artifact) => `mvn -q dependency:copy -Dartifact=${artifact} -DoutputDirectory=lib -Dmdep.stripVersion`;
    const command = [
      copy('junit:junit:4.13.2'),
      copy('org.hamcrest:hamcrest-core:1.3'),
      `javac -cp lib/junit.jar -d classes ${SOURCE}`,
      'gradle --offline --no-daemon cleanTest test',
    ].join(' && ');
    const env = { GRADLE_USER_HOME: join(folder, 'home') };
    const { outcomes, output } = await runChosen(folder, command, { [SOURCE]: ['passes', 'fails'] }, { env });
    expect(outcomes, output).toEqual(['PlainTest > fails: failed', 'PlainTest > passes: passed']);
  });
});
