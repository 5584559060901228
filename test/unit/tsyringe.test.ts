import { describe, expect, test } from 'vitest';
import { casesOf, checked, expectRecorded, predictFiles, withImports } from '../support/library-programs.mjs';

const real = (source) => checked('tsyringe', source);

test.each(casesOf('tsyringe'))('$name is as recorded', expectRecorded);

describe('held against the real library', () => {
  test('every way to register', async () => {
    const report = await real(`
      class A {}  class B {}  class C {}  @injectable({ token: 'd' }) class D {}  @scoped(Lifecycle.ResolutionScoped, 'e') class E {}
      @injectable() class All { constructor(@inject('a') a, @inject('b') b, @inject('cached') c, @inject('d') d, @inject('e') e, @inject('e') again, @injectAll('e') fresh) {} }
      container.register('a', A); container.registerType('b', B); container.registerType('c', C); container.registerSingleton('cached', 'c');
      container.resolve(All); container.resolve(All); container.resolveAll('a');`);
    expect(report.names).toEqual(['A', 'All', 'B', 'C', 'D', 'E']);
  });

  test('transforms and caching factories', async () => {
    const report = await real(`
      class Flags {}  class Pick { transform() {} }  class Https {}
      @injectable() class Client { constructor(@injectWithTransform(Flags, Pick, 1) flag, @inject('wire') wire) {} }
      
      container.register('wire', { useFactory: instanceCachingFactory((c) => (made('wire'), c.resolve(Https))) });
      container.resolve(Client); container.resolve(Client);`);
    expect(report.edges).toEqual(['Client > Flags', 'Client > Pick', 'Client > wire', 'wire > Https']);
  });

  test.each([
    ['a parameter typed by an interface', `interface Port {} @injectable() class A { constructor(port: Port) {} }`],
    ['a parameter typed string', `@injectable() class A { constructor(name: string) {} }`],
    ['a class with parameters and no decorator', `class B {} class A { constructor(b: B) {} }`],
    ['all of a token that nothing has', `@injectable() class A { constructor(@injectAll('x') all) {} }`],
    [
      'a value that clearInstances drops',
      `@injectable() class A { constructor(@inject('x') x) {} } container.registerInstance('x', 1); container.clearInstances();`,
    ],
  ])('%s is missing', async (_name, source) => {
    expect((await real(`${source} container.resolve(A);`)).warnings).toEqual(['error missing-dependency A']);
  });

  test('an injectable class that is only made with new may have parameters without a token', async () => {
    const report = await real(`
      @injectable() class Listener { constructor(onEvent: () => void) {} }
      @singleton() class App { listen() { return new Listener(() => {}); } }
      container.resolve(App);`);
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts).toEqual([expect.stringContaining('nothing here resolves Listener')]);
  });

  test('the classes that two calls of a function declare are no copies of each other', async () => {
    const report = await predictFiles({
      'main.ts': withImports(
        'tsyringe',
        `function storeOf() { class Store { size = 0; add() { this.size += 1; } } return Store; }
        container.registerSingleton('a', storeOf()); container.registerSingleton('b', storeOf());
        container.resolve('a').add(); container.resolve('b').add();`,
      ),
    });
    expect(report.names).toEqual(['Store', 'Store']);
    expect(report.findings).toEqual([]);
  });

  test('a container-scoped class that is registered after a child was made is shared with it', async () => {
    const report = await real(`
      class Early {}  class Late {}
      container.register(Early, Early, { lifecycle: Lifecycle.ContainerScoped });
      const child = container.createChildContainer(); const grandchild = child.createChildContainer();
      container.register(Late, Late, { lifecycle: Lifecycle.ContainerScoped });
      for (const each of [container, child, grandchild]) { each.resolve(Early); each.resolve(Late); }`);
    expect(report.counts).toEqual({ Early: 3, Late: 1 });
  });

  test('delay in a registration breaks a cycle, and a child disposes what it built', async () => {
    const report = await real(`
      @injectable() class A { constructor(@inject('b') public b) {} dispose() {} }
      @injectable() class B { constructor(@inject('a') a) {} touch() {} }
      container.register('a', { useClass: A }, { lifecycle: Lifecycle.Singleton }); container.register('b', { useToken: delay(() => B) });
      const child = container.createChildContainer(); child.resolve('a').b.touch(); await child.dispose();`);
    expect(report.injections.map(({ via }) => via).sort()).toEqual(['direct', 'lazy-proxy']);
    expect(report.destroyed).toEqual({ A: 1 });
  });

  test("a root singleton keeps a child's value, or what it looked up and stored", async () => {
    const report = await real(`
      @scoped(Lifecycle.ResolutionScoped) class Work {}
      @singleton() class Greeter { constructor(@inject('user') user) {} }
      @singleton() class Keeps { work = container.resolve(Work); }
      @singleton() class Delays { constructor(@inject(delay(() => Work)) work) {} }
      @singleton() class Uses { run() { return container.resolve(Work); } }
      ['a', 'b'].forEach((user) => {
        const child = container.createChildContainer().register('user', { useValue: user });
        child.resolve(Greeter); child.resolve(Keeps); child.resolve(Delays); child.resolve(Uses).run();
      });`);
    expect(report.warnings).toEqual([
      'warning captive-dependency Delays',
      'warning captive-dependency Greeter',
      'warning captive-dependency Keeps',
    ]);
  });

  test('a second registration that nothing asks for is no second instance', async () => {
    const report = await real(`
      @singleton() class Cache { entries = new Map(); }
      container.registerSingleton('cache', Cache); container.resolve('cache');`);
    expect(report.warnings).toEqual([]);
  });

  test("the project's own decorators are followed", async () => {
    const report = await real(`
      const Service = (token) => (target) => { injectable()(target); container.registerSingleton(token, target); };
      const Log = () => inject('log');
      @Service('log') class Logger {}  @Service('shop') class Shop { constructor(@Log() log) {} }
      container.resolve('shop');`);
    expect(report.edges).toEqual(['Shop > Logger']);
  });
});

