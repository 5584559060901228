import { describe, expect, test } from 'vitest';
import { casesOf, checked, expectRecorded, predictFiles, withImports } from '../support/library-programs.mjs';

const real = (source) => checked('inversify', source);
const VERSION_6 = { 'package.json': { dependencies: { inversify: '^6.2.2' } } };
const old = (source) =>
  predictFiles({ ...VERSION_6, 'main.ts': source.includes('import ') ? source : withImports('inversify', source) });

test.each(casesOf('inversify'))('$name is as recorded', expectRecorded);

describe('held against the real library', () => {
  test('resolved values, lazy identifiers and the options of get', async () => {
    const report = await real(`
      @injectable() class Disk {}  @injectable() class Cloud {}  @injectable() class Rule {}
      @injectable() class Late { constructor(@inject(new LazyServiceIdentifier(() => Rule)) rule) {} }
      const c = new Container();
      c.bind('store').to(Disk).whenDefault();
      c.bind('store').to(Cloud).whenNamed('cloud');
      c.bind(Rule).toSelf(); c.bind(Late).toSelf();
      c.bind('sum').toResolvedValue(() => made('sum'), [{ serviceIdentifier: 'store', name: 'cloud' }, { serviceIdentifier: Rule, isMultiple: true }, Late]);
      c.get('sum'); c.get('store'); c.get('store', { name: 'cloud' }); c.get('none', { optional: true }); await c.getAsync('sum'); c.getAll('none');`);
    expect(report.edges).toEqual(['Late > Rule', 'sum > Cloud', 'sum > Late', 'sum > Rule']);
    expect(report.gaps).toEqual([]);
  });

  test('constraints on the holder and its ancestors', async () => {
    const report = await real(`
      @injectable() class Loud {}  @injectable() class Quiet {}  @injectable() class Fast {}  @injectable() class Slow {}
      @injectable() class Part { constructor(@inject('clock') clock) {} }
      @injectable() class A { constructor(@inject('log') log, part: Part) {} }
      @injectable() class B { constructor(@inject('log') log, part: Part) {} }
      const c = new Container();
      c.bind('log').to(Loud).whenParentIs(A); c.bind('log').to(Quiet).whenNoParentIs(A);
      c.bind('clock').to(Fast).whenAnyAncestorIs(A); c.bind('clock').to(Slow).whenNoAncestorIs(A);
      for (const each of [A, B, Part]) c.bind(each).toSelf();
      c.get(A); c.get(B); c.get(B);`);
    expect(report.edges).toEqual(['A > Loud', 'A > Part', 'B > Part', 'B > Quiet', 'Part > Fast', 'Part > Slow']);
  });

  test.each([
    [
      'a binding without a constraint also matches a name',
      `c.bind('x').to(X); c.bind('x').to(X).whenNamed('a');`,
      'ambiguous-dependency',
    ],
    ['a name that nothing has', `c.bind('x').to(X).whenNamed('b');`, 'missing-dependency'],
    ['a service that points at nothing', `c.bind('x').toService('y');`, 'missing-dependency'],
    ['an unbound token', `c.bind('x').to(X); c.unbind('x');`, 'missing-dependency'],
    [
      'an unloaded module',
      `const m = new ContainerModule(({ bind }) => { bind('x').to(X); }); c.load(m); c.unload(m);`,
      'missing-dependency',
    ],
    ['a module that is never loaded', `const m = new ContainerModule(({ bind }) => { bind('x').to(X); });`, 'missing-dependency'],
    [
      'a module that is loaded twice',
      `const m = new ContainerModule(({ bind }) => { bind('x').to(X); }); c.load(m); c.load(m);`,
      'ambiguous-dependency',
    ],
    ['a binding of a child', `new Container({ parent: c }).bind('x').to(X);`, 'missing-dependency'],
  ])('%s', async (_name, bindings, rule) => {
    const report = await real(`
      @injectable() class X {}  @injectable() class Holder { constructor(@inject('x') @named('a') x) {} }
      const c = new Container(); c.bind(Holder).toSelf(); ${bindings} c.get(Holder);`);
    expect(report.warnings).toEqual([`error ${rule} Holder`]);
  });

  test('predicates are worked out, and a service passes its name on', async () => {
    const report = await real(`
      @injectable() class One {}  @injectable() class Two {}  @injectable() class Named {}
      @injectable() class Holder { constructor(@inject('x') @tagged('k', 1) x, @inject('alias') @named('n') named) {} }
      const c = new Container();
      c.bind('x').to(One).when((request) => request.tags.get('k') === 1 && request.getAncestor()?.serviceIdentifier === Holder);
      c.bind('x').to(Two).whenParent(({ serviceIdentifier }) => serviceIdentifier !== Holder);
      c.bind(Named).toSelf().whenNamed('n'); c.bind('alias').toService(Named); c.bind(Holder).toSelf(); c.get(Holder);`);
    expect(report.edges).toEqual(['Holder > Named', 'Holder > One']);
  });

  test('a get that several bindings match is an error', async () => {
    const report = await real(
      `class A {} class B {} const c = new Container(); c.bind('x').to(A); c.bind('x').to(B); c.get('x');`,
    );
    expect(report.warnings).toEqual(['error ambiguous-dependency B']);
  });

  test('injections are inherited only when the class says so', async () => {
    const report = await real(`
      @injectable() class Log {}
      @injectable() class Base { @inject(Log) log; }
      @injectable() class Plain extends Base {}
      @injectable() @injectFromBase() class Heir extends Base {}
      @injectable() @injectFromHierarchy() class Far extends Plain {}
      const c = new Container({ autobind: true }); c.get(Plain); c.get(Heir); c.get(Far);`);
    expect(report.edges).toEqual(['Far > Log', 'Heir > Log']);
  });

  test('activation handlers and @postConstruct run, and unbinding destroys singletons', async () => {
    const report = await real(`
      @injectable() class Audit {}  @injectable() class Job {}
      @injectable() class Pool { @inject('jobs') jobs; @postConstruct() open() { this.jobs(); } @preDestroy() close() {} }
      const c = new Container();
      c.bind(Audit).toSelf(); c.bind(Job).toSelf();
      c.bind('jobs').toFactory((context) => (made('jobs'), () => context.get(Job)));
      c.bind(Pool).toSelf().inSingletonScope().onActivation((context, pool) => { context.get(Audit); return pool; });
      c.get(Pool); c.get(Pool); c.unbind(Pool);`);
    expect(report.edges).toEqual(['Pool > Audit', 'Pool > jobs', 'jobs > Job']);
    expect(report.destroyed).toEqual({ Pool: 1 });
  });

  test('a singleton that stores what a factory gave keeps a request-scoped bean', async () => {
    const report = await real(`
      @injectable() class Work {}
      @injectable() class Keeps { work; constructor(@inject('new') make) { this.work = make(); } }
      @injectable() class Uses { constructor(@inject('new') private make) {} run() { const work = this.make(); } }
      const c = new Container({ defaultScope: 'Singleton' });
      c.bind(Work).toSelf().inRequestScope(); c.bind(Keeps).toSelf(); c.bind(Uses).toSelf();
      c.bind('new').toFactory((context) => (made('new'), () => context.get(Work)));
      c.get(Keeps); for (let i = 0; i < 4; i++) c.get(Uses).run();`);
    expect(report.warnings).toEqual(['warning captive-dependency Keeps']);
  });

  test("a child's override is kept only by the singleton that the child builds first", async () => {
    const report = await real(`
      @injectable() class Plain {}  @injectable() class Special {}
      @injectable() class Step { constructor(@inject('theme') theme) {} }
      @injectable() class Early { constructor(step: Step) {} }  @injectable() class Late { constructor(step: Step) {} }
      const root = new Container();
      root.bind('theme').to(Plain); root.bind(Step).toSelf();
      root.bind(Early).toSelf().inSingletonScope(); root.bind(Late).toSelf().inSingletonScope();
      root.get(Early);
      function serve() { const child = new Container({ parent: root }); child.bind('theme').to(Special); child.get(Early); child.get(Late); }
      serve(); serve();`);
    expect(report.warnings).toEqual(['warning captive-dependency Late']);
  });

  test('a class in front of the container, a subclass of it, and functions that are handed bind', async () => {
    const report = await real(`
      @injectable() class Mail {}  @injectable() class Shop { constructor(@inject('mail') mail) {} }
      const one = (bind, token, type) => bind(token).to(type).inSingletonScope();
      const Services = class { static #it; private box = new Box();
        static get it() { return (this.#it ??= new this()); }
        add(token, type) { if (!this.box.isBound(token)) one(this.box.bind.bind(this.box), token, type); return this; }
        find(token) { return this.box.get(token); } };
      const Box = class
        extends Container { constructor() { super({ defaultScope: 'Transient' }); } };
      Services.it.add('mail', Mail).add('mail', Shop).add(Shop, Shop);
      Services.it.find(Shop);`);
    expect(report.scopes).toEqual({ Mail: 'singleton', Shop: 'singleton' });
    expect(report.bean('Shop').container).toBe('box');
  });

  test('two instances that one holder asks for by one interface are meant', async () => {
    const report = await real(`
      interface Store {}
      @injectable() class Memory { items = []; }
      @injectable() class Sync { constructor(@inject('local') local: Store, @inject('remote') remote: Store) {} }
      const c = new Container({ defaultScope: 'Singleton' });
      c.bind('local').to(Memory); c.bind('remote').to(Memory); c.bind(Sync).toSelf(); c.get(Sync);`);
    expect(report.warnings).toEqual([]);
  });
});

