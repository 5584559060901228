// Each fix is applied to a program of its own. All are then compiled together and run on real Spring, under the probe.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { applyVariant, variantsOf } from '../support/fixes.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { builtBy, runTogether } from '../support/spring-batch.mjs';

/** A program imports what it names and no more, so a fix must bring its own imports. */
const IMPORTABLE = {
  'jakarta.annotation': 'PostConstruct Resource',
  'java.util': 'List Objects',
  lombok: 'Getter RequiredArgsConstructor',
  'org.springframework.beans.factory': 'ObjectProvider',
  'org.springframework.beans.factory.annotation': 'Autowired Lookup Qualifier',
  'org.springframework.context': 'ApplicationContext',
  'org.springframework.context.annotation': 'AnnotationConfigApplicationContext Bean Configuration Lazy Scope ScopedProxyMode',
  'org.springframework.context.support': 'ClassPathXmlApplicationContext SimpleThreadScope',
  'org.springframework.stereotype': 'Component',
};

function javaFile(code) {
  const imports = Object.entries(IMPORTABLE).flatMap(([from, names]) =>
    names.split(' ').flatMap((name) => (new RegExp(`(?<!class )\\b${name}\\b`).test(code) ? `import ${from}.${name};\n` : [])),
  );
  return `package PKG;\n\n${imports.join('')}\n${code}\n`;
}

const BEANS = 'http://www.springframework.org/schema/beans';
const CONTEXT = 'http://www.springframework.org/schema/context';
const beans = (content) => `<beans xmlns="${BEANS}" xmlns:p="http://www.springframework.org/schema/p" xmlns:context="${CONTEXT}"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="${BEANS} ${BEANS}/spring-beans.xsd ${CONTEXT} ${CONTEXT}/spring-context.xsd">
  ${content}
</beans>`;

const BODY = 'class Payment { int sum; int add(int n) { return sum += n; } int total() { return sum; } }';
const PAYMENT = `@Component @Scope("prototype") ${BODY}`;
const PROXIED = PAYMENT.replace('"prototype"', 'value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS');
const ONCE = 'int pay() { return payment.add(5); }';
const TWICE = 'int pay() { for (int n : List.of(2, 3)) { this.payment.add(n); } return payment.total(); }';
/** It fails where a payment is shared, and where one is lost between two calls. */
const PAY = 'if (c.getBean(Till.class).pay() != 5) throw new IllegalStateException("wrong total");';
const THRICE = PAY.repeat(3);
const PER_CALL = { Payment: 3, Till: 1 };

const PROVIDER = ['Inject an ObjectProvider: one Payment per use (predicted 1 → 3)', PER_CALL];
const LOOKUP = ['Use a lookup method: one Payment per use (predicted 1 → 3)', PER_CALL];
const PROXY = ['Add a scoped proxy: one Payment per call on it (predicted 1 → 3)', PER_CALL];
const FACTORY = ['Inject an ObjectFactory: one Payment per use (predicted 1 → 3)', PER_CALL];
const ASK = ['Ask where it is used: one Payment per use (predicted 1 → 3)', PER_CALL];

const program = (rule, classes, fixes, main = '', xml = undefined) => ({ rule, classes, fixes, main, xml });
const captive = (till, fixes, others = PAYMENT) => program('captive-dependency', `${others}\n${till}`, fixes, THRICE);
const inXml = (definition, till, fixes) =>
  program(
    'captive-dependency',
    `${BODY} ${till}`,
    fixes,
    THRICE,
    `<bean id="payment" class="PKG.Payment" scope="prototype"/>\n  ${definition}`,
  );
const CONSTRUCTED = (method) => `class Till { private final Payment payment; Till(Payment p) { payment = p; } ${method} }`;
const SET = (method) =>
  `class Till { private Payment payment; public void setPayment(Payment payment) { this.payment = payment; } ${method} }`;
