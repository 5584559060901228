// What fixes look like, and trials. test/runs/fixes-*.test.mjs compile and run them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyFix, fixesIn, openSession } from '../support/fixes.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';
import { BOOT, java } from '../support/spring-project.mjs';

async function fixed(files, rule, title) {
  const folder = writeFiles(scratchFolder(), files);
  applyFix(
    folder,
    (await fixesIn(folder, rule)).find((fix) => fix.title.startsWith(title)),
  );
  return (file) => readFileSync(join(folder, file), 'utf8');
}

const titlesIn = async (files, rule) =>
  (await fixesIn(writeFiles(scratchFolder(), files), rule)).map(({ title }) => title.replace(/:.*/, ''));
const windows = (text) => `\uFEFF${text.replaceAll('  ', '\t').replaceAll('\n', '\r\n')}`;

const TILL = 'src/main/java/shop/Till.java';
const APP = {
  'src/main/java/shop/App.java': java(
    `${BOOT} @Component @Scope("prototype") class Payment { int sum; void add(int n) { sum += n; } }`,
  ),
};
const KEEPING = `package shop;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Service;

@Service
class Till {
  /** What is charged. */
  @Autowired
  private Payment payment;

  void pay(int[] prices) {
    if (prices.length == 0) return;
    for (int price : prices) {
      payment.add(price);
    }
  }
}
`;

describe.each([
  ['spaces and LF', (text) => text],
  ['tabs, CRLF and a byte-order mark', windows],
])('with %s', (_, styled) => {
  test('a provider is asked once, before the loop', async () => {
    const read = await fixed({ ...APP, [TILL]: styled(KEEPING) }, 'captive-dependency', 'Inject');
    const expected = KEEPING.replace('import', 'import org.springframework.beans.factory.ObjectProvider;\nimport')
      .replace('Payment payment', 'ObjectProvider<Payment> paymentProvider')
      .replace('    for', '    Payment payment = paymentProvider.getObject();\n    for');
    expect(read(TILL)).toBe(styled(expected));
  });

  test('a lookup method leaves no field, comment or import behind', async () => {
    const read = await fixed({ ...APP, [TILL]: styled(KEEPING) }, 'captive-dependency', 'Use a lookup');
    expect(read(TILL)).toBe(
      styled(`package shop;

import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.stereotype.Service;

@Service
class Till {
  void pay(int[] prices) {
    if (prices.length == 0) return;
    Payment payment = createPayment();
    for (int price : prices) {
      payment.add(price);
    }
  }

  @Lookup
  protected Payment createPayment() {
    throw new UnsupportedOperationException("Spring overrides this lookup method");
  }
}
`),
    );
  });

  test('a scoped proxy in XML brings its namespace, in the quotes of the file', async () => {
    const schema = 'http://www.springframework.org/schema';
    const xml = (namespace, place, end) => `<beans xmlns='${schema}/beans'
  xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'${namespace}
  xsi:schemaLocation='
    ${schema}/beans ${schema}/beans/spring-beans.xsd${place}'>
  <bean id='cart' class='shop.Cart' scope='request'${end}
  <bean class='shop.Till'><constructor-arg ref='cart'/></bean>
</beans>
`;
    const code =
      'class Cart {} class Till { Cart cart; Till(Cart cart) { this.cart = cart; } static void main() { new ClassPathXmlApplicationContext("beans.xml"); } }';
    const read = await fixed(
      { [TILL]: java(code), 'src/main/resources/beans.xml': styled(xml('', '', '/>')) },
      'scope-not-active',
      'Add',
    );
    expect(read('src/main/resources/beans.xml')).toBe(
      styled(
        xml(
          `\n  xmlns:aop='${schema}/aop'`,
          `\n    ${schema}/aop ${schema}/aop/spring-aop.xsd`,
          '>\n    <aop:scoped-proxy/>\n  </bean>',
        ),
      ),
    );
  });

  test.each([
    ['../cache/cache.js', '../cache/cache.module.js'],
    ['@shop/cache/cache', '@shop/cache/cache.module'],
  ])('a module is imported the way that %s is', async (old, specifier) => {
    const head = 'import { Injectable, Module } from "@nestjs/common"\n';
    const orders = (imported, lists) => `${head}import ${imported}\n\n@Module({\n${lists}\n})\nexport class OrdersModule {}\n`;
    const read = await fixed(
      {
        'tsconfig.json': { compilerOptions: { paths: { '@shop/*': ['./src/*'] } } },
        'src/cache/cache.ts': `${head}@Injectable() export class Cache {}`,
        'src/cache/cache.module.ts': `${head}import { Cache } from "./cache"\n@Module({ providers: [Cache], exports: [Cache] }) export class CacheModule {}`,
        'src/orders/orders.module.ts': styled(orders(`{ Cache } from "${old}"`, '  providers: [\n    Cache,\n  ],')),
        'src/main.ts': `${IMPORTS}import { CacheModule } from './cache/cache.module'; import { OrdersModule } from './orders/orders.module';
          @Module({ imports: [CacheModule, OrdersModule] }) class AppModule {}${START}`,
      },
      'duplicate-singleton',
      'Import',
    );
    expect(read('src/orders/orders.module.ts')).toBe(
      styled(orders(`{ CacheModule } from "${specifier}"`, '  imports: [CacheModule],\n  providers: [\n  ],')),
    );
  });
});