describe('version 6', () => {
  test('has its own words, inherits injections and passes its default scope to children', async () => {
    const report = await old(`
      import { AsyncContainerModule, Container, inject, injectable, named } from 'inversify';
      @injectable() class Disk {}  @injectable() class Cloud {}  @injectable() class Job {}  @injectable() class Tenant {}
      @injectable() class Base { @inject('store') @named('cloud') store; }
      @injectable() class Shop extends Base { constructor(@inject('jobs') private jobs) { super(); } sell() { this.jobs(); } }
      const storage = new AsyncContainerModule(async (bind, unbind, isBound, rebind) => {
        bind('store').to(Disk).whenTargetNamed('cloud');
        if (isBound(Job)) rebind('store').to(Cloud).whenTargetNamed('cloud');
        bind('jobs').toAutoFactory(Job);
      });
      const root = new Container({ defaultScope: 'Singleton' });
      root.bind(Job).toSelf().inTransientScope();
      await root.loadAsync(storage);
      const child = root.createChild();
      child.bind(Shop).toSelf();
      child.get(Shop).sell(); child.get(Shop).sell(); child.getAll('store');`);
    expect(report.edges).toEqual(['Shop > Cloud', 'Shop > jobs', 'jobs > Job']);
    expect(report.counts).toEqual({ Cloud: 1, Job: 2, Shop: 1, jobs: 1 });
    expect(report.bean('Cloud').container).toBe('storage');
  });

  test('fails on a multi-injection of nothing', async () => {
    const report = await old(
      `@injectable() class All { @multiInject('x') all; } const c = new Container(); c.bind(All).toSelf(); c.get(All);`,
    );
    expect(report.warnings).toEqual(['error missing-dependency All']);
  });
});

