// What needs a web server, a build or a library to be run for real is checked here against the source alone.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { predictFiles } from '../support/container-project.mjs';
import { PROGRAMS } from '../support/spring-programs.mjs';
import { analyzeBoot, analyzeJavaFiles, beansXml, BOOT, java } from '../support/spring-project.mjs';

const MAIN = 'src/main/java/shop';
const USER = '@Component @RequestScope class User { public String name() { return ""; } }\n';
const NEEDS = 'class Gone {} @Service record Till(Gone gone) {}';
const pom = (name, ...needs) =>
  `<project><groupId>shop</groupId><artifactId>${name}</artifactId><dependencies>${needs.map((each) => `<dependency><groupId>shop</groupId><artifactId>${each}</artifactId></dependency>`).join('')}</dependencies></project>`;

describe('a request bean with no request', () => {
  test.each([
    ['a start hook', '@PostConstruct void go() { user.name(); }'],
    [
      'a job, through a method of its own',
      '@Scheduled(fixedRate = 1) void go() { more(); } private void more() { user.name(); }',
    ],
    ['supplyAsync', 'void go() { CompletableFuture.supplyAsync(() -> user.name()); }'],
    ['a method reference on another thread', 'void go() { CompletableFuture.supplyAsync(user::name); }'],
    ['a startup listener', '@org.springframework.context.event.EventListener void on(ApplicationReadyEvent e) { user.name(); }'],
  ])('is an error in %s', async (_, code) => {
    expect((await analyzeBoot(`${USER}@Service class Job { @Autowired User user; ${code} }`)).warnings).toEqual([
      'error scope-not-active Job',
    ]);
  });

  test.each([
    ['a catch', '@Scheduled(fixedRate = 1) void go() { try { user.name(); } catch (IllegalStateException e) {} }'],
    [
      'a test for a request',
      '@Scheduled(fixedRate = 1) void go() { if (RequestContextHolder.getRequestAttributes() == null) return; user.name(); }',
    ],
    ['an argument', '@Scheduled(fixedRate = 1) void go() { log(false); } void log(boolean who) { if (who) user.name(); }'],
    ['a Callable that a handler returns', '@GetMapping Callable<String> go() { return () -> user.name(); }'],
    [
      'attributes that are handed on',
      '@Async public void go() { RequestContextHolder.setRequestAttributes(null); user.name(); }',
    ],
  ])('is none behind %s', async (_, code) => {
    expect((await analyzeBoot(`${USER}@RestController class Job { @Autowired User user; ${code} }`)).warnings).toEqual([]);
  });

  test('names the singleton that has a prototype built at startup', async () => {
    const code =
      '@Component @Scope("request") class User {} @Component @Scope("prototype") record Form(User user) {} @Service record Job(Form form) {}';
    expect((await analyzeBoot(code)).warnings).toEqual(['error scope-not-active Job']);
  });

  test('is reported once where a constructor would store it', async () => {
    const code =
      '@Component @Scope("request") class User {} @Service class Job { User user; Job(ObjectProvider<User> users) { user = users.getObject(); } }';
    expect((await analyzeBoot(code)).warnings).toEqual(['error scope-not-active Job']);
  });
});

describe('proxies', () => {
  test('a later call of a @Bean method asks the context, and is named for what is written', async () => {
    const { injections } = await analyzeBoot(
      'class Clock {} @Configuration class Web { @Bean Clock clock() { return new Clock(); } public void add(List<Object> all) { all.add(clock()); } }',
    );
    expect(injections).toMatchObject([{ token: 'clock', via: 'locator', point: '@Bean method call' }]);
  });

  test('a field of a transactional bean is read from its proxy', async () => {
    const bank = '@Service class Bank { int total; static int ALL; final int most = 3; @Transactional public void pay() {} }';
    expect((await analyzeBoot(`${bank} @Service record Till(Bank bank) { int go() { return bank.total; } }`)).warnings).toEqual([
      'warning proxy-bypass Till',
    ]);
    expect(
      (await analyzeBoot(`${bank} @Service record Till(Bank bank) { int go() { bank.pay(); return bank.ALL + bank.most; } }`))
        .warnings,
    ).toEqual([]);
  });

  test('state is lost through a lazy prototype, but not between the arms of an if', async () => {
    const code = (use) =>
      `@Component @Scope("prototype") @Data class Note { String text; } @Service class Desk { @Lazy @Autowired Note note; void go(boolean b) { ${use} } }`;
    expect((await analyzeBoot(code('note.setText(""); note.getText();'))).warnings).toEqual(['warning proxy-state-lost Desk']);
    expect((await analyzeBoot(code('if (b) note.setText(""); else note.getText();'))).warnings).toEqual([]);
  });
});

