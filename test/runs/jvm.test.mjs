// All that downloads through Maven is in this one file: Maven 3 does not guard its local repository against a second process.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { observe, start } from '../support/cli.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { copyOfProject, JDK, NEWEST_JDK, QUICK, trace } from '../support/jvm.mjs';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

const MAVEN = ['mvn', '-B', '-ntp', 'test'];
const SILENT_LOG = '-Dslf4j.internal.verbosity=ERROR';
const ALL = Boolean(process.env.BEANSCOPE_ALL_JVM_TESTS);

function expectClean(run) {
  expect(run.exitCode, run.output).toBe(0);
  expect(run.notes).toEqual([]);
  expect(run.output).not.toContain('beanscope-probe');
}

describe('the example under mvn test', () => {
  let run;
  beforeAll(async () => {
    run = await trace(copyOfProject('examples/spring', 'a cafe'), MAVEN);
  });

  test("builds what its README says, and none of Spring's own beans show", () => {
    expectClean(run);
    expect(run.output).toContain('Tests run: 4, Failures: 0, Errors: 0');
    const singletons = { CafeApplication: 2, Barista: 2, Till: 2, Menu: 2, OrderController: 2 };
    expect(run.created).toEqual({ ...singletons, Ticket: 2, Cup: 4, Tray: 4, LoyaltyCard: 3 });
    expect(run.all('bean', { external: true })).toEqual([]);
    expect(run.processes, "Maven's own JVM leaves no trace").toBe(1);
  });

  test('says why there are two contexts, and which tests shared one', () => {
    const [happyHour, usual] = run.all('context').sort((a, b) => a.test.localeCompare(b.test));
    expect(usual.setUp).toEqual(['@SpringBootTest', 'configuration CafeApplication']);
    expect(happyHour).toMatchObject({ test: 'HappyHourTest.drinksAreCheaper', setUp: [...usual.setUp, 'property cafe.price'] });
    expect([usual.test, ...run.all('shares', { contextId: usual.id }).map((each) => each.test)].sort()).toEqual([
      'OrderTest.aNewGuestGetsANewCard',
      'OrderTest.aRegularGetsANewTrayAndKeepsTheCard',
      'TillTest.everyOrderGetsTheSameTicket',
    ]);
    expect(['started', 'closing', 'close'].map((type) => run.all(type).length)).toEqual([2, 2, 2]);
  });

  test('knows the cause, holder, request and session of each instance', () => {
    const causes = new Set(run.all('create').map(({ bean, cause }) => `${bean} for ${cause}`));
    for (const each of ['ticket for till', 'cup for barista', 'tray for orderController']) expect(causes).toContain(each);
    expect(run.all('create', { bean: 'till' })[0].holds).toEqual(['ticket', 'menu']);
    expect(run.all('bean', { name: 'menu' })[0]).toMatchObject({ file: 'cafe/Menu.java', containerFile: 'menu.xml' });
    const requests = run.all('scope', { scope: 'request' });
    expect(run.all('create', { bean: 'tray' }).map(({ scope }) => scope)).toEqual(requests.map(({ of }) => of));
    expect(run.all('scope-end').map(({ of }) => of)).toEqual(requests.map(({ of }) => of));
    expect(new Set(requests.map(({ within }) => within)).size).toBe(3);
    expect(run.all('phase', { of: 'tray', phase: 'pre-destroy' })).toHaveLength(4);
    expect(run.all('destroy', { bean: 'ticket' }), 'Spring destroys no prototype').toEqual([]);
  });
});

