// Small programs with one finding each, the fixes that it should get, and what the real framework builds after each.

const PAYMENT =
  "class Payment {\n  id = made('Payment');\n  sum = 0;\n  add(n: number) { return (this.sum += n); }\n  total() { return this.sum; }\n}";
const ONCE = 'pay(): number {\n    return this.payment.add(5);\n  }';
const TWICE = 'pay(): number {\n    for (const n of [2, 3]) this.payment.add(n);\n    return this.payment.total();\n  }';
/** It fails where a payment is shared, and where one is lost between two calls. */
const pays = (till, total = 5) => `same(await ${till}.pay(), ${total});`;
const THREE = { Payment: 3 };

const NAMES = {
  'beanscope/container': 'bean Component createContext inject injectProvider token',
  '@nestjs/common': 'Controller Get Injectable Module Scope',
  '@nestjs/core': 'APP_GUARD ModuleRef NestFactory',
  inversify: 'Container inject injectable',
  tsyringe: 'container inject injectable Lifecycle scoped singleton',
  awilix: 'asClass createContainer Lifetime',
};

/** A file imports what it names and no more, so a fix must bring its own imports. */
function importing(library, code) {
  const imports = Object.entries(NAMES).flatMap(([from, all]) => {
    const names = from.startsWith(library) ? all.split(' ').filter((name) => new RegExp(`\\b${name}\\b`).test(code)) : [];
    return names.length > 0 ? `import { ${names.join(', ')} } from '${from}';\n` : [];
  });
  return `${imports.join('')}${code}\n`;
}

const program = (library, rule, files, fixes) => ({
  rule,
  fixes,
  files: Object.fromEntries(Object.entries(files).map(([path, code]) => [path, importing(library, code)])),
});
const main = (body) => `\nasync function main() {\n  ${body}\n}\nexport const done = main();`;

const THRICE = pays('context.getBean(Till)').repeat(3);
const onContainer = (rule, classes, fixes, { beans = 'Payment, Till', body = THRICE, file = 'main.ts' } = {}) =>
  program(
    'beanscope',
    rule,
    {
      [file]: classes + main(`const context = await createContext({ beans: [${beans}] });\n  ${body}\n  await context.close();`),
    },
    fixes,
  );
const component = (options = "scope: 'prototype'") => `@Component({ ${options} })\n${PAYMENT}\n`;
const till = (...members) => `class Till {\n  ${members.join('\n\n  ')}\n}`;
const KEPT = 'private readonly payment = inject(Payment);';
const PROVIDER = ['Inject a provider: one Payment per use (predicted 1 → 3)', THREE];
const LOOKUP = ['Use a lookup method: one Payment per use (predicted 1 → 3)', THREE];
const PROXY = ['Add a scoped proxy: one Payment per call on it (predicted 1 → 3)', THREE];
const ASK = [/^Ask where it is used: one Payment per use/, THREE];
const captive = (members, fixes) => onContainer('captive-dependency', component() + till(...members), fixes);
const CARDS =
  "abstract class Card {}\n@Component({ lazy: true }) class Credit extends Card { id = made('Credit'); }\n@Component({ lazy: true }) class Debit extends Card { id = made('Debit'); }\n";