describe('what is supplied from elsewhere is never missing', () => {
  test('a decorator needs itself only where nothing else can be of its type', async () => {
    const code = (marks) =>
      `interface Store {} record Cached(Store store) implements Store {} @Configuration class Stores { @Bean ${marks} Store cached(Store store) { return new Cached(store); } }`;
    expect((await analyzeBoot(code(''))).warnings).toEqual(['error circular-dependency Cached']);
    const conditional = await analyzeBoot(code('@ConditionalOnProperty("cache")'));
    expect(conditional.warnings).toEqual([]);
    expect(conditional.gapTexts).toEqual([expect.stringContaining('What cached gets for Store is not known')]);
  });

  test('repositories, mappers and generated classes', async () => {
    const report = await analyzeBoot(
      '@org.mybatis.spring.annotation.MapperScan("shop.sql") @Configuration class C {} @Service record Till(Books books, shop.sql.Rows rows, Dtos dtos, PetsApi api, Remote remote) {}',
      {
        [`${MAIN}/Base.java`]:
          'package shop; import org.springframework.data.repository.*; @NoRepositoryBean interface Base<T> extends CrudRepository<T, Long> {}',
        [`${MAIN}/Books.java`]: 'package shop; interface Books extends Base<String> {}',
        [`${MAIN}/sql/Rows.java`]: 'package shop.sql; public interface Rows {}',
        [`${MAIN}/Dtos.java`]: 'package shop; import org.mapstruct.Mapper; @Mapper(componentModel = "spring") interface Dtos {}',
        [`${MAIN}/Remote.java`]: 'package shop; import retrofit2.http.GET; interface Remote { @GET String get(); }',
      },
    );
    expect(report.warnings).toEqual([]);
    expect(report.edges).toEqual(['Till > Books', 'Till > Dtos', 'Till > PetsApi', 'Till > Rows', 'Till > null']);
    expect(report.names).toEqual(['App', 'Books', 'C', 'Rows', 'Till']);
    expect(report.gapTexts).toEqual([expect.stringContaining('a library or a code generator may supply it')]);
  });

  test.each([
    [
      'Kotlin',
      { 'src/main/kotlin/A.kt': 'import org.springframework.stereotype.Service', 'src/main/kotlin/B.kt': '' },
      /Kotlin is not read.*2 Kotlin files/,
    ],
    [
      'a registrar',
      { [`${MAIN}/R.java`]: java('class R { void go(Object r) { r.registerBeanDefinition(null, null); } }') },
      /registered here at run time/,
    ],
    [
      'a file that does not parse',
      { [`${MAIN}/B.java`]: java('@Configuration class B { @Bean Gone gone( { }') },
      /B.java has a syntax error/,
    ],
    ['a sibling whose source is elsewhere', { 'pom.xml': pom('app', 'billing') }, /dependency billing is not here/],
  ])('with %s it is a gap', async (_, files, gap) => {
    expect((await analyzeBoot(NEEDS)).warnings).toEqual(['error missing-dependency Till']);
    const report = await analyzeBoot(NEEDS, files);
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts.filter((text) => gap.test(text))).toHaveLength(1);
  });

  test('a component outside the scan is missing, and the message says where it is', async () => {
    const report = await analyzeBoot('@Service record Till(other.Tax tax) {}', {
      'src/main/java/other/Tax.java': java('@Service public class Tax {}', 'other'),
    });
    expect(report.findings[0].message).toContain('Tax is in other, and no scan of this context finds it');
    expect(report.bean('Tax').condition).toBe('a context loads it');
  });
});

