// Functions that nothing is seen to call: in which order they are read, and how much they may cost.
import { expect, test } from 'vitest';
import { predictFiles, withImports } from '../support/library-programs.mjs';
import { analyzeFiles } from '../support/nest-project.mjs';

const analyzed = (library, source, more = {}) => analyzeFiles({ ...more, 'main.ts': withImports(library, source) });
const CLOCK = '@injectable() class Clock { ticks = 0; tick() { this.ticks += 1; } }';
const FILL = 'const c = new Container(); c.bind(Clock).toSelf().inSingletonScope(); c.get(Clock);';

test.each([
  ['a function', `export function activate(host) { setUp(host); } function setUp(host) { host.activate(); ${FILL} }`],
  ['a method', `export class App { activate(host) { this.setUp(host); } private setUp(host) { ${FILL} } }`],
])('%s below its caller makes its container once', (_, code) => {
  expect(analyzed('inversify', `${CLOCK} ${code}`).names).toEqual(['Clock']);
});

test('a callback that starts the application again adds nothing to it', async () => {
  const source = withImports(
    'inversify',
    `${CLOCK} export function activate(host) { host.onTrust(() => activate(host)); ${FILL} }`,
  );
  const report = await predictFiles({ 'main.ts': source });
  expect(report.names).toEqual(['Clock']);
  expect(report.warnings).toEqual([]);
  expect(report.counts).toEqual({ Clock: 1 });
});

test('a costly method of a class with many registrations becomes a gap, and the beans stay', () => {
  const lookups = Array.from({ length: 400 }, () => 'container.resolve(Clock);').join(' ');
  const registrations = Array.from({ length: 100 }, (_, index) => `container.register('job${index}', Job);`).join(' ');
  const report = analyzed('tsyringe', `${CLOCK} @injectable() class Job { run() { ${lookups} } } ${registrations}`);
  expect(report.beans).toHaveLength(101);
  expect(report.gapTexts).toEqual([expect.stringContaining('takes too long to follow')]);
});

test('a container for each item of a list repeats no context', () => {
  const make = `function make() { ${FILL} }`;
  expect(analyzed('inversify', `${CLOCK} ${make} make(); make();`).warnings).toEqual(['warning duplicate-context Clock']);
  expect(analyzed('inversify', `${CLOCK} ${make} make(); for (const plugin of globalThis.plugins) make();`).warnings).toEqual([]);
});

test('a class that cannot be built is no error where an instance may be registered out of sight', () => {
  const program =
    'class Settings { constructor(options: object) {} } @injectable() class Mailer { constructor(settings: Settings) {} }';
  expect(analyzed('tsyringe', `${program} container.resolve(Mailer);`).warnings).toEqual(['error missing-dependency Settings']);
  const report = analyzed(
    'tsyringe',
    `${program} container.register(globalThis.token, { useValue: {} }); container.resolve(Mailer);`,
  );
  expect(report.warnings).toEqual([]);
  expect(report.gapTexts).toContainEqual(expect.stringContaining('Settings may be registered'));
});

test('Inversify 6 may leave the bare parameters of an inherited constructor undefined', () => {
  const report = analyzed(
    'inversify',
    `interface Log {} @injectable() class Base { constructor(log: Log) {} } @injectable() class Job extends Base {}
     const c = new Container({ skipBaseClassChecks: true }); c.bind(Job).toSelf(); c.get(Job);`,
    { 'package.json': { dependencies: { inversify: '^6.0.2' } } },
  );
  expect(report.warnings).toEqual([]);
  expect(report.gapTexts).toEqual([expect.stringContaining('its inherited parameter has no @inject')]);
});

test('what is registered on first use is kept for only a few of the paths that lead there', async () => {
  const paths = Array.from({ length: 200 }, (_, index) => `if (globalThis.mode === ${index}) store();`).join(' ');
  const store =
    "function store() { if (!globalThis.ready) container.registerInstance('store', {}); return container.resolve('store'); }";
  const report = await predictFiles({ 'main.ts': withImports('tsyringe', `${store} ${paths}`) });
  expect(report.beans).toHaveLength(8);
  expect(report.warnings).toEqual([]);
});

test('a dry run leaves out the handlers that come after its budget, and says so', async () => {
  const lookups = `function look() { ${'container.resolve(Clock);'.repeat(200)} }`;
  const handlers = Array.from({ length: 40 }, (_, index) => `export function on${index}(request) { ${'look();'.repeat(20)} }`);
  const source = `${CLOCK} container.registerSingleton(Clock); ${lookups} ${handlers.join(' ')}`;
  const { counts, caveats } = await predictFiles({ 'main.ts': withImports('tsyringe', source) });
  expect(counts).toEqual({ Clock: 1 });
  expect(caveats.map(({ message }) => message)).toContainEqual(expect.stringContaining('takes too long to follow'));
});

test.each([
  ['a container of its own', 'inversify', 'const own = new Container();', 'own.unbindAll();'],
  ['a child', 'inversify', 'const own = new Container({ parent: c });', "own.unbind('input'); own.unbind(Job);"],
  ['the shared container', 'inversify', 'const own = c;', "own.unbind('input'); own.unbind(Job);"],
  ['a child', 'tsyringe', 'const own = container.createChildContainer();', 'own.reset();'],
])('what a bean registers in %s of %s, uses and takes out again is not missing', (_, library, open, close) => {
  const [start, use] =
    library === 'inversify'
      ? [
          'const c = new Container(); c.bind(Runner).toSelf().inSingletonScope(); c.get(Runner);',
          "own.bind('input').toConstantValue(input); own.bind(Job).toSelf(); own.get(Job);",
        ]
      : [
          'container.registerSingleton(Runner); container.resolve(Runner);',
          "own.registerInstance('input', input); own.register(Job, { useClass: Job }); own.resolve(Job);",
        ];
  const report = analyzed(
    library,
    `@injectable() class Job { constructor(@inject('input') input: string) {} }
    @injectable() class Runner { run(input) { ${open} ${use} ${close} } }
    ${start}`,
  );
  expect(report.names.toSorted()).toEqual(['Job', 'Runner', 'input']);
  expect(report.warnings).toEqual([]);
  expect(report.gapTexts).toEqual([]);
});