describe('a fix that would break other code is not offered', () => {
  const BY_CONSTRUCTOR = 'private final Payment payment; Till(Payment payment) { this.payment = payment; }';
  const till = (members) => java(`@Component class Till { ${members} void pay() { payment.add(1); } }`);

  test.each([
    ['a test constructs the holder', BY_CONSTRUCTOR, 'Object till = new Till(null);', ['Add a scoped proxy']],
    ['a test extends it', BY_CONSTRUCTOR, 'class Fake extends Till { Fake() { super(null); } }', ['Add a scoped proxy']],
    ['a test refers to its constructor', BY_CONSTRUCTOR, 'Function<Payment, Till> make = Till::new;', ['Add a scoped proxy']],
    [
      'a test calls the setter',
      'private Payment payment; @Autowired void use(Payment p) { payment = p; }',
      'void set(Till t) { t.use(null); }',
      ['Add a scoped proxy'],
    ],
    ['a test fills the field', '@Autowired Payment payment;', 'void set(Till t) { t.payment = null; }', []],
    ['Mockito fills the field', '@Autowired private Payment payment;', '@InjectMocks Till till;', []],
    ['a method fills it anew', '@Autowired private Payment payment; void reset() { payment = null; }', '', []],
    [
      'the bean is handed on',
      `${BY_CONSTRUCTOR} Object get() { return List.of(payment); }`,
      '',
      ['Inject an ObjectProvider', 'Use a lookup method'],
    ],
    ['the holder is final', BY_CONSTRUCTOR, 'final', ['Inject an ObjectProvider', 'Add a scoped proxy']],
  ])('%s', async (_, members, other, titles) => {
    const files =
      other === 'final'
        ? { [TILL]: till(members).replace('class', 'final class') }
        : { [TILL]: till(members), 'src/test/java/shop/TillTest.java': java(`class TillTest { ${other} }`) };
    expect(await titlesIn({ ...APP, ...files }, 'captive-dependency')).toEqual(titles);
  });

  test.each([
    ['a constructor', 'class Job { constructor(private ref: ModuleRef) { this.ref.get(Sheet); } }'],
    ['a getter', 'class Job { constructor(private ref: ModuleRef) {} get sheet() { return this.ref.get(Sheet); } }'],
    [
      'a method of an interface',
      'class Job implements Task { constructor(private ref: ModuleRef) {} run() { return this.ref.get(Sheet); } }',
    ],
    [
      'a method that is passed on',
      'class Job { constructor(private ref: ModuleRef) {} run() { this.ref.get(Sheet); } all() { [1].forEach(this.run); } }',
    ],
  ])('%s cannot await', async (_, job) => {
    const code = `@Injectable({ scope: Scope.TRANSIENT }) class Sheet {} @Injectable() ${job} @Module({ providers: [Sheet, Job] }) class AppModule {}`;
    expect(await titlesIn({ 'main.ts': IMPORTS + code + START }, 'scoped-get')).toEqual([]);
  });
});