describe('builds and settings', () => {
  test("a conditional @Bean method with a component's name takes its place, and is no copy", async () => {
    const code = (name, more = '') =>
      `@Component class Routes { List<String> all = new ArrayList<>(); void add() { all.add(""); } }
       @Configuration @ConditionalOnProperty("console") class Console { @Bean Routes ${name}() { return new Routes(); } ${more} }`;
    expect((await analyzeBoot(code('spare'))).warnings).toEqual(['warning duplicate-singleton Routes']);
    expect((await analyzeBoot(code('routes', '@Bean String menu(Routes given) { return ""; }'))).warnings).toEqual([]);
  });

  test.each([
    ['Maven', { 'a/pom.xml': pom('a', 'lib'), 'b/pom.xml': pom('b'), 'lib/pom.xml': pom('lib') }],
    ['Gradle', { 'a/build.gradle': "implementation project(':lib')", 'b/build.gradle.kts': '', 'lib/build.gradle': '' }],
    ...[
      `project(":core").projectDir = "$rootDir/lib" as File`,
      `project(':x:core').projectDir = file('lib')`,
      `findProject(':lib')?.name = 'core'`,
    ].map((settings) => [
      `Gradle with ${settings}`,
      {
        'settings.gradle': settings,
        'a/build.gradle': "implementation project(':core')",
        'b/build.gradle': '',
        'lib/build.gradle': '',
      },
    ]),
  ])('in %s each application scans its own class path', async (_, builds) => {
    const report = await analyzeJavaFiles({
      ...builds,
      [`a/${MAIN}/App.java`]: java(`${BOOT}@Service record Till(List<Tax> taxes) {}`),
      [`b/${MAIN}/App.java`]: java(`${BOOT}@Service class Other implements Tax {}`),
      [`lib/${MAIN}/Tax.java`]: java('interface Tax {} @Service class Vat implements Tax {}'),
      'a/src/test/java/shop/Fake.java': java('@Service class Fake implements Tax {}'),
      'a/target/generated-sources/shop/Made.java': builds['a/pom.xml'] ? java('@Service class Made implements Tax {}') : '',
    });
    expect(report.edges).toEqual(['Till > Vat']);
    expect(report.names).toEqual(['App', 'App', 'Other', 'Till', 'Vat']);
  });

  const CYCLE = '@Service class A { @Autowired B b; } @Service class B { @Autowired A a; }';
  test.each([
    { 'src/main/resources/application.yml': 'spring:\n  main:\n    allowCircularReferences: true\n' },
    { 'src/main/resources/shop.properties': 'spring.main.allow-circular-references=true' },
    {
      'pom.xml':
        '<project><parent><artifactId>spring-boot-starter-parent</artifactId>\n<version>2.3.1.RELEASE</version></parent></project>',
    },
  ])('Boot builds a cycle with %j', async (files) => {
    expect((await analyzeBoot(CYCLE, files)).warnings).toEqual([]);
  });

  const MAILERS =
    'interface Mail {} @Service @Profile("dev") class Fake implements Mail {} @Service @Profile("!dev") class Smtp implements Mail {} @Service record Till(Mail mail) {}';
  test('exclusive beans carry their conditions, and a dry run builds the active one', async () => {
    const report = await predictFiles({
      [`${MAIN}/App.java`]: java(BOOT + MAILERS),
      'src/main/resources/application.yaml': 'spring.profiles.active: ${P:dev}',
    });
    expect(report.warnings).toEqual([]);
    expect([report.bean('Fake').condition, report.bean('Smtp').condition]).toEqual(['@Profile("dev")', '!@Profile("dev")']);
    expect(report.edges).toEqual(['Till > Fake', 'Till > Smtp']);
    expect(report.predicted).toEqual({ App: 1, Fake: 1, Till: 1 });
  });

  test('profiles in the configuration settle which beans there are', async () => {
    const report = await analyzeBoot(MAILERS, { 'beanscope.config.json': { profiles: ['dev'] } });
    expect(report.beans.map(({ className, condition }) => [className, condition])).toEqual([
      ['App', null],
      ['Fake', null],
      ['Till', null],
    ]);
  });

  test('a Boot application is the parent of a servlet in web.xml only when it is deployed as a war', async () => {
    const files = {
      'src/main/webapp/WEB-INF/web.xml':
        '<web-app><servlet><servlet-name>web</servlet-name><servlet-class>org.springframework.web.servlet.DispatcherServlet</servlet-class></servlet></web-app>',
      'src/main/webapp/WEB-INF/web-servlet.xml': beansXml('<context:component-scan base-package="shop"/>'),
    };
    const code = '@Component class Hits { int count; void add() { count++; } }';
    expect((await analyzeBoot(code, files)).warnings).toEqual([]);
    const war = `${code} class War extends org.springframework.boot.web.servlet.support.SpringBootServletInitializer {}`;
    expect((await analyzeBoot(war, files)).warnings).toContain('warning duplicate-singleton Hits');
  });

  test.each([
    ['a Maven jar', { 'pom.xml': pom('shop') }, []],
    ['a Gradle jar', { 'build.gradle': "plugins { id 'java' }" }, []],
    ['a Maven war', { 'pom.xml': '<project><packaging>war</packaging></project>' }, ['error missing-dependency Till']],
    ['a Gradle war', { 'build.gradle': "plugins { id 'war' }" }, ['error missing-dependency Till']],
  ])('a servlet initializer beside Boot in %s', async (_, build, warnings) => {
    const code = `@Component class Drawer {} @Service record Till(Drawer drawer) {}
      class Old extends org.springframework.web.servlet.support.AbstractAnnotationConfigDispatcherServletInitializer {
        protected Class<?>[] getRootConfigClasses() { return new Class<?>[] { Till.class }; }
      }`;
    expect((await analyzeBoot(code, build)).warnings).toEqual(warnings);
  });

  test('a @Bean method that no context loads is named, unless Spring Cloud may load it', async () => {
    const code = '@Service record Till(far.Drawer drawer) {}';
    const files = {
      'src/main/java/far/Drawer.java': java('public class Drawer {}', 'far'),
      'src/main/java/far/Early.java': java(
        '@Configuration class Early { @Bean Drawer drawer() { return new Drawer(); } }',
        'far',
      ),
    };
    const { findings } = await analyzeBoot(code, files);
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringContaining('Early.drawer() makes one, but this context does not load Early'),
    ]);
    const listed = 'org.springframework.cloud.bootstrap.BootstrapConfiguration=\\\n  far.Early';
    const report = await analyzeBoot(code, { ...files, 'src/main/resources/META-INF/spring.factories': listed });
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts).toEqual([expect.stringContaining('Spring Cloud may load Early into a parent context')]);
  });

  test.each([
    ['spring.factories', 'org.springframework.boot.autoconfigure.EnableAutoConfiguration=\\\n  far.Starter'],
    ['spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports', '# a comment\nfar.Starter\n'],
  ])('Boot loads what %s lists', async (name, text) => {
    const report = await analyzeBoot('@Service record Till(far.Starter starter) {}', {
      'src/main/java/far/Starter.java': java('@Configuration public class Starter {}', 'far'),
      [`src/main/resources/META-INF/${name}`]: text,
    });
    expect(report.edges).toEqual(['Till > Starter']);
  });

  test.each([
    ['lang', '<x:groovy id="rules" script-source="classpath:Rules.groovy"/>'],
    ['jee', '<x:jndi-lookup id="rules" jndi-name="rules"/>'],
    ['integration', '<x:gateway service-interface="shop.Rules"/>'],
  ])('an element of the %s namespace may supply an interface', async (schema, element) => {
    const report = await analyzeBoot('interface Rules {} @Service @ImportResource("more.xml") record Till(Rules rules) {}', {
      'src/main/resources/more.xml': beansXml(element, `xmlns:x="http://www.springframework.org/schema/${schema}"`),
    });
    expect(report.warnings).toEqual([]);
    expect(report.gapTexts).toEqual([expect.stringContaining('What till gets for Rules is not known')]);
  });

  test('web.xml starts a root context and a child, and a scan in both builds a singleton twice', async () => {
    const scan = beansXml('<context:component-scan base-package="shop"/>');
    const report = await analyzeJavaFiles({
      [`${MAIN}/Seats.java`]: java('@Service class Seats { int n; void take() { n++; } }'),
      'src/main/webapp/WEB-INF/applicationContext.xml': beansXml('<import resource="classpath*:spring/*.xml"/>'),
      'src/main/resources/spring/services.xml': scan,
      'src/main/webapp/WEB-INF/mvc-servlet.xml': scan,
      'src/main/webapp/WEB-INF/web.xml': `<web-app><listener><listener-class>org.springframework.web.context.ContextLoaderListener</listener-class></listener>
        <servlet><servlet-name>mvc</servlet-name><servlet-class>org.springframework.web.servlet.DispatcherServlet</servlet-class></servlet></web-app>`,
    });
    expect(report.beans.map(({ container }) => container)).toEqual(['applicationContext.xml', 'mvc-servlet.xml']);
    expect(report.warnings).toEqual(['warning duplicate-singleton Seats']);
  });

  test('two programs that load one configuration are two processes', async () => {
    const main = (name) =>
      java(`class ${name} { public static void main(String[] a) { new AnnotationConfigApplicationContext(C.class); } }`);
    const files = {
      [`${MAIN}/C.java`]: java('@Configuration class C {}'),
      [`${MAIN}/One.java`]: main('One'),
      [`${MAIN}/Two.java`]: main('Two'),
    };
    expect((await analyzeJavaFiles(files)).warnings).toEqual([]);
  });
});