const TWO_PAYMENTS = `${BODY} @Configuration class Wiring { @Bean @Scope("prototype") Payment payment() { return new Payment(); } @Bean @Scope("prototype") Payment other() { return new Payment(); } }`;

const PROGRAMS = {
  field: captive(`@Component class Till { @Autowired private Payment payment; ${ONCE} }`, [PROVIDER, LOOKUP, PROXY]),
  usedTwice: captive(`@Component ${CONSTRUCTED(TWICE)}`, [PROVIDER, LOOKUP]),
  checkedParameter: captive(
    `@Component class Till { private final Payment payment; final ApplicationContext all;
     Till(ApplicationContext all, Payment payment) { this.all = all; this.payment = Objects.requireNonNull(payment); } ${ONCE} }`,
    [PROVIDER, LOOKUP, PROXY],
  ),
  setter: captive(`@Component ${SET(TWICE).replace('public', '@Autowired public')}`, [PROVIDER, LOOKUP]),
  lombokConstructor: captive(`@Component @RequiredArgsConstructor class Till { private final Payment payment; ${TWICE} }`, [
    PROVIDER,
    LOOKUP,
  ]),
  recordComponent: captive(
    '@Component record Till(Payment payment) { int pay() { payment().add(5); return payment.total(); } }',
    [PROVIDER],
  ),
  beanParameter: captive(
    `${CONSTRUCTED(ONCE)} @Configuration class Wiring { @Bean Till till(Payment given) { return new Till(given); } }`,
    [PROVIDER, PROXY],
  ),
  beanSetter: captive(
    `${SET(TWICE)} @Configuration class Wiring { @Bean Till till(Payment payment) { Till till = new Till(); till.setPayment(payment); return till; } }`,
    [PROVIDER],
  ),
  chosenByName: captive(
    `@Component class Till { @Autowired private Payment payment; ${ONCE} }`,
    [PROVIDER, LOOKUP, PROXY],
    TWO_PAYMENTS,
  ),
  resource: captive(
    `@Component class Till { @Resource(name = "other") private Payment payment; ${TWICE} }`,
    [PROVIDER, LOOKUP],
    TWO_PAYMENTS,
  ),
  shadowed: captive(
    `@Component class Till { @Autowired private Payment payment;
     int pay() { int payment = 5; Runnable adding = () -> this.payment.add(payment); adding.run(); return this.payment.total(); } }`,
    [PROVIDER, LOOKUP],
  ),
  ownLookupClass: captive(`class Lookup {} @Component ${CONSTRUCTED(TWICE)}`, [PROVIDER, LOOKUP]),
  unused: captive(`@Component ${CONSTRUCTED('int pay() { return 5; }')}`, [['Remove payment, which nothing uses', { Till: 1 }]]),
  builtByHand: captive(`@Component ${CONSTRUCTED(ONCE)} class Spare { static Till of(Payment p) { return new Till(p); } }`, [
    PROXY,
  ]),
  sharedByMethods: captive(
    `@Component ${CONSTRUCTED('int pay() { fill(); return payment.total(); } void fill() { payment.add(5); }')}`,
    [],
  ),
  setUpOnce: captive(
    `@Component ${CONSTRUCTED('@PostConstruct void open() { payment.add(5); } int pay() { return payment.total(); }')}`,
    [],
  ),
  lombokGetter: captive(
    `@Component @Getter class Till { @Autowired private Payment payment; ${TWICE} } class Audit { Payment of(Till till) { return till.getPayment(); } }`,
    [],
  ),
  xmlProperty: inXml('<bean id="till" class="PKG.Till"><property name="payment" ref="payment"/></bean>', SET(ONCE), [
    FACTORY,
    LOOKUP,
    PROXY,
  ]),
  xmlArgument: inXml(
    '<bean id="till" class="PKG.Till"><constructor-arg><ref bean="payment"/></constructor-arg></bean>',
    CONSTRUCTED(TWICE),
    [FACTORY, LOOKUP],
  ),
  xmlShorthand: inXml('<bean id="till" class="PKG.Till" p:payment-ref="payment"/>', SET(TWICE), [FACTORY, LOOKUP]),
  storedParameter: captive(
    `@Component class Till { private final Payment payment; Till(ObjectProvider<Payment> payments) { payment = payments.getObject(); } ${TWICE} }`,
    [ASK],
  ),
  storedInHook: captive(
    `@Component class Till { @Autowired ObjectProvider<Payment> payments; private Payment payment; @PostConstruct void open() { payment = payments.getObject(); } ${TWICE} }`,
    [ASK],
  ),
  storedOnFirstUse: captive(
    `@Component class Till { @Autowired ApplicationContext all; private Payment payment;
     int pay() { if (payment == null) { payment = all.getBean(Payment.class); } payment.add(5); return payment.total(); } }`,
    [ASK],
  ),
  lostState: program(
    'proxy-state-lost',
    `${PROXIED} @Component ${CONSTRUCTED(TWICE)}`,
    [[expect.stringMatching(/^Inject an ObjectProvider in place of the proxy/), PER_CALL]],
    THRICE,
  ),
  finalMethod: program(
    'proxy-bypass',
    `${PROXIED.replace('int add', 'final int add')} @Component ${CONSTRUCTED(ONCE)}`,
    [['Remove final from add(), so that the proxy passes it on', PER_CALL]],
    THRICE,
  ),
  finalClass: program(
    'cannot-subclass',
    `${PROXIED.replace('class', 'final class')} @Component ${CONSTRUCTED(ONCE)}`,
    [['Remove final from Payment', PER_CALL]],
    THRICE,
  ),
  privateLookup: program(
    'lookup-ignored',
    `${PAYMENT} @Component class Till { @Lookup private Payment next() { return null; } int pay() { return next().add(5); } }`,
    [['Let Spring override next()', PER_CALL]],
    THRICE,
  ),
  requestAtStartup: program(
    'scope-not-active',
    `${PAYMENT.replace('prototype', 'request')} @Component ${CONSTRUCTED(TWICE)}`,
    ['Inject an ObjectProvider', 'Use a lookup method', 'Add a scoped proxy'].map((way) => [
      expect.stringContaining(`${way}: one Payment per request`),
      PER_CALL,
    ]),
    `c.getBeanFactory().registerScope("request", new SimpleThreadScope()); ${PAY}`.repeat(3),
  ),
  lazyBean: program('lazy-defeated', `@Component @Lazy ${BODY} @Component ${CONSTRUCTED(ONCE)}`, [
    ['Inject Payment into Till with @Lazy: built at first use', { Till: 1 }],
  ]),
  lazyInTwo: program(
    'lazy-defeated',
    `@Component @Lazy ${BODY} @Component ${CONSTRUCTED(ONCE)} @Component class Shop { @Autowired Payment payment; }`,
    [[expect.stringContaining('with @Lazy'), { Shop: 1, Till: 1 }]],
  ),
  cycle: program('circular-dependency', '@Component class A { A(B b) {} } @Component class B { B(A a) {} }', [
    [expect.stringMatching(/^Inject . into . with @Lazy/), { A: 1, B: 1 }],
    [expect.stringMatching(/^Inject . into . with @Lazy/), { A: 1, B: 1 }],
  ]),
  twoMatches: program(
    'ambiguous-dependency',
    'interface Card {} @Component @Lazy class Credit implements Card {} @Component @Lazy class Debit implements Card {} @Component @Lazy record Till(Card card) {}',
    [
      ['Ask for credit with @Qualifier', { Credit: 1, Till: 1 }],
      ['Ask for debit with @Qualifier', { Debit: 1, Till: 1 }],
      ['Make credit the primary bean', { Credit: 1, Till: 1 }],
      ['Make debit the primary bean', { Debit: 1, Till: 1 }],
    ],
    'c.getBean(Till.class);',
  ),
  declaredTwice: program(
    'duplicate-singleton',
    `@Component ${BODY} @Configuration class Wiring { @Bean Payment spare() { return new Payment(); } }`,
    [
      ['Drop the definition of spare in App.java, and keep payment (predicted 2 → 1)', { Payment: 1 }],
      ['Stop scanning Payment, and keep spare (predicted 2 → 1)', { Payment: 1 }],
    ],
  ),
  xmlTwice: program(
    'duplicate-singleton',
    `@Component ${BODY}`,
    [
      ['Drop the definition of spare in xmltwice.xml, and keep payment', { Payment: 1 }],
      ['Stop scanning Payment, and keep spare', { Payment: 1 }],
    ].map(([title, counts]) => [expect.stringMatching(title.replace('.xml', '\\d.xml')), counts]),
    'c.getBean("spare");',
    '<context:component-scan base-package="PKG"/> <bean id="spare" class="PKG.Payment"/>',
  ),
  xmlTwoMatches: program(
    'ambiguous-dependency',
    `${BODY} class Till { @Autowired Payment card; }`,
    ['Ask for a with @Qualifier', 'Ask for b with @Qualifier', 'Make a the primary bean', 'Make b the primary bean'].map(
      (title) => [title, { Payment: 1, Till: 1 }],
    ),
    'c.getBean(Till.class);',
    '<context:annotation-config/> <bean id="a" class="PKG.Payment" scope="prototype"/> <bean id="b" class="PKG.Payment" scope="prototype"/> <bean id="till" class="PKG.Till" scope="prototype"/>',
  ),
  notRegistered: program('missing-dependency', `@Component ${CONSTRUCTED(ONCE)}`, [
    ['Make Payment a @Component', { Payment: 1, Till: 1 }],
  ]),
  liteCall: program(
    'unmanaged-instance',
    `${BODY} ${CONSTRUCTED(ONCE)} @Configuration(proxyBeanMethods = false) class Wiring { @Bean Payment payment() { return new Payment(); } @Bean Till till() { return new Till(payment()); } }`,
    [['Take payment as a parameter', { Payment: 1, Till: 1 }]],
    `${PAY} if (c.getBean(Payment.class).total() != 5) throw new IllegalStateException("another payment");`,
  ),
};
PROGRAMS.notRegistered.files = { 'Payment.java': BODY };

