// The same three workloads on each container, each written in that container's own way.
// Every class is spelled out: classes from one factory function would share their type feedback, as an application's do not.
import 'reflect-metadata';

/** Ten prototypes: Root holds A, B and C, each of which holds two leaves. */
class L1 {}
class L2 {}
class L3 {}
class L4 {}
class L5 {}
class L6 {}
class A {
  constructor(l1, l2) {
    this.left = l1;
    this.right = l2;
  }
}
class B {
  constructor(l3, l4) {
    this.left = l3;
    this.right = l4;
  }
}
class C {
  constructor(l5, l6) {
    this.left = l5;
    this.right = l6;
  }
}
class Root {
  constructor(a, b, c) {
    this.a = a;
    this.b = b;
    this.c = c;
  }
}

/** A request builds three beans. Handler and Orders share its User, and Orders holds the singleton. */
class Config {}
class User {}
class Orders {
  constructor(user, config) {
    this.user = user;
    this.config = config;
  }
}
class Handler {
  constructor(user, orders) {
    this.user = user;
    this.orders = orders;
  }
}

const PROTOTYPES = [L1, L2, L3, L4, L5, L6, A, B, C, Root];
const PER_REQUEST = [User, Orders, Handler];
const PARAMETERS = new Map([
  [A, [L1, L2]],
  [B, [L3, L4]],
  [C, [L5, L6]],
  [Root, [A, B, C]],
  [Orders, [User, Config]],
  [Handler, [User, Orders]],
]);

async function beanscope() {
  const { bean, createContext, inject } = await import('beanscope/container');
  class A {
    left = inject(L1);
    right = inject(L2);
  }
  class B {
    left = inject(L3);
    right = inject(L4);
  }
  class C {
    left = inject(L5);
    right = inject(L6);
  }
  class Root {
    a = inject(A);
    b = inject(B);
    c = inject(C);
  }
  class Orders {
    user = inject(User);
    config = inject(Config);
  }
  class Handler {
    user = inject(User);
    orders = inject(Orders);
  }
  const context = await createContext({
    beans: [
      Config,
      ...[L1, L2, L3, L4, L5, L6, A, B, C, Root].map((each) => bean(each, { scope: 'prototype' })),
      ...[User, Orders, Handler].map((each) => bean(each, { scope: 'request' })),
    ],
  });
  return {
    singleton: () => context.getBean(Config),
    graph: () => context.getBean(Root),
    request: () => context.runInRequest(() => context.getBean(Handler)),
  };
}

/** Inversify's request scope lasts for one get(). That is enough here, and far cheaper than a child container. */
async function inversify(options) {
  const { Container, decorate, inject, injectable } = await import('inversify');
  const container = new Container(options);
  for (const each of [Config, ...PROTOTYPES, ...PER_REQUEST]) {
    PARAMETERS.get(each)?.forEach((parameter, index) => decorate(inject(parameter), each, index));
    decorate(injectable(), each);
  }
  container.bind(Config).toSelf().inSingletonScope();
  for (const each of PROTOTYPES) container.bind(each).toSelf().inTransientScope();
  for (const each of PER_REQUEST) container.bind(each).toSelf().inRequestScope();
  return { singleton: () => container.get(Config), graph: () => container.get(Root), request: () => container.get(Handler) };
}

/** A request is a child container, disposed at its end. */
async function tsyringe() {
  const { container, injectable, Lifecycle } = (await import('tsyringe')).default;
  for (const each of [Config, ...PROTOTYPES, ...PER_REQUEST]) {
    Reflect.defineMetadata('design:paramtypes', PARAMETERS.get(each) ?? [], each);
    injectable()(each);
  }
  container.registerSingleton(Config);
  for (const each of PROTOTYPES) container.register(each, { useClass: each });
  for (const each of PER_REQUEST) container.register(each, { useClass: each }, { lifecycle: Lifecycle.ContainerScoped });
  return {
    singleton: () => container.resolve(Config),
    graph: () => container.resolve(Root),
    request: async () => {
      const scope = container.createChildContainer();
      const handler = scope.resolve(Handler);
      await scope.dispose();
      return handler;
    },
  };
}

/** A request is a scope, disposed at its end. CLASSIC is the injection mode that Awilix recommends for speed. */
async function awilix() {
  const { asClass, createContainer } = await import('awilix');
  const container = createContainer({ injectionMode: 'CLASSIC' });
  container.register('config', asClass(Config).singleton());
  for (const each of PROTOTYPES) container.register(each.name.toLowerCase(), asClass(each).transient());
  for (const each of PER_REQUEST) container.register(each.name.toLowerCase(), asClass(each).scoped());
  return {
    singleton: () => container.resolve('config'),
    graph: () => container.resolve('root'),
    request: async () => {
      const scope = container.createScope();
      const handler = scope.resolve('handler');
      await scope.dispose();
      return handler;
    },
  };
}

export const CONTENDERS = {
  beanscope,
  inversify: () => inversify({ jitless: true }),
  'inversify, generated code': () => inversify({ jitless: false }),
  tsyringe,
  awilix,
};
