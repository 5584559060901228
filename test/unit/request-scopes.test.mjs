// A scope that middleware keeps on the request, read by routes that never import the container.
import { expect, test } from 'vitest';
import { predictFiles, runForReal, withImports } from '../support/library-programs.mjs';

/** The analysis takes `server` for a library. The real run gets this one, which sends three requests to each route. */
const SERVER = `const middleware = [], routes = [];
  const server = { use: (each) => middleware.push(each), get: (path, each) => routes.push(each) };`;
const SERVE = `for (const route of routes) for (let round = 0; round < 3; round++) {
  const request = { state: {}, query: {} };
  for (const each of [...middleware, route]) each(request, {}, () => {});
}`;

async function served(library, body) {
  const source = withImports(library, body);
  const report = await predictFiles({ 'main.ts': `import server from 'server';\n${source}` });
  const real = await runForReal(`${SERVER}\n${source}\n${SERVE}`);
  expect([real.error, report.counts]).toEqual([null, real.counts]);
  return report;
}

const AWILIX = `class Cart { constructor({ user }) {} }  class Audit { constructor({ user }) {} }
  const root = createContainer().register({ cart: asClass(Cart).scoped(), audit: asClass(Audit).singleton() });`;

test.each([
  [
    'in two steps',
    `server.use((req, res, next) => { req.scope = root.createScope(); req.scope.register({ user: asValue(req.user) }); next(); });`,
    'req.scope',
  ],
  [
    'in two functions',
    `server.use((req) => { const scope = root.createScope(); req.state.di = scope; });
     server.use(({ state, user }) => { state.di.register({ user: asValue(user) }); });`,
    'req.state.di',
  ],
  ['in one chain', `server.use((ctx) => { ctx.scope = root.createScope().register({ user: asValue(1) }); });`, 'req.scope'],
])('an Awilix scope that is filled %s has its captive and its counts', async (_, middleware, path) => {
  const report = await served(
    'awilix',
    `${AWILIX} ${middleware}
    server.get('/cart', (req) => [${path}.resolve('cart'), ${path}.cradle.cart, req.query.scope?.resolve('none')]);
    server.get('/pay', (req) => [${path}.resolve('cart'), ${path}.resolve('audit')]);`,
  );
  expect([report.counts, report.warnings, report.gaps]).toEqual([
    { Cart: 6, Audit: 1 },
    ['warning captive-dependency Audit'],
    [],
  ]);
});

test.each([
  [
    'tsyringe',
    `@scoped(Lifecycle.ContainerScoped) class Cart {}
     server.use((req) => { req.di = container.createChildContainer(); });
     server.get('/', (req) => [req.di.resolve(Cart), req.di.resolve(Cart)]);`,
  ],
  [
    'inversify',
    `@injectable() class Cart {}  const root = new Container();
     function start() {
       server.use((req) => { req.di = new Container({ parent: root }); req.di.bind(Cart).toSelf().inSingletonScope(); });
       server.get('/', (req) => [req.di.get(Cart), req.di.get(Cart)]);
     }
     start();`,
  ],
])('so has a child container of %s', async (library, body) => {
  expect((await served(library, body)).counts).toEqual({ Cart: 3 });
});

test('a handler that assigns a result to its argument is no middleware', async () => {
  const report = await served(
    'awilix',
    `class Cart {}  const root = createContainer().register({ cart: asClass(Cart).scoped() });
    server.get('/a', (ctx) => { ctx.body = root.createScope().resolve('cart'); });
    server.get('/b', (ctx) => { const scope = root.createScope(); const cart = scope.resolve('cart'); ctx.body = cart; });`,
  );
  expect(report.counts).toEqual({ Cart: 6 });
});

test('a route in a file of its own is followed, and one of another application is not', async () => {
  const route = (name) => `export default (req) => req.scope.resolve('${name}');`;
  const report = await predictFiles({
    'shop/main.mjs': withImports(
      'awilix',
      `import server from 'server'; import route from './route.mjs';
      class Cart {}  const root = createContainer().register({ cart: asClass(Cart).scoped() });
      export function start() { server.use((req) => { req.scope = root.createScope(); }); server.get('/', route); }`,
    ),
    'shop/route.mjs': route('cart'),
    'blog/route.mjs': route('posts'),
  });
  expect([report.counts, report.warnings, report.gaps]).toEqual([{ Cart: 3 }, [], []]);
});
