import { describe, expect, test } from 'vitest';
import { casesOf, checked, expectRecorded, predictFiles, withImports } from '../support/library-programs.mjs';

const real = (source) => checked('awilix', source);

test.each(casesOf('awilix'))('$name is as recorded', expectRecorded);

describe('held against the real library', () => {
  test('symbols, inline options, inherited constructors, replacing and build', async () => {
    const report = await real(`
      const KEY = Symbol('key');
      class Old {}  class Log { static [RESOLVER] = { lifetime: Lifetime.SINGLETON }; }  class Clock {}
      class Base { constructor(log, clock) {} }  class Heir extends Base {}
      const c = createContainer();
      c.register({ log: asClass(Old), clock: asClass(Clock), heir: asClass(Heir).classic() }).register('log', asClass(Log));
      c.register(KEY, asFunction((cradle) => { const { heir } = cradle; made('key'); }));
      c.resolve(KEY); c.build(({ heir }) => heir); c.resolve('none', { allowUnregistered: true });`);
    expect(report.edges).toEqual(['Heir > Clock', 'Heir > Log', 'key > Heir']);
    expect(report.scopes).toEqual({ Clock: 'prototype', Heir: 'prototype', Log: 'singleton', key: 'prototype' });
  });

  test('a singleton that keeps the cradle of a scope', async () => {
    const report = await real(`
      class Work {}  class Log {}
      class Keeps { constructor(private cradle) {} run() { return this.cradle.work; } }
      class Fine { constructor(private cradle) {} run() { return this.cradle.log; } }
      const closure = (cradle) => (made('closure'), { run: () => cradle.user });
      const c = createContainer().register({ work: asClass(Work).scoped(), log: asClass(Log),
        keeps: asClass(Keeps).singleton(), fine: asClass(Fine).singleton(), closure: asFunction(closure).singleton() });
      for (const user of ['a', 'b']) {
        const scope = c.createScope().register({ user: asValue(user) });
        for (const name of ['keeps', 'fine', 'closure']) scope.resolve(name).run();
      }`);
    expect(report.warnings).toEqual(['warning captive-dependency Keeps', 'warning captive-dependency closure']);
  });

  test.each([
    ['a value of a scope', `asValue(1)`, true, 'error missing-dependency Holder'],
    ['a scoped bean', `asClass(Part).scoped()`, false, 'error captive-dependency Holder'],
    ['an alias of a transient', `aliasTo('plain')`, false, 'error captive-dependency Holder'],
    [
      'a transient behind a leak-safe one',
      `asFunction(({ plain }) => 1, { isLeakSafe: true })`,
      false,
      'error captive-dependency Holder',
    ],
  ])('strict mode refuses a singleton %s', async (_name, resolver, isOnScope, finding) => {
    const report = await real(`
      class Part {}  class Holder { constructor({ part }) {} }
      const c = createContainer({ strict: true }).register({ plain: asClass(Part), holder: asClass(Holder).singleton() });
      const scope = c.createScope(); ${isOnScope ? 'scope' : 'c'}.register({ part: ${resolver} }); scope.resolve('holder');`);
    expect(report.warnings).toEqual([finding]);
  });

  test('singletons that scopes register under one name are shared', async () => {
    const report = await real(`
      class Cache {}  const c = createContainer();
      for (const each of [1, 2]) c.createScope().register({ cache: asClass(Cache).singleton() }).resolve('cache');`);
    expect(report.scopes).toEqual({ Cache: 'singleton' });
  });

  test.each([
    ['', ['warning prototype-not-destroyed Work'], {}],
    ['await scope.dispose();', [], { Work: 2 }],
  ])("the root's dispose does not reach its scopes: %s", async (ending, warnings, destroyed) => {
    const report = await real(`
      class Work {}  const c = createContainer().register({ work: asClass(Work).scoped().disposer(() => {}) });
      for (const each of [1, 2]) { const scope = c.createScope(); scope.resolve('work'); ${ending} }
      await c.dispose();`);
    expect(report.warnings).toEqual(warnings);
    expect(report.destroyed).toEqual(destroyed);
  });

  test('scopes and classes that are kept in a Map', async () => {
    const report = await real(`
      class Log {}  class Cart { constructor({ log }) {} }
      const c = createContainer(); const scopes = new Map();
      for (const [name, each] of new Map([['log', Log], ['cart', Cart]])) c.register(name, asClass(each).scoped());
      const scopeOf = (id) => { if (!scopes.has(id)) scopes.set(id, c.createScope()); return scopes.get(id); };
      for (const id of ['a', 'b', 'a']) scopeOf(id).resolve('cart');`);
    expect(report.counts).toEqual({ Cart: 2, Log: 2 });
  });

  test('a cradle that is read by a name that is not known leaves a gap', async () => {
    const report = await real(`
      class Router { constructor(private cradle) {} find(name) { return this.cradle[name]; } }
      createContainer().register({ router: asClass(Router) }).resolve('router');`);
    expect(report.gapTexts).toEqual(['What is read from the cradle here is only known at run time.']);
  });

  test('registrations that are built from a table, and an injector that resolves', async () => {
    const report = await real(`
      class Users {}  class Orders { constructor({ store }) {} }
      const c = createContainer();
      const all = (classes) => Object.fromEntries(Object.entries(classes).map(([name, each]) => [name[0].toLowerCase() + name.slice(1), asClass(each).singleton()]));
      c.register({ ...all({ Users }), orders: asClass(Orders).inject((inner) => ({ store: inner.resolve('users') })) });
      const { orders } = c.cradle;`);
    expect(report.edges).toEqual(['Orders > Users']);
  });
});