const CONTAINER = {
  containerField: captive([KEPT, ONCE], [PROVIDER, LOOKUP, PROXY]),
  containerTwice: captive(
    ['#payment: Payment = inject(Payment);', TWICE.replaceAll('.payment', '.#payment')],
    [PROVIDER, LOOKUP],
  ),
  containerAssigned: captive(
    ['private payment: Payment;', 'constructor() {\n    this.payment = inject(Payment);\n  }', TWICE],
    [PROVIDER, LOOKUP],
  ),
  containerParameter: captive(['constructor(private payment = inject(Payment)) {}', TWICE], [PROVIDER, LOOKUP]),
  containerShared: captive([KEPT, 'fill() { this.payment.add(5); }', 'pay() { this.fill(); return this.payment.total(); }'], []),
  containerStored: captive(
    ['private payments = injectProvider(Payment);', 'private payment = this.payments.getObject();', TWICE],
    [ASK],
  ),
  containerPlain: onContainer(
    'captive-dependency',
    `${PAYMENT}\nComponent({ scope: 'prototype' })(Payment);\n${till('payment = inject(Payment);', ONCE)}\nComponent()(Till);`.replaceAll(
      ': number',
      '',
    ),
    [PROVIDER, LOOKUP, PROXY],
    { file: 'main.js' },
  ),
  containerUnmarked: onContainer('captive-dependency', `${PAYMENT}\n${till(KEPT, ONCE)}`, [PROVIDER, LOOKUP, PROXY], {
    beans: "bean(Payment, { scope: 'prototype' }), Till",
  }),
  containerRequest: onContainer(
    'scope-not-active',
    component("scope: 'request'") + till(KEPT, TWICE),
    [/^Inject a provider: one Payment per request/, /^Use a lookup method/, /^Add a scoped proxy/].map((title) => [title, THREE]),
    { body: `for (const _ of [1, 2, 3]) await context.runInRequest(async () => { ${pays('context.getBean(Till)')} });` },
  ),
  containerLostState: onContainer(
    'proxy-state-lost',
    component("scope: 'prototype', proxyMode: 'targetClass'") + till(KEPT, TWICE),
    [[/^Inject a provider in place of the proxy/, THREE]],
  ),
  containerLazy: onContainer(
    'lazy-defeated',
    component('lazy: true') + till(KEPT, ONCE),
    [['Inject Payment into Till lazily: built at first use', {}]],
    { body: '' },
  ),
  containerCycle: onContainer(
    'circular-dependency',
    "class A { b: B = inject(B); id = made('A'); }\nclass B { a: A = inject(A); id = made('B'); }",
    [0, 1].map(() => [/^Inject . into . lazily/, { A: 1, B: 1 }]),
    { beans: 'A, B', body: '' },
  ),
  containerAmbiguous: onContainer(
    'ambiguous-dependency',
    `${CARDS}@Component({ lazy: true }) class Till { card = inject(Card); }`,
    [
      ['Ask for credit by name', { Credit: 1 }],
      ['Ask for debit by name', { Debit: 1 }],
      ['Make credit the primary bean', { Credit: 1 }],
      ['Make debit the primary bean', { Debit: 1 }],
    ],
    { beans: 'Credit, Debit, Till', body: 'context.getBean(Till);' },
  ),
  containerCopy: onContainer(
    'duplicate-singleton',
    `${PAYMENT}\nconst SPARE = token<Payment>('spare');`,
    [['Let payment provide spare (predicted 2 → 1)', { Payment: 1 }]],
    {
      beans: 'Payment, bean(SPARE, { useClass: Payment })',
      body: "same(context.getBean(SPARE), context.getBean('payment'));",
    },
  ),
};

const started = (body) =>
  main(
    `const app = await NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });\n  ${body}\n  await app.close();`,
  );
const TRANSIENT = `@Injectable({ scope: Scope.TRANSIENT })\n${PAYMENT}\n`;
const withRef = (rule, members, fixes, others = '', asked = 'Till') =>
  program(
    '@nestjs',
    rule,
    {
      'main.ts': `${TRANSIENT}@Injectable()\n${till('constructor(private ref: ModuleRef) {}', ...members)}\n${others}
@Module({ providers: [Payment, ${[...new Set(['Till', asked])].join(', ')}] })\nclass AppModule {}${started(pays(`app.get(${asked})`).repeat(3))}`,
    },
    fixes,
  );
const RESOLVE = [/^Use await resolve\(\): one Payment per call/, THREE];
const inModules = (rule, owner, asker, fixes) =>
  program(
    '@nestjs',
    rule,
    {
      'pay/payment.ts': `@Injectable()\nexport ${PAYMENT}`,
      'pay/pay.module.ts': `import { Payment } from './payment';\n\n@Module({ ${owner} })\nexport class PayModule {}`,
      'till/till.ts': `import { Payment } from '../pay/payment';\n\n@Injectable()\nexport ${till('constructor(private payment: Payment) {}', ONCE)}`,
      'till/till.module.ts': `${asker.includes('Payment') ? "import { Payment } from '../pay/payment';\n" : ''}import { Till } from './till';\n\n@Module({ ${asker} })\nexport class TillModule {}`,
      'main.ts': `import { PayModule } from './pay/pay.module';\nimport { Till } from './till/till';\nimport { TillModule } from './till/till.module';
@Module({ imports: [PayModule, TillModule] })\nclass AppModule {}${started(pays('app.get(Till)'))}`,
    },
    fixes,
  );
const SHARE = ['Import PayModule in TillModule, and share its Payment (predicted 2 → 1)', { Payment: 1 }];

