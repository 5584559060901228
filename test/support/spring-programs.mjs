// Small programs that real Spring runs. Each is `main`'s body and some classes; `warns` lists the warnings and errors that it should get.
import fc from 'fast-check';
import { beansXml } from './spring-project.mjs';

const SCAN = 'var c = new AnnotationConfigApplicationContext("PKG");';
const BOOT =
  'var c = new org.springframework.boot.builder.SpringApplicationBuilder(App.class).web(WebApplicationType.NONE).run();';
const XML = 'var c = new ClassPathXmlApplicationContext("PKG.xml");';
const P = '@Component @Scope("prototype")';

const scanned = (classes, main = '', warns = []) => ({ classes, main: SCAN + main, warns });
const boot = (classes, main = '', warns = []) => ({ classes, main: BOOT + main, warns, marks: '@SpringBootApplication' });
const xml = (beans, classes, main = '', warns = [], attributes = '') => ({
  classes,
  main: XML + main,
  warns,
  xml: beansXml(beans, attributes),
});

export const PROGRAMS = {
  providersInXml: xml(
    `<bean id="a" class="PKG.A" scope="prototype"/>
    <bean id="as" class="org.springframework.beans.factory.config.ObjectFactoryCreatingFactoryBean">
      <property name="targetBeanName"><idref bean="a"/></property>
    </bean>
    <bean id="h" class="PKG.H"><constructor-arg ref="as"/></bean>`,
    'class A {} class H { final ObjectFactory<A> as; H(ObjectFactory<A> as) { this.as = as; } void go() { as.getObject(); } }',
    'c.getBean(H.class).go(); c.getBean(H.class).go();',
  ),
  fallback: scanned(`interface I {} ${P} @Fallback class A implements I {} ${P} class B implements I {}`, 'c.getBean(I.class);'),
  priority: scanned(
    `interface I {} ${P} @Priority(1) class A implements I {} ${P} @Priority(2) class B implements I {} ${P} record H(I i) {}`,
    'c.getBean(H.class);',
  ),
  twoPrimaries: scanned(
    'interface I {} @Component @Primary class A implements I {} @Component @Primary class B implements I {} @Component record H(I a) {}',
    '',
    ['error ambiguous-dependency H'],
  ),
  ownQualifier: scanned(
    `@Qualifier @Retention(RetentionPolicy.RUNTIME) @interface Kind { Size value(); } enum Size { BIG, SMALL } interface I {}
     ${P} @Kind(Size.BIG) class A implements I {} ${P} @Kind(Size.SMALL) class B implements I {} ${P} class H { @Autowired @Kind(Size.SMALL) I i; }`,
    'c.getBean(H.class);',
  ),
  wrongQualifier: scanned('@Component class A {} @Component class H { @Autowired @Qualifier("b") A a; }', '', [
    'error missing-dependency H',
  ]),
  resourceByName: scanned(
    `interface I {} ${P} class A implements I {} ${P} @Primary class B implements I {} ${P} class H { @Resource I a; @Resource I other; @Resource(name = "a") void setThird(I i) {} }`,
    'c.getBean(H.class);',
  ),
  aliasFor: scanned(
    `@Retention(RetentionPolicy.RUNTIME) @Component @Scope @interface Part { @AliasFor(annotation = Scope.class, attribute = "scopeName") String life() default Names.FRESH; @AliasFor(annotation = Component.class) String value() default ""; }
     interface Names { String FRESH = "proto" + "type"; } @Part("first") class A {} @Part(life = "singleton") class B {}`,
    'c.getBean("first"); c.getBean("first"); c.getBean(B.class);',
  ),
  inheritedGenerics: scanned(
    `interface Store<T> {} ${P} class Words implements Store<String> {} ${P} class Numbers implements Store<Integer> {}
     abstract class Base<T> { @Autowired Store<T> store; } ${P} class H extends Base<Integer> {}`,
    'c.getBean(H.class);',
  ),
  severalConstructors: scanned(
    `${P} class A {} ${P} class B {} ${P} class H { H() {} H(A a) {} } ${P} class G { G(A a) {} @Autowired G(A a, B b) {} }`,
    'c.getBean(H.class); c.getBean(G.class);',
  ),
  lombokKinds: scanned(
    `${P} class A {} ${P} @AllArgsConstructor class H { A a; static A none; } ${P} @Data class D { final A a; A later; } ${P} @RequiredArgsConstructor class N { @NonNull A a; final A own = null; }`,
    'c.getBean(H.class); c.getBean(D.class); c.getBean(N.class);',
  ),
  lombokLosesValue: scanned('@Component @RequiredArgsConstructor class H { @Value("${x:y}") final String name; }', '', [
    'error missing-dependency H',
  ]),
  argumentsForPrototype: scanned(
    `class Order {} ${P} class Job { Job(Order order, String name) {} } @Component record H(ObjectProvider<Job> jobs) { void go() { jobs.getObject(new Order(), "a"); } }`,
    'c.getBean(H.class).go();',
  ),
  helperReturnsBean: scanned(
    `${P} class A { @Autowired ObjectProvider<B> bs; void run() { bs.getObject(); } } ${P} class B {}
     @Component class H { @Autowired ObjectProvider<A> as; private A next() { return as.getObject(); } void go() { next().run(); use(next()); } private void use(A a) { a.run(); } }`,
    'c.getBean(H.class).go();',
  ),
  storedOnFirstUse: scanned(
    `${P} class A {} @Component class H { @Autowired BeanFactory f; A a; A get() { if (a == null) a = f.getBean(A.class); return a; } }`,
    'c.getBean(H.class).get(); c.getBean(H.class).get();',
    ['warning captive-dependency H'],
  ),
  refilledField: scanned(
    `${P} class A {} @Component class H { @Autowired ObjectFactory<A> f; A a; void go() { a = f.getObject(); } }`,
    'c.getBean(H.class).go(); c.getBean(H.class).go();',
  ),
  builderUsedUp: scanned(
    `${P} class Maker { String make() { return ""; } } @Component class H { final String s; H(Maker m) { s = m.make(); } }`,
  ),
  perInjectionPoint: scanned(
    'class Log {} @Configuration class C { @Bean @Scope("prototype") Log log(InjectionPoint at) { return new Log(); } } @Component record H(Log log) {}',
  ),
  prototypeByBeanCall: scanned(
    'class A {} record H(A a) {} @Configuration class C { @Bean @Scope("prototype") A a() { return new A(); } @Bean H h() { return new H(a()); } }',
    '',
    ['warning captive-dependency H'],
  ),
  providerThroughBeanMethod: scanned(
    `${P} class A {} class H { private final ObjectProvider<A> p; H(ObjectProvider<A> q) { p = q; } void go() { p.getObject(); } } @Configuration class C { @Bean H h(ObjectProvider<A> as) { return new H(as); } }`,
    'c.getBean(H.class).go();',
  ),
  listOfProxies: scanned(
    `interface I { void run(); } @Component @Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES) class A implements I { public void run() {} } @Component class B implements I { public void run() {} }
     @Component record H(List<I> all) { void go() { for (I i : all) i.run(); all.forEach(I::run); all.stream().forEach(i -> i.run()); } }`,
    'c.getBean(H.class).go();',
  ),
  interfaceProxyByClass: scanned(
    'interface I {} @Component @Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES) class A implements I {} @Component record H(A a) {}',
    '',
    ['error missing-dependency H'],
  ),
  finalWithLookup: scanned(`${P} class A {} @Component final class H { @Lookup A a() { return null; } }`, '', [
    'error cannot-subclass H',
  ]),
  recordWithProxy: scanned('@Component @Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS) record A() {}', '', [
    'error cannot-subclass A',
  ]),
  finalConfiguration: scanned('class A {} @Configuration final class C { @Bean A a() { return new A(); } }', '', [
    'error cannot-subclass C',
  ]),
  lazyOnFinal: scanned('@Component final class A {} @Component class H { H(@Lazy A a) {} }', '', ['error cannot-subclass A']),
  prototypeCycle: scanned(`${P} class A { @Autowired B b; } ${P} class B { @Autowired A a; }`, 'c.getBean(A.class);', [
    'error circular-dependency A',
  ]),
  beanMethodCycle: scanned(
    'class A {} class B {} @Configuration class C { @Bean A a(B b) { return new A(); } @Bean B b(A a) { return new B(); } }',
    '',
    ['error circular-dependency A'],
  ),
  sameNameReplaces: scanned(
    '@Component class Seats { int n; void take() { n++; } } @Configuration class C { @Bean Seats seats() { return new Seats(); } }',
  ),
  twoOnPurpose: scanned(
    'class Q { int n; void add() { n++; } } @Configuration class C { @Bean Q in() { return new Q(); } @Bean Q out() { return new Q(); } }',
  ),
  staticBeanCall: scanned(
    'class A {} record H(A a) {} @Configuration class C { @Bean static A a() { return new A(); } @Bean H h() { return new H(a()); } }',
    '',
    ['warning unmanaged-instance C'],
  ),
  dependsOn: scanned('@Component @Lazy class A {} @Component @DependsOn("a") class H {}'),
  factoryBean: scanned(
    'class A {} @Component class F implements FactoryBean<A> { public A getObject() { return new A(); } public Class<?> getObjectType() { return A.class; } } @Component record H(A a) {}',
  ),
  importsAndFilters: {
    classes: `@Configuration @Import(Plain.class) @ComponentScan(excludeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Out.class), includeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = ".*Extra"))
      class C { @Configuration static class Inner { @Bean In in() { return new In(); } } } class Plain {} class In {} class OneExtra {} @Component class Out {}`,
    main: 'var c = new AnnotationConfigApplicationContext(); c.register(C.class); c.refresh();',
    warns: [],
  },
  excludedAndNeeded: {
    classes: `@Configuration @ComponentScan(excludeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Out.class)) class C {} @Component class Out {} @Component record H(Out out) {}`,
    main: 'var c = new AnnotationConfigApplicationContext(C.class);',
    warns: ['error missing-dependency H'],
  },
  profileInCode: {
    classes:
      'interface I {} @Component @Profile("a & !b") class A implements I {} @Component @Profile({"b", "default"}) class B implements I {} @Component record H(I i) {}',
    main: 'var c = new AnnotationConfigApplicationContext(); c.getEnvironment().setActiveProfiles("a"); c.scan("PKG"); c.refresh();',
    warns: [],
  },
  scannedByParentAndChild: {
    classes:
      '@Component class Seats { int n; void take() { n++; } } @Configuration @Import(Seats.class) class Top {} @Configuration @Import(Seats.class) class Low {}',
    main: 'var top = new AnnotationConfigApplicationContext(Top.class); var c = new AnnotationConfigApplicationContext(); c.setParent(top); c.register(Low.class); c.refresh();',
    warns: ['warning duplicate-singleton Seats'],
  },
  loadedTwice: {
    classes: 'class A {} @Configuration class C { @Bean A a() { return new A(); } }',
    main: 'var b = new AnnotationConfigApplicationContext(C.class); var c = new AnnotationConfigApplicationContext(C.class);',
    warns: ['warning duplicate-context C'],
  },
  targetSourceInJava: scanned(
    `class A { public void run() {} @PreDestroy void end() {} } @Component record H(A a) { void go() { a.run(); a.run(); } } @Configuration class C {
      @Bean(autowireCandidate = false) @Scope("prototype") A target() { return new A(); }
      @Bean org.springframework.aop.target.PrototypeTargetSource fresh() { var s = new org.springframework.aop.target.PrototypeTargetSource(); s.setTargetBeanName("target"); return s; }
      @Bean org.springframework.aop.framework.ProxyFactoryBean a() { var p = new org.springframework.aop.framework.ProxyFactoryBean(); p.setTargetSource(fresh()); return p; } }`,
    'c.getBean(H.class).go();',
  ),
  runnerAsLambda: boot(
    `${P} class A {} @Configuration class C { @Bean CommandLineRunner all(ObjectProvider<A> as) { return args -> as.getObject(); } }`,
  ),
  lookupStored: scanned(
    `${P} class A {} @Component abstract class H { A a; @Lookup abstract A next(); @PostConstruct void go() { this.a = next(); } }`,
    '',
    ['warning captive-dependency H'],
  ),
  storedByBeanMethod: scanned(
    `${P} class A {} record H(A a) {} @Configuration class C { @Bean H h(ObjectProvider<A> as) { return new H(as.getObject()); } }`,
    '',
    ['warning captive-dependency H'],
  ),
  listOfPrototypes: scanned(
    `${P} class A {} @Component class H { final List<A> all; H(List<A> given) { all = List.copyOf(given); } }`,
    '',
    ['warning captive-dependency H'],
  ),
  passedToSuper: scanned(
    `${P} class A {} abstract class Base { private final A a; Base(A a) { this.a = a; } } @Component class H extends Base { H(A a) { super(a); } }`,
    '',
    ['warning captive-dependency H'],
  ),
  newWithSetter: scanned(
    `@Component class A {} @Component class B { A a; @Autowired void setA(A a) { this.a = a; } } @Component class H { final B b = new B(); }`,
    '',
    ['warning unmanaged-instance H'],
  ),
  instancesFromElsewhere: scanned(
    `@Component class A {}
    class Eager { static final Eager ONE = new Eager(); @Autowired A a; static Eager getInstance() { return ONE; } }
    class Late { static Late one; @Autowired A a; static void prepare() { var made = new Late(); one = made; } }
    class Made { @Autowired A a; } @Component class Maker { Made make() { return new Made(); } }
    @Configuration class C {
      @Bean Eager eager() { return Eager.getInstance(); }
      @Bean Late late() { Late.prepare(); return Late.one; }
      @Bean Made made(Maker maker) { return maker.make(); }
    }
    @Component class H { int size() { var own = new Made(); return own.a.hashCode(); } }`,
    'List.of(Eager.ONE.a, Late.one.a, c.getBean(Made.class).a);',
    ['warning unmanaged-instance H'],
  ),
  instanceFromElsewhereInXml: xml(
    '<context:annotation-config/><bean class="PKG.A"/><bean class="PKG.B" factory-method="getInstance"/>',
    'class A {} class B { static final B ONE = new B(); @Autowired A a; static B getInstance() { return ONE; } }',
    'List.of(B.ONE.a);',
  ),
  beanCallWithArguments: scanned(
    `class A {} class Note {} class Sync {}
    @Configuration class C {
      @Bean A a() { var made = new A(); sync(made, new Note()); return made; }
      @Bean @Scope("prototype") Sync sync(A a, Note note) { return new Sync(); }
    }`,
  ),
  usedByHelper: scanned(
    `${P} class A { int size() { return 1; } } record Uses(int size) {} record Keeps(A a) {}
    @Configuration class C {
      @Bean Uses uses(A a) { return measured(a); } private Uses measured(A a) { return new Uses(a.size()); }
      @Bean Keeps keeps(A a) { return wrapped(a); } private Keeps wrapped(A a) { return new Keeps(a); }
    }
    @Component class Own { int size; Own(A a) { measure(a); } private void measure(A a) { size = a.size(); } }
    @Component class Many { Object[] all; Many(A a) { take("", a); } private void take(Object... given) { all = given; } }`,
    '',
    ['warning captive-dependency Keeps', 'warning captive-dependency Many'],
  ),
  captured: scanned(
    `${P} class A { void go() {} }
    @Component class ByLambda { Runnable r; ByLambda(A a) { set(a); } void set(A a) { r = () -> a.go(); } }
    @Component class ByReference { List<Runnable> all = new ArrayList<>(); ByReference(A a) { all.add(a::go); } }
    @Component class ByClass { Runnable r; ByClass(A a) { r = new Runnable() { public void run() { a.go(); } }; } }
    @Component class Beside { Runnable r; Beside(A a) { a.go(); r = () -> {}; } }`,
    '',
    ['warning captive-dependency ByClass', 'warning captive-dependency ByLambda', 'warning captive-dependency ByReference'],
  ),
  destroyedByMain: scanned(`${P} class A { @PreDestroy void close() {} }`, 'c.getBeanFactory().destroyBean(c.getBean(A.class));'),
  fillsItself: scanned(
    `@Component class A {} @Component class B { @Autowired A a; A a() { if (a == null) a = new A(); return a; } }
    @Component class H { final B b = new B(); }`,
  ),
  classAsAnchor: {
    ...xml('<bean class="PKG.A"/>', 'class A {}'),
    main: 'var c = new GenericXmlApplicationContext(App.class, "/PKG.xml");',
  },
  onMissingBean: boot(
    'interface I {} class A implements I {} @Component class B implements I {} class Z {} @Configuration class C { @Bean @ConditionalOnMissingBean I a() { return new A(); } @Bean @ConditionalOnProperty(name = "z.on") Z z() { return new Z(); } } @Component record H(I i) {}',
  ),
  selfInBoot: boot('@Component class H { @Autowired H self; }', '', ['error circular-dependency H']),
  boundProperties: boot(
    '@ConfigurationProperties("x") record Props(String name) {} @Configuration @EnableConfigurationProperties(Props.class) class C {} @Component record H(Props p) {}',
  ),
  runner: boot(
    `${P} class A {} @Component record R(ObjectProvider<A> as) implements CommandLineRunner { public void run(String... a) { as.getObject(); } }`,
  ),
  xmlParents: xml(
    `<bean id="base" abstract="true" scope="prototype" class="PKG.H"><property name="a" ref="nick"/></bean> <bean id="h" parent="base"><property name="b"><bean class="PKG.B"/></property></bean>
     <bean name="a, other" class="PKG.A" scope="prototype"/> <alias name="other" alias="nick"/>`,
    'class A {} class B {} class H { public void setA(A a) {} public void setB(B b) {} }',
    'c.getBean("h"); c.getBean("h");',
  ),
  xmlShortForms: xml(
    '<bean id="a" class="PKG.A" scope="prototype"><aop:scoped-proxy/></bean> <bean id="h" class="PKG.H" c:_0-ref="a" c:name="x" p:second-a-ref="a"/>',
    'class A { public void run() {} } class H { A one, two; public H(A a, String name) { one = a; } public void setSecondA(A a) { two = a; } void go() { one.run(); two.run(); } }',
    'c.getBean(H.class).go();',
  ),
  xmlAutowiring: xml(
    '<bean id="a" class="PKG.A" scope="prototype"/> <bean id="n" class="PKG.N" scope="prototype"/> <bean id="t" class="PKG.T" autowire="byType" scope="prototype"/> <bean id="k" class="PKG.K" autowire="constructor" scope="prototype"/>',
    'class A {} class N { public void setA(A a) {} public void setOther(A a) {} } class T { public void setAny(A a) {} public void setName(String s) {} } class K { public K(A a) {} }',
    'c.getBean("n"); c.getBean("t"); c.getBean("k");',
    [],
    'default-autowire="byName"',
  ),
  xmlIgnoresAnnotations: xml('<bean id="h" class="PKG.H"/>', 'class A {} class H { @Autowired A a; }'),
  xmlWrongRef: xml('<bean id="h" class="PKG.H"><constructor-arg ref="typo"/></bean>', 'record H(Object o) {}', '', [
    'error missing-dependency H',
  ]),
  xmlFactories: xml(
    '<bean id="a" factory-bean="f" factory-method="make" scope="prototype"/> <bean id="f" class="PKG.F"/> <util:list id="all"><ref bean="a"/></util:list> <bean id="h" class="PKG.H" scope="prototype"><constructor-arg ref="all"/></bean>',
    'class A {} class F { public A make() { return new A(); } } record H(List<A> all) {}',
    'c.getBean("a"); c.getBean("h");',
    ['warning captive-dependency all'],
  ),
  xmlAndScan: xml(
    '<context:component-scan base-package="PKG"/> <bean id="more" class="PKG.Seats"/>',
    '@Component class Seats { int n; void take() { n++; } }',
    '',
    ['warning duplicate-singleton Seats'],
  ),
};