const ALL = variantsOf(PROGRAMS);
const folder = scratchFolder();
const offered = new Map();
let run;

beforeAll(async () => {
  for (const variant of ALL) {
    const { name, classes, main, xml, files } = variant;
    const start = xml ? 'new ClassPathXmlApplicationContext("PKG.xml")' : 'new AnnotationConfigApplicationContext("PKG")';
    const app = `public class App { public static void main(String[] args) { var c = ${start}; ${main} c.close(); } }`;
    for (const [file, code] of Object.entries({ 'App.java': `${app}\n${classes}`, ...files }))
      writeFiles(folder, { [`${name}/src/main/java/${name}/${file}`]: javaFile(code).replaceAll('PKG', name) });
    if (xml) writeFiles(folder, { [`${name}/src/main/resources/${name}.xml`]: beans(xml).replaceAll('PKG', name) });
    offered.set(name, await applyVariant(join(folder, name), variant));
  }
  run = await runTogether(
    folder,
    ALL.filter(({ fix }) => fix),
  );
}, 400_000);

test.each(ALL)(
  '$title, fix $number: it is offered, compiles and gives the counts that it should',
  ({ name, fixes, counts = {} }) => {
    expect(offered.get(name)).toEqual(fixes.map(([title]) => title));
    expect(new RegExp(`^failed ${name}: .*`, 'm').exec(run.output)?.[0]).toBeUndefined();
    expect({ ...builtBy(run, name), Wiring: undefined }).toEqual(counts);
  },
);