const NEST = {
  nestGet: withRef('scoped-get', ['async pay() { const payment = this.ref.get(Payment); return payment.add(5); }'], [RESOLVE]),
  nestGetChain: withRef(
    'scoped-get',
    ['charge(): number { return this.ref.get(Payment, { strict: false }).add(4); }'],
    [RESOLVE],
    '@Injectable()\nclass Shop {\n  constructor(private till: Till) {}\n  pay(): number { return this.till.charge() + 1; }\n}',
    'Shop',
  ),
  nestGetInCallback: withRef('scoped-get', ['pay() { return [5].map((n) => this.ref.get(Payment).add(n))[0]; }'], []),
  nestCopy: inModules('duplicate-singleton', 'providers: [Payment], exports: [Payment]', 'providers: [Payment, Till]', [SHARE]),
  nestCopyUnexported: inModules('duplicate-singleton', 'providers: [Payment]', 'providers: [Till, Payment]', [SHARE]),
  nestCopyExported: inModules(
    'duplicate-singleton',
    'providers: [Payment], exports: [Payment]',
    'imports: [], providers: [Till, Payment], exports: [Payment]',
    [SHARE],
  ),
  nestAlias: inModules(
    'duplicate-singleton',
    "providers: [Payment, { provide: 'spare', useClass: Payment }], exports: [Payment]",
    'providers: []',
    [['Make spare an alias of Payment (predicted 2 → 1)', { Payment: 1 }]],
  ),
  nestUnexported: inModules('missing-dependency', 'providers: [Payment]', 'providers: [Till]', [
    ['Export Payment from PayModule, and import that in TillModule', { Payment: 1 }],
  ]),
  nestUnimported: inModules('missing-dependency', 'providers: [Payment], exports: [Payment]', 'providers: [Till]', [
    ['Import PayModule in TillModule', { Payment: 1 }],
  ]),
  nestUnprovided: inModules('missing-dependency', 'providers: []', 'providers: [Till]', [
    ['Add Payment to the providers of TillModule', { Payment: 1 }],
  ]),
  nestCycle: program(
    '@nestjs',
    'circular-dependency',
    {
      'a.ts': "import { B } from './b';\n@Injectable()\nexport class A { id = made('A'); constructor(readonly b: B) {} }",
      'b.ts': "import { A } from './a';\n@Injectable()\nexport class B { id = made('B'); constructor(readonly a: A) {} }",
      'main.ts': `import { A } from './a';\nimport { B } from './b';\n@Module({ providers: [A, B] })\nclass AppModule {}${started('same(app.get(A).b.a, app.get(A));')}`,
    },
    [['Inject each bean of the cycle with forwardRef', { A: 1, B: 1 }]],
  ),
  nestStrict: program(
    '@nestjs',
    'missing-dependency',
    {
      'main.ts': `@Injectable()\n${PAYMENT}\n@Injectable()\n${till('constructor(private ref: ModuleRef) {}', 'pay() { return this.ref.get(Payment).add(5); }')}
@Module({ providers: [Payment] })\nclass PayModule {}\n@Module({ imports: [PayModule], providers: [Till] })\nclass AppModule {}${started(pays('app.get(Till)'))}`,
    },
    [['Look for Payment in all modules', { Payment: 1 }]],
  ),
  nestGuard: program(
    '@nestjs',
    'scope-not-active',
    {
      'main.ts': `${TRANSIENT.replace('TRANSIENT', 'REQUEST')}@Injectable()\nclass Gate { constructor(private payment: Payment) {} canActivate() { return this.payment.add(5) === 5; } }
@Controller()\nclass Shop { @Get() buy() { return 'sold'; } }
@Module({ controllers: [Shop], providers: [Payment, { provide: APP_GUARD, useClass: Gate }] })\nclass AppModule {}${main(`const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  try { for (const _ of [1, 2, 3]) same(await (await fetch(await app.getUrl())).text(), 'sold'); } finally { await app.close(); }`)}`,
    },
    [[/^Register it with Scope.REQUEST/, THREE]],
  ),
  nestStored: program(
    '@nestjs',
    'captive-dependency',
    {
      'main.ts': `${TRANSIENT.replace('TRANSIENT', 'REQUEST')}@Injectable()
${till('private payment!: Payment;', 'constructor(private ref: ModuleRef) {}', 'async onModuleInit() {\n    this.payment = await this.ref.resolve(Payment);\n  }', TWICE)}
@Module({ providers: [Payment, Till] })\nclass AppModule {}${started(pays('app.get(Till)').repeat(3))}`,
    },
    [[/^Ask where it is used/, THREE]],
  ),
};
NEST.nestAlias.files['main.ts'] = NEST.nestAlias.files['main.ts'].replace(pays('app.get(Till)'), "app.get('spare').add(1);");