describe('across files', () => {
  test('CommonJS, with decorate and the library under a path of its own', async () => {
    const report = await predictFiles({
      'di/index.js': `module.exports = require('inversify');`,
      'types.js': `exports.Log = Symbol('Log');`,
      'log.js': `const { decorate, injectable } = require('./di'); class Log {} decorate(injectable(), Log); module.exports = { Log };`,
      'shop.js': `const di = require('./di'); const types = require('./types');
        class Shop { constructor(log) {} }
        di.decorate(di.injectable(), Shop); di.decorate(di.inject(types.Log), Shop, 0); module.exports = Shop;`,
      'setup.js': `const { Container } = require('./di'); let container;
        exports.get = (token) => { if (!container) { container = new Container(); fill(container); } return container.get(token); };
        function fill(c) { c.bind(require('./types').Log).to(require('./log').Log).inSingletonScope(); c.bind('shop').to(require('./shop')); }`,
      'main.js': `const services = require('./setup'); services.get('shop'); services.get('shop');`,
    });
    expect(report.edges).toEqual(['Shop > Log']);
    expect(report.counts).toEqual({ Log: 1, Shop: 2 });
  });

  test('modules that nothing is seen to load supply each other, and what is missing is a gap', async () => {
    const module = (body) => `import { Container, ContainerModule, inject, injectable } from 'inversify'; ${body}`;
    const log = (name) =>
      module(`@injectable() class ${name} {} export default new ContainerModule((bind) => { bind('log').to(${name}); });`);
    const report = await predictFiles({
      ...VERSION_6,
      'browser.ts': log('Console'),
      'node.ts': log('File'),
      'shop.ts': module(`@injectable() class Shop { @inject('log') log; @inject('options') options; @inject('host') host; }
        export default new ContainerModule((bind) => bind('shops').toFactory(({ container }) => (options) => {
          const child = container.createChild(); child.bind('options').toConstantValue(options); child.bind(Shop).toSelf(); return child.get(Shop); }));`),
    });
    expect(report.edges).toEqual(['Shop > Console', 'Shop > File', 'Shop > null', 'Shop > options', 'shops > Shop']);
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts).toEqual([expect.stringContaining('no container is seen to load shop')]);
  });

  test('two programs that load one module, or bind one token, do not clash', async () => {
    const program = `import { Container } from 'inversify'; import { shared, module, Queue } from './shared';
      new Container().load(module); shared.bind('mode').toConstantValue(1); shared.get(Queue);`;
    const report = await predictFiles({
      'shared.ts': withImports(
        'inversify',
        `@injectable() export class Queue { jobs = []; @inject('mode') mode; }
        export const module = new ContainerModule(({ bind }) => { bind('jobs').toDynamicValue(() => []).inSingletonScope(); });
        export const shared = new Container(); shared.bind(Queue).toSelf();`,
      ),
      'server.ts': program,
      'worker.ts': program,
    });
    expect(report.warnings).toEqual([]);
  });

  test.each([
    ['is handed to a library', `import { plugIn } from 'plugins'; plugIn(c);`],
    ['loads what is not known', `c.load(...globalThis.modules);`],
    ['binds a token that is not known', `c.bind(process.env.TOKEN).toConstantValue(1);`],
    ['has a binding that is not seen to run', `let on = false; if (on) c.bind('x').toConstantValue(1);`],
  ])('a container that %s has a gap and no error', async (_name, code) => {
    const report = await predictFiles({
      'main.ts': withImports(
        'inversify',
        `@injectable() class A { @inject('x') x; } const c = new Container(); c.bind(A).toSelf(); ${code} c.get(A);`,
      ),
    });
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts).toContainEqual(expect.stringContaining('What supplies x is not known'));
  });

  test('bindings under opposite conditions are both shown, and endless code costs nothing else', async () => {
    const report = await predictFiles({
      'main.ts': withImports(
        'inversify',
        `@injectable() class Real {} @injectable() class Fake {} @injectable() class A { @inject('x') x; }
        const spin = (n) => spin(n) + spin(n) + spin(n) + spin(n);
        function main() { const c = new Container(); spin(1); c.bind(A).toSelf();
          if (process.env.FAKE) c.bind('x').to(Fake); else c.bind('x').to(Real); c.get(A); }
        main();`,
      ),
    });
    expect(report.edges).toEqual(['A > Fake', 'A > Real']);
    expect(report.bean('Real').condition).toBe('!process.env.FAKE');
    expect([...report.warnings, ...report.gaps]).toEqual([]);
  });
});

test("a table of tokens may extend a library's", async () => {
  const report = await predictFiles({
    'main.ts': `import { Container, inject, injectable } from 'inversify';
      import { TYPES as BASE } from 'diagrams';
      const TYPES = { ...BASE, Tool: Symbol('Tool') };
      @injectable() class Bus {}
      @injectable() class Tool { constructor(@inject(TYPES.Dispatcher) bus) {} }
      const c = new Container(); c.bind(BASE.Dispatcher).to(Bus); c.bind(TYPES.Tool).to(Tool); c.get(TYPES.Tool);`,
  });
  expect(report.edges).toEqual(['Tool > Bus']);
  expect(report.gaps).toEqual([]);
});
