// `library` is tsyringe.
/* global library, finish */
const { container, delay, inject, injectable, injectAll, instanceCachingFactory, instancePerContainerCachingFactory, Lifecycle } =
  library;

function define(type, ...parameters) {
  parameters.forEach((decorator, index) => decorator(type, undefined, index));
  injectable()(type);
  return type;
}

const Pool = define(
  class Pool {
    secret = 'hunter2';
    dispose() {
      console.log('closed');
    }
  },
);
const Work = define(class Work {}, inject('pool alias'));
const Rule = define(class Rule {}, inject(Pool));
const Tenant = define(
  class Tenant {
    dispose() {}
  },
  inject('port'),
);
const Unused = define(class Unused {});
const Order = define(class Order {}, inject(Work), inject(Work), injectAll('rule'), inject('limit'), inject(delay(() => Unused)));
const Broken = define(
  class Broken {
    constructor() {
      throw new Error('broken on purpose');
    }
  },
);

async function main() {
  container.registerSingleton(Pool);
  container.register('pool alias', { useToken: Pool });
  container.register(Work, Work, { lifecycle: Lifecycle.ResolutionScoped });
  container.register(Tenant, Tenant, { lifecycle: Lifecycle.ContainerScoped });
  container.register('rule', Rule).register('rule', Rule);
  container.register('limit', { useValue: {} });
  container.register('port', { useFactory: instanceCachingFactory(() => 8080) });
  container.register(Symbol('unused'), { useFactory: () => ({}) });
  container.register('batch', { useFactory: instancePerContainerCachingFactory((own) => ({ pool: own.resolve(Pool) })) });

  const order = new WeakRef(container.resolve(Order));
  container.resolve(Order);
  for (const child of [container.createChildContainer(), container.createChildContainer()]) {
    for (const token of [Tenant, Tenant, 'batch', 'batch']) child.resolve(token);
    await child.dispose();
  }
  const last = container.createChildContainer();
  await container.dispose();
  await container.dispose();
  const fresh = new last.constructor();
  return [order, () => fresh.resolve(Broken), () => fresh.resolve('missing')];
}

main().then(finish);