test('a predicate picks between classes, and @autoInjectable resolves what new leaves out', async () => {
  const report = await predictFiles({
    'main.ts': withImports(
      'tsyringe',
      `class Http {}  class Https {}  class Clock {}
      @autoInjectable() class Form { constructor(name: string, clock?: Clock) {} }
      container.register('wire', { useFactory: predicateAwareClassFactory(() => process.env.TLS, Https, Http) });
      new Form('a'); new Form('b');`,
    ),
  });
  expect(report.edges).toEqual(['wire > Http', 'wire > Https']);
  expect(report.counts).toEqual({ Clock: 2 });
  expect(report.warnings).toEqual([]);
});

test('controllers that a router calls are request handlers', async () => {
  const report = await predictFiles({
    'di.ts': `export * from 'tsyringe';`,
    'container.ts': `import { container } from './di'; import { Users } from './users'; container.registerSingleton('users', Users);`,
    'users.ts': `import { inject, injectable } from './di'; export class Users {}
      @injectable() export class SignUp { constructor(@inject('users') users) {} }
      @injectable() export class Unused { constructor(@inject('elsewhere') x) {} }`,
    'controller.ts': `import { container } from './di'; import { SignUp } from './users';
      export class Controller { async handle(request, response) { container.resolve(SignUp); } }`,
    'server.ts': `import express from 'express'; import './container'; import { Controller } from './controller';
      express().post('/', new Controller().handle);`,
  });
  expect(report.counts).toEqual({ SignUp: 3, Users: 1 });
  expect(report.caveats).toContainEqual(expect.objectContaining({ message: expect.stringContaining('request handler') }));
  expect(report.bean('Unused').condition).toBe('something resolves Unused');
  expect(report.warnings).toEqual([]);
});

test('a container that only a callback uses is still found', async () => {
  const report = await predictFiles({
    'main.ts': `import { container } from 'tsyringe'; class Job {} setTimeout(() => container.resolve(Job));`,
  });
  expect(report.counts).toEqual({ Job: 1 });
  expect(report.gaps).toEqual([]);
});

test('plain JavaScript applies the decorators by hand', async () => {
  const report = await predictFiles({
    'main.cjs': `const { container, inject, singleton } = require('tsyringe');
      class Log {}  class Shop { constructor(log) {} }
      singleton()(Log); inject(Log)(Shop, undefined, 0); singleton()(Shop); container.resolve(Shop);`,
  });
  expect(report.edges).toEqual(['Shop > Log']);
  expect(report.counts).toEqual({ Log: 1, Shop: 1 });
});
