// `library` is Awilix 10 or later.
/* global library, finish */
const { aliasTo, asClass, asFunction, asValue, createContainer } = library;

class Pool {
  secret = 'hunter2';
}
class Work {
  constructor({ poolAlias, port }) {
    Object.assign(this, { poolAlias, port });
  }
}
class Order {
  constructor(work, pool, limit) {
    Object.assign(this, { work, pool, limit });
  }
}
class Report {
  constructor({ work }) {
    this.work = work;
  }
}
class Broken {
  constructor() {
    throw new Error('broken on purpose');
  }
}

async function main() {
  const root = createContainer().register({
    pool: asClass(Pool)
      .singleton()
      .disposer(() => console.log('closed')),
    poolAlias: aliasTo('pool'),
    port: asFunction(() => 8080).singleton(),
    limit: asValue({}),
    work: asClass(Work).scoped(),
    order: asClass(Order)
      .classic()
      .disposer(() => console.log('never')),
  });
  let order;
  for (const scope of [root.createScope(), root.createScope()]) {
    order = new WeakRef(scope.cradle.order);
    scope.resolve('order');
    scope.build(Report);
    await scope.dispose();
  }
  await root.dispose();
  const fresh = createContainer().register({ broken: asClass(Broken) });
  return [order, () => fresh.resolve('broken'), () => fresh.resolve('missing')];
}

main().then(finish);