const library = (name, rule, classes, body, fixes) => program(name, rule, { 'main.ts': `${classes}${main(body)}` }, fixes);
const HOLDER = till('constructor(@inject(Payment) private payment: Payment) {}', ONCE);
const CRADLE = till('payment: Payment;', 'constructor({ payment }: { payment: Payment }) { this.payment = payment; }', ONCE);
const SCOPED = `@scoped(Lifecycle.ContainerScoped)\n${PAYMENT}\n`;
const IN_CHILDREN = pays('container.createChildContainer().resolve(Till)').repeat(3);
const awilix = (registration, title) =>
  library(
    'awilix',
    'captive-dependency',
    `${PAYMENT}\n${CRADLE}`,
    `const box = createContainer();\n  box.register({ payment: asClass(Payment).scoped(), till: ${registration} });\n  ${pays("box.createScope().resolve<Till>('till')").repeat(3)}`,
    [[title, THREE]],
  );

const LIBRARIES = {
  inversifyCaptive: library(
    'inversify',
    'captive-dependency',
    `@injectable()\n${PAYMENT}\n@injectable()\n${HOLDER}`,
    `const box = new Container();\n  box.bind(Payment).toSelf().inRequestScope();\n  box.bind(Till).toSelf().inSingletonScope();\n  ${pays('box.get(Till)').repeat(3)}`,
    [['Make Till request-scoped: one instance per call of get (predicted 1 → 3)', THREE]],
  ),
  inversifyDefault: library(
    'inversify',
    'captive-dependency',
    `@injectable()\n${PAYMENT}\n@injectable()\n${HOLDER}`,
    `const box = new Container({ defaultScope: 'Singleton' });\n  box.bind(Payment).toSelf().inTransientScope();\n  box.bind(Till).toSelf();\n  ${pays('box.get(Till)').repeat(3)}`,
    [[/^Make Till transient/, THREE]],
  ),
  inversifyCopy: library(
    'inversify',
    'duplicate-singleton',
    `@injectable()\n${PAYMENT}\nconst KEYS = { first: Symbol('first'), second: Symbol('second') };`,
    'const box = new Container();\n  box.bind<Payment>(KEYS.first).to(Payment).inSingletonScope();\n  box.bind<Payment>(KEYS.second).to(Payment).inSingletonScope();\n  same(box.get(KEYS.first), box.get(KEYS.second));',
    [[/^Make .*second.* an alias of .*first.*: one Payment \(predicted 2 → 1\)$/, { Payment: 1 }]],
  ),
  tsyringeDecorator: library('tsyringe', 'captive-dependency', `${SCOPED}@singleton()\n${HOLDER}`, IN_CHILDREN, [
    ['Make Till container-scoped: one instance per container (predicted 1 → 3)', THREE],
  ]),
  tsyringeCall: library(
    'tsyringe',
    'captive-dependency',
    `${SCOPED}@injectable()\n${HOLDER}`,
    `container.registerSingleton(Till);\n  ${IN_CHILDREN}`,
    [[/^Make Till container-scoped/, THREE]],
  ),
  tsyringeCopy: library(
    'tsyringe',
    'duplicate-singleton',
    `@singleton()\n${PAYMENT}`,
    "container.registerSingleton('spare', Payment);\n  same(container.resolve('spare'), container.resolve(Payment));",
    [['Make spare an alias of Payment: one Payment (predicted 2 → 1)', { Payment: 1 }]],
  ),
  awilixChain: awilix('asClass(Till).singleton()', 'Make Till scoped: one instance per scope (predicted 1 → 3)'),
  awilixOption: awilix('asClass(Till, { lifetime: Lifetime.SINGLETON })', /^Make Till scoped/),
  awilixCopy: library(
    'awilix',
    'duplicate-singleton',
    PAYMENT,
    "const box = createContainer();\n  box.register({ payment: asClass(Payment).singleton(), spare: asClass(Payment).singleton() });\n  same(box.resolve('spare'), box.resolve('payment'));",
    [['Make spare an alias of payment: one Payment (predicted 2 → 1)', { Payment: 1 }]],
  ),
};

export const SCRIPT_PROGRAMS = { ...CONTAINER, ...NEST, ...LIBRARIES };