describe('the worker', () => {
  const opened = () => openSession(writeFiles(scratchFolder(), { ...APP, [TILL]: 'package shop;' }), { [TILL]: KEEPING });

  test('fixes unsaved text, and leaves it as it was', async () => {
    const { session, report } = await opened();
    expect(await session.fixes(report.findings[0])).toHaveLength(2);
    expect(session.project.file(TILL).text).toBe(KEEPING);
  });

  test('gives up fixes and trials that an edit has overtaken', async () => {
    const { session, report } = await opened();
    const asked = [session.fixes(report.findings[0]), session.trial(report.findings[0].bean, 'prototype')];
    await new Promise(setImmediate);
    expect((await session.analyze([], new Map(), null)).findings).toEqual([]);
    expect(await Promise.all(asked)).toEqual([null, null]);
    expect(await session.trial(report.findings[0].bean, 'prototype')).toBe(false);
  });
});

describe('a trial gives what the edit would', () => {
  const example = (name, ...files) =>
    Object.fromEntries(files.map((file) => [file, readFileSync(join(root, 'examples', name, file), 'utf8')]));
  const sources = (name, files) => example(name, ...files.split(' ').map((file) => `src/${file}`));
  const awilix = sources('awilix', 'checkout.js main.js receipt-printer.js session.js shop.js');
  const strict = {
    ...awilix,
    'src/shop.js': awilix['src/shop.js'].replace('createContainer()', 'createContainer({ strict: true })'),
  };
  const nest = `${IMPORTS}@Injectable(/**/) class Locale {} @Injectable() class Prices { constructor(locale: Locale) {} @Cron('* * * * *') refresh() {} }
    @Controller() class Shop { constructor(prices: Prices) {} @Get() list() {} } @Module({ controllers: [Shop], providers: [Locale, Prices] }) class AppModule {}${START}`;
  const spring =
    java(`${BOOT} @Component @Scope(value = "request", proxyMode = ScopedProxyMode.TARGET_CLASS) class Cart { int n; void add() { n++; } int size() { return n; } }
    @RestController class Shop { @Autowired Cart cart; @GetMapping int buy() { cart.add(); return cart.size(); } }`);

  test.each([
    ['Nest bubbles', { 'main.ts': nest }, 'Locale', 'request', ['/**/', '{ scope: Scope.REQUEST }'], ['lost-lifecycle'], []],
    ['Spring keeps the proxy', { [TILL]: spring }, 'Cart', 'prototype', ['"request"', '"prototype"'], ['proxy-state-lost'], []],
    [
      'Inversify',
      sources('inversify', 'audit-log.ts container.ts main.ts transfer.ts unit-of-work.ts'),
      'AuditLog',
      'prototype',
      ['inSingletonScope', 'inTransientScope'],
      [],
      ['captive-dependency'],
    ],
    [
      'tsyringe',
      sources('tsyringe', 'attempt-counter.ts code-login.ts container.ts main.ts password-login.ts'),
      'Limiter',
      'prototype',
      ['registerSingleton', 'register'],
      [],
      ['duplicate-singleton'],
    ],
    ['Awilix', awilix, 'receiptPrinter', 'container', ['.singleton()', '.scoped()'], [], ['captive-dependency']],
    [
      "Awilix's strict mode",
      strict,
      'checkout',
      'singleton',
      ['(Checkout).scoped()', '(Checkout).singleton()'],
      ['captive-dependency'],
      [],
    ],
    [
      'the container',
      sources('container', 'cart.js checkout.js main.js payment.js visit.js'),
      'payment',
      'request',
      ["scope: 'prototype' ", "scope: 'request' "],
      ['scope-not-active'],
      ['captive-dependency'],
    ],
  ])('%s', async (_, files, name, scope, edit, gained, lost) => {
    const { session, report } = await openSession(writeFiles(scratchFolder(), files));
    const real = JSON.stringify(report);
    const { whatIf, report: tried } = await session.trial(
      report.beans.find((bean) => bean.name === name || bean.className === name).id,
      scope,
    );
    const rules = (findings) => findings.filter(({ severity }) => severity !== 'info').map(({ rule }) => rule);
    expect([rules(whatIf.gained), rules(whatIf.lost), whatIf.changed[0].to]).toEqual([gained, lost, scope]);
    expect(JSON.stringify(await session.analyze([], new Map(), null))).toBe(real);

    const texts = new Map(Object.entries(files).map(([file, text]) => [file, text.replace(...edit)]));
    const outline = ({ beans, findings, prediction }) => [
      beans.map(({ id, effectiveScope }) => [id, effectiveScope]),
      findings.map(({ severity, message }) => [severity, message]),
      prediction.instances,
    ];
    expect(outline(tried)).toEqual(outline(await session.analyze([], texts, { requests: 3, sessions: 2 })));
  });
});