describe('bad input', () => {
  test('an entity is never expanded or fetched, and the rest goes on', async () => {
    const doctype = '<!DOCTYPE beans [<!ENTITY x SYSTEM "secret.txt">]>';
    const report = await analyzeBoot('@Service class Fine {}', {
      'secret.txt': 'hidden',
      'src/main/resources/a.xml': doctype + beansXml('<bean id="&x;" class="a.B"/>'),
    });
    expect(report.gapTexts).toEqual(['a.xml was read only up to here: undefined entity. Nothing is reported on its beans.']);
    expect(report.names).toEqual(['App', 'Fine']);
  });

  test.each([
    'void f(String @Nullable ... names) {}',
    'void f(Class<?> @a.Nullable @B(x = {1, 2}, y = @C("a)"))... types) {}',
    'Object o = x instanceof Result.Ok(a.Pair.Of(var left, _)) && left != null;',
    'Object o = switch (x) { case Paid _, a.Sent _, Lost() -> 1; default -> 2; };',
    'int mode = 0_7;',
  ])('%s is no syntax error', async (member) => {
    const { gaps, edges } = await analyzeBoot(`@Service class A { ${member} @Autowired B b; } @Service class B {}`);
    expect(gaps).toEqual([]);
    expect(edges).toEqual(['A > B']);
  });

  test('braces in comments, strings and text blocks move no position', async () => {
    const code =
      '@Service class A { char c = \'{\'; String s = """\n } \\""" \n"""; void f() { // }\n String t = "}"; /* { */ } @Autowired Größe größe; } @Service class Größe {}';
    const { injections, edges } = await analyzeBoot(code);
    expect(edges).toEqual(['A > Größe']);
    expect(injections[0].location).toMatchObject({ line: 6, column: 39, endColumn: 50 });
  });

  test('Java and XML that are cut and shuffled never crash the analyzer or the dry run', async () => {
    const programs = Object.values(PROGRAMS);
    const damage = (text, [from, length, to]) => {
      const start = from % text.length;
      const rest = text.slice(0, start) + text.slice(start + length);
      return rest.slice(0, to % text.length) + (to % 2 ? text.slice(start, start + length) : '') + rest.slice(to % text.length);
    };
    const cut = fc.tuple(fc.nat(), fc.nat(30), fc.nat());
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...programs), cut, cut, async ({ classes, main, marks = '', xml }, inJava, inXml) => {
        const code = damage(`${marks} class App { static void main() { ${main} } } ${classes}`.replaceAll('PKG', 'shop'), inJava);
        const report = await predictFiles({
          [`${MAIN}/App.java`]: java(code),
          ...(xml && { 'src/main/resources/shop.xml': damage(xml.replaceAll('PKG', 'shop'), inXml) }),
        });
        expect(report.gaps.filter(({ message }) => message.startsWith('The analysis of'))).toEqual([]);
        const ids = new Set([null, ...report.beans.map(({ id }) => id)]);
        expect(report.injections.filter(({ from, to }) => !ids.has(from) || !ids.has(to))).toEqual([]);
      }),
      { numRuns: 500, seed: 5 },
    );
  });
});