describe('plain Spring', () => {
  const ONE_CONTEXT = { Workshop: 1, BeanPostProcessor: 1, Bench: 1, Saw: 2, Glue: 1, SystemClock: 1, Shelf: 1, ArrayList: 1 };
  const IN_TESTS = {
    ...Object.fromEntries(Object.entries(ONE_CONTEXT).map(([name, count]) => [name, 2 * count])),
    ...{ Orders: 1, Nail: 6, Yard: 1, Annex: 1 },
  };
  let folder, run, classPath, coverage;
  const readCoverage = () => readFileSync(join(folder, 'target/site/jacoco/jacoco.csv'), 'utf8');
  const java = (...args) => ['java', QUICK, SILENT_LOG, '-cp', classPath, ...args];

  beforeAll(async () => {
    folder = copyOfProject('test/jvm', 'work shop');
    const plain = await start(MAVEN[0], MAVEN.slice(1), { cwd: folder, env: { MAVEN_OPTS: QUICK } }).finished;
    expect(plain.code, plain.stdout).toBe(0);
    coverage = readCoverage();
    for (const each of ['site', 'jacoco.exec']) rmSync(join(folder, 'target', each), { recursive: true });
    run = await trace(folder, [...MAVEN, '-DforkCount=2', '-DreuseForks=false']);
    const results = readFileSync(join(folder, 'target/surefire-reports/TEST-workshop.AnnexTest.xml'), 'utf8');
    classPath = /name="surefire.test.class.path" value="([^"]*)"/.exec(results)[1];
  });

  test("version 6 is counted in each of Surefire's forks, beside an argLine and with the same coverage", () => {
    expectClean(run);
    expect(classPath).toContain('spring-context-6.');
    expect(run.output).not.toContain('Picked up');
    expect(run.processes).toBe(3);
    expect(run.created).toMatchObject(IN_TESTS);
    expect(coverage).toMatch(/,Workshop\.Bench,0,[1-9]/);
    expect(readCoverage()).toBe(coverage);
  });

  test("version 7 is counted on the newest JDK, inside Maven's own JVM", async () => {
    const options = ['-Dboot.version=4.2.0', '-DforkCount=0', '-Down.option=kept', '-Djacoco.skip'];
    const inMaven = await trace(copyOfProject('test/jvm'), [...MAVEN, ...options], { env: { JAVA_HOME: NEWEST_JDK } });
    expectClean(inMaven);
    expect(inMaven.created).toEqual(run.created);
  });

  test('a context has its parent, and the names but not the values of its set-up', () => {
    expect(run.all('context', { name: 'Annex' })).toMatchObject([{ parent: 'Yard', test: 'AnnexTest.seesTheYard' }]);
    expect(run.all('create', { bean: 'annexTest.Annex' })).toMatchObject([{ holds: ['annexTest.Yard'] }]);
    expect(run.all('context').find((each) => each.test.startsWith('NightShiftTest.')).setUp).toEqual([
      'configuration Workshop',
      'profile night',
      'mock Orders',
      'property alarm.code',
      'property door.code',
    ]);
    expect(run.text).not.toContain('s3cret');
  });

  test('parameterized and nested tests go by their class and method', () => {
    expect(run.all('create', { cause: 'bench', test: 'BenchTest.takesNewNails', bean: 'nail' })).toHaveLength(3);
    expect(run.all('test', { name: 'Options.keepsItsArgLine' })).toMatchObject([{ file: 'workshop/BenchTest.java' }]);
    expect(run.all('shares', { test: 'Options.keepsItsArgLine' })).toHaveLength(1);
  });

  test.for([
    ['OnJUnit4', ['org.junit.runner.JUnitCore']],
    ['OnTestNg', ['org.testng.TestNG', '-testclass']],
  ])('the tests of %s are known through Spring', async ([name, runner]) => {
    const other = await trace(folder, java(...runner, `workshop.${name}`));
    expectClean(other);
    expect(other.all('context')).toMatchObject([{ test: `setup of workshop/${name}.java` }]);
    expect(other.all('shares')).toMatchObject([{ test: `${name}.takes` }]);
    expect(other.all('create', { test: `${name}.takes` })).toMatchObject([{ bean: 'nail', cause: 'bench' }]);
  });

  test("java -jar is counted exactly on interrupted threads, beside the user's own options", async () => {
    const libraries = classPath.split(delimiter).filter((each) => each.endsWith('.jar'));
    const manifest = `Class-Path: ${libraries.map((each) => pathToFileURL(each).href).join(' ')}`.match(/.{1,70}/g).join('\n ');
    writeFiles(folder, { 'target/manifest': `${manifest}\n` });
    const packing = ['cfme', 'target/app.jar', 'target/manifest', 'workshop.Programs', '-C', 'target/classes', '.'];
    execFileSync(join(JDK, 'bin/jar'), packing, { cwd: folder });
    const jar = await trace(folder, ['java', QUICK, SILENT_LOG, '-jar', 'target/app.jar', 'threads'], {
      env: { JAVA_TOOL_OPTIONS: '-Down.option=kept' },
    });
    expect(jar.output.split('\n').sort()).toEqual(['', 'Picked up JAVA_TOOL_OPTIONS: -Down.option=kept', 'done kept']);
    expect(jar.created).toEqual({ ...ONE_CONTEXT, OrdersFactory: 1, Orders: 1, Nail: 2002 });

    // The spare saw was a candidate too, and the glue arrives inside a proxy.
    const fromSpring = 'org.springframework.context.event.internalEventListenerFactory';
    expect(jar.all('create', { bean: 'bench' })[0].holds).toEqual(['saw', 'glue', fromSpring]);
    expect(jar.all('hold')).toMatchObject([{ holder: 'bench', holds: ['nail', 'orders'] }]);
    expect(jar.all('create', { bean: 'shelf' })[0].holds).toEqual(['workshop.Workshop$Nail']);
    expect(jar.all('bean', { external: true }).map(({ name }) => name)).toEqual([fromSpring]);
    expect(jar.all('bean', { name: 'clock' })).toMatchObject([
      { madeBy: 'factory', file: null, containerFile: 'workshop/Workshop.java' },
    ]);
    expect(jar.all('phase').map(({ of, phase }) => `${of} ${phase}`)).toEqual([
      'glue post-construct',
      'bench post-construct',
      'bench pre-destroy',
      'glue pre-destroy',
    ]);
  });

  test('a failed start has the same stack trace, and closes its context', async () => {
    const [program, ...args] = java('workshop.Programs', 'broken');
    const plain = await start(program, args).finished;
    const broken = await trace(folder, [program, ...args]);
    expect(plain.stdout).toContain('doCreateBean(AbstractAutowireCapableBeanFactory.java:');
    expect(broken.output).toBe(plain.stdout);
    expect(broken.created).toEqual({ Nail: 1 });
    expect(['started', 'destroy', 'close'].map((type) => broken.all(type).length)).toEqual([0, 1, 1]);
  });

  test('a factory without a context is counted', async () => {
    expect((await trace(folder, java('workshop.Programs', 'bare'))).created).toEqual({ Saw: 1 });
  });

  test('Mockito can still mock the classes that are patched', async () => {
    const mocked = await trace(folder, java('workshop.MockedSpring'));
    expectClean(mocked);
    expect([mocked.contexts, mocked.created]).toEqual([1, { Saw: 1 }]);
  });

  test('neither an instance nor a closed factory is kept alive', async () => {
    const { output, created } = await trace(folder, java('workshop.Programs', 'forgotten'));
    expect([output, created.Nail]).toEqual(['prototype collected: true\nfactory collected: true\n', 3]);
  });

  test.for([
    ['that outgrows its room', 'ulimit -f 8', /counts are incomplete/],
    ['whose folder is gone', 'rm -r "$BEANSCOPE_TRACE"', /no counts/],
  ])('a trace %s does not disturb the program', async ([, mishap, note]) => {
    const script = ['sh', '-c', `${mishap}; exec "$@"`, 'sh'];
    const cut = await trace(folder, [...script, ...java('-XX:-UsePerfData', 'workshop.Programs', 'threads')]);
    expect(cut).toMatchObject({ exitCode: 0, output: 'done null\n', notes: [expect.stringMatching(note)] });
  });

  test('every method of Spring still verifies when it is patched', () => {
    const classes = scratchFolder();
    const probe = join(root, 'dist/jvm/beanscope-probe.jar');
    execFileSync(join(JDK, 'bin/javac'), [`-J${QUICK}`, '-cp', probe, '-d', classes, join(folder, 'WeaveEverything.java')]);
    const jars = classPath.split(delimiter).filter((each) => /spring-[^/]*\.jar$/.test(each));
    const args = [QUICK, '-cp', [probe, classes].join(delimiter), 'beanscope.probe.WeaveEverything', ...jars];
    expect(Number(execFileSync('java', args))).toBeGreaterThan(2500);
  });

  // Few machines have Gradle, and its wrapper would download one.
  test.runIf(ALL)("Gradle's workers are counted, unless it skips the tests", async () => {
    // It runs the classes that Maven compiled, because an old Gradle cannot compile Java 17.
    writeFiles(folder, {
      'settings.gradle': '',
      'build.gradle': `apply plugin: 'java'
        sourceSets.all { java.srcDirs = [] }
        test {
          testClassesDirs = files('target/test-classes')
          classpath = files('${classPath}'.tokenize('${delimiter}'))
          scanForTestClasses = false
          include '**/OnJUnit4*'
        }`,
    });
    const env = { GRADLE_USER_HOME: join(folder, 'home') };
    // Before 4.10 a running daemon does not take on the environment of its client.
    const gradle = ['gradle', '--offline', '--no-daemon', 'test'];
    const first = await trace(folder, gradle, { env });
    expectClean(first);
    expect(first.output).not.toContain('Picked up');
    expect(first.created).toEqual({ ...ONE_CONTEXT, OrdersFactory: 1, Orders: 1, Nail: 3 });
    expect((await trace(folder, gradle, { env })).notes).toEqual([expect.stringContaining('up to date')]);
  });
});

