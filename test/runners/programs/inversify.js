// `library` is Inversify 6, 7 or 8.
/* global library, finish */
const { Container, ContainerModule, decorate, inject, injectable, multiInject } = library;
const is6 = 'createChild' in Container.prototype;

function define(type, ...parameters) {
  parameters.forEach((decorator, index) => decorate(decorator, type, index));
  decorate(injectable(), type);
  return type;
}

const Pool = define(
  class Pool {
    secret = 'hunter2';
  },
);
const Work = define(class Work {}, inject('pool alias'));
const Rule = define(class Rule {}, inject(Work));
const Order = define(class Order {}, inject(Work), multiInject('rule'), inject('limit'));
const Tenant = define(class Tenant {}, inject(Pool));
const Report = define(class Report {}, inject(Symbol.for('settings')), inject(Work));
const Broken = define(
  class Broken {
    constructor() {
      throw new Error('broken on purpose');
    }
  },
);

async function main() {
  const root = new Container();
  await root.load(
    new ContainerModule(
      (first) =>
        void (is6 ? first : first.bind)(Pool)
          .toSelf()
          .inSingletonScope()
          .onDeactivation(() => console.log('closed')),
    ),
  );
  root.bind('pool alias').toService(Pool);
  root.bind(Work).toSelf().inRequestScope();
  root.bind('rule').to(Rule);
  root
    .bind('rule')
    .to(Rule)
    .onActivation((_context, rule) => (console.log('activated'), rule));
  root.bind('limit').toConstantValue({});
  root.bind(Order).toSelf();
  root.bind(Symbol.for('settings')).toDynamicValue(async () => ({}));
  root.bind(Report).toSelf();
  root.bind(Broken).toSelf();

  const order = new WeakRef(root.get(Order));
  root.snapshot();
  root.restore();
  root.get(Order);
  await Promise.all([root.getAsync(Report), root.getAsync(Report)]);
  const child = is6 ? root.createChild() : new Container({ parent: root });
  child.bind(Tenant).toSelf().inSingletonScope();
  child.get(Tenant);
  child.get(Tenant);
  await child.unbindAll();
  await root.unbind(Pool);
  return [order, () => root.get(Broken), () => root.get('missing')];
}

main().then(finish);