const SCOPES = ['', '', '@Lazy', '@Scope("prototype")', '@Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)'];
const WAYS = [
  (type, name) => ({ field: `@Autowired ${type} ${name};`, use: `${name}.run();` }),
  (type, name) => ({ field: `@Autowired @Lazy ${type} ${name};`, use: `${name}.run();` }),
  (type, name) => ({ field: `final ${type} ${name};`, use: `this.${name}.run();` }),
  (type, name) => ({
    field: `${type} ${name}; @Autowired void set${name}(${type} it) { ${name} = it; }`,
    use: `${name}.run(); ${name}.run();`,
  }),
  (type, name) => ({
    field: `final ObjectProvider<${type}> ${name};`,
    use: `var ${name}1 = ${name}.getObject(); ${name}1.run();`,
  }),
  (type, name) => ({ field: `@Lookup ${type} ${name}() { return null; }`, use: `${name}().run();` }),
  (type, name) => ({ field: `@Autowired ApplicationContext ${name};`, use: `${name}.getBean(${type}.class).run();` }),
  (type, name) => ({ field: `@Autowired Optional<${type}> ${name};`, use: `${name}.get().run();` }),
];

/** Each bean needs only earlier ones, in any of Spring's ways. */
export function randomPrograms(count, seed) {
  const bean = fc.record({
    scope: fc.constantFrom(...SCOPES),
    needs: fc.array(fc.tuple(fc.nat(), fc.constantFrom(...WAYS)), { maxLength: 2 }),
  });
  return fc.sample(fc.array(bean, { minLength: 3, maxLength: 6 }), { numRuns: count, seed }).map((beans) => {
    const classes = beans.map(({ scope, needs }, index) => {
      const parts = index === 0 ? [] : needs.map(([pick, way], at) => way(`B${pick % index}`, `d${at}`));
      return `@Component ${scope} @RequiredArgsConstructor class B${index} { ${parts.map(({ field }) => field).join(' ')} public void run() { ${parts.map(({ use }) => use).join(' ')} } }`;
    });
    return { classes: classes.join('\n'), main: SCAN + `c.getBean(B${beans.length - 1}.class).run();`.repeat(2) };
  });
}