describe('the recorded cases', () => {
  const folder = join(root, 'test/cases/spring');
  /** One for each way in which Spring makes or hides an instance. */
  const SAMPLE = [
    'lookup-method',
    'parent-with-registered-instance',
    'request-in-singleton-without-proxy',
    'static-singleton-by-factory-method',
    'transactional-proxies',
    'xml-prototype-target-source',
  ];
  const every = readdirSync(folder, { recursive: true }).flatMap((path) => /^([\w-]+).observed\.json$/.exec(path)?.[1] ?? []);
  beforeAll(async () => {
    const { code, stdout, stderr } = await start(join(folder, 'build'), [], { env: { MAVEN_OPTS: QUICK } }).finished;
    expect(code, stdout + stderr).toBe(0);
  });

  test.for(ALL ? every : SAMPLE)('%s builds the instances that were recorded', async (name) => {
    const { instances } = JSON.parse(readFileSync(join(folder, name, 'observed.json'), 'utf8'));
    const { code, created, report, output } = await observe(join(folder, name), [join(folder, 'start'), name]);
    expect([code, report.run.notes]).toEqual([0, []]);
    expect(output).not.toContain('Picked up');
    const built = (counts) => Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
    expect(built(created)).toEqual(built(instances));
  });

  test("each of Tomcat's sessions ends, and takes its beans with it", async () => {
    const run = await trace(join(folder, 'session-invalidated'), [join(folder, 'start'), 'session-invalidated']);
    const sessions = run.all('scope', { scope: 'session' });
    const members = run.all('create').filter(({ scope }) => scope?.startsWith('session'));
    expect(sessions.length).toBeGreaterThan(1);
    expect(members.map(({ scope }) => scope)).toEqual(sessions.map(({ of }) => of));
    for (const { id } of sessions) expect(run.all('scope-end', { id })).toHaveLength(1);
    for (const { id } of members) expect(run.all('destroy', { id })).toHaveLength(1);
  });
});