test('loadModules follows paths, formatName, named exports and compiled extensions', async () => {
  const report = await predictFiles({
    'package.json': {},
    'src/main.ts': withImports(
      'awilix',
      `import path from 'node:path';
      const c = createContainer();
      c.loadModules([[path.join(__dirname, 'repos/*.js'), { lifetime: Lifetime.SCOPED }]], { formatName: (name, { path }) => { const parts = path.split('/'); return name + parts[parts.length - 2].slice(0, -1).replace('r', 'R'); } });
      c.loadModules(['dist/services/*.js'], { formatName: 'camelCase' });
      c.resolve('httpApi2');`,
    ),
    'src/repos/user.ts': `import { RESOLVER } from 'awilix'; export default class Users {}
      export function clock() {} clock[RESOLVER] = { name: 'clock', lifetime: 'SINGLETON' }; export function ignored() {}`,
    'src/services/HTTPApi2.ts': `export default ({ userRepo, clock }) => ({});`,
  });
  expect(report.scopes).toEqual({ Users: 'container', clock: 'singleton', httpApi2: 'prototype' });
  expect(report.edges).toEqual(['httpApi2 > Users', 'httpApi2 > clock']);
  expect(report.gaps).toEqual([]);
});

test('a scope for each request, on a container that a library or a callback is handed', async () => {
  const report = await predictFiles({
    'main.js': `const { asClass, asValue, createContainer } = require('awilix'); const app = require('express')();
      class Cart { constructor({ user, session }) {} }
      const container = createContainer().register({ cart: asClass(Cart).scoped() });
      app.use((request, response, next) => { request.container.register({ session: asValue(request.session) }); });
      app.get('/', (request) => container.createScope().register({ user: asValue(request.user) }).resolve('cart'));`,
  });
  expect(report.edges).toEqual(['Cart > session', 'Cart > user']);
  expect(report.counts).toEqual({ Cart: 3 });
  expect(report.warnings).toEqual([]);
});

test('routes and controllers that are handed the container, in files that do not name the library', async () => {
  const report = await predictFiles({
    'main.js': `const { asClass, createContainer } = require('awilix'); const app = require('express')();
      class Cart {}  class Order {}
      const container = createContainer().register({ cart: asClass(Cart), order: asClass(Order) });
      require('./routes')(app, container); app.use(new (require('./controller'))(container).handle);`,
    'routes.js': `module.exports = (app, services) => { app.get('/', (request) => services.resolve('cart')); };`,
    'controller.js': `module.exports = class { constructor(services) { this.services = services; } handle(request) { return this.services.cradle.order; } };`,
  });
  expect(report.counts).toEqual({ Cart: 3, Order: 3 });
  expect(report.timelines.predicted).toBeDefined();
});

test('a long chain of imports is followed, and a file that does not parse stops nothing else', async () => {
  const chain = Array.from({ length: 3000 }, (_, at) => [`m${at}.mjs`, `import './m${at + 1}.mjs';`]);
  const report = await predictFiles({
    ...Object.fromEntries(chain),
    'm3000.mjs': withImports('awilix', `createContainer().register({ a: asFunction(() => 1) }).resolve('a');`),
    'broken.mjs': withImports('awilix', `createContainer().register({ b: asFunction(({ c }) => 1) }).resolve('b'); class {`),
  });
  expect(report.counts).toMatchObject({ a: 1 });
  expect(report.warnings).toEqual([]);
  expect(report.gapTexts).toEqual([expect.stringContaining('broken.mjs does not parse')]);
});

test('a glob that matches nothing here is a gap, and so is what it might supply', async () => {
  const report = await predictFiles({
    'main.mjs': withImports(
      'awilix',
      `const c = createContainer().register({ a: asFunction(({ b }) => b) }); c.loadModules([process.env.GLOB]); c.resolve('a');`,
    ),
  });
  expect(report.warnings).toEqual([]);
  expect(report.gaps).toHaveLength(2);
});
