// Files that are out to hang or crash a reader. Each entry gives the files to lay beside a sound application.
import { createCipheriv } from 'node:crypto';
import { IMPORTS } from './nest-project.mjs';
import { beansXml, java } from './spring-project.mjs';

/** With BEANSCOPE_FULL_SIZE set, chains have 10,000 links and fillings are nearly as large as a file may be. That takes minutes. */
const [MANY, FILLING] = process.env.BEANSCOPE_FULL_SIZE ? [10_000, 5_000_000] : [1_500, 300_000];

const fill = (piece, size = FILLING) => piece.repeat(Math.min(size, FILLING) / piece.length);
const times = (make, count = MANY, between = '\n') => Array.from({ length: count }, (_, n) => make(n)).join(between);
const nested = (open, inner, close, count = MANY) => open.repeat(count) + inner + close.repeat(count);
const files = (make, count = MANY) => Object.fromEntries(Array.from({ length: count }, (_, n) => make(n)));

/** Seeded noise in the packets of an MPEG transport stream, whose files end in .ts. */
export function video(size = 2_000_000) {
  const bytes = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));
  for (let at = 0; at < size; at += 188) bytes[at] = 0x47;
  return bytes;
}

const EVERY_LIBRARY = `${IMPORTS}import { Container } from 'inversify'; import { container } from 'tsyringe';
import { createContainer } from 'awilix'; import { createContext } from 'beanscope/container';
new Container().bind('a').toConstantValue(1); container.register('a', { useValue: 1 }); createContainer(); createContext({});\n`;
const script = (code) => ({ 'bad.ts': EVERY_LIBRARY + code });
const providers = (list, code = '') => script(`${code}\n@Module({ providers: ${list} }) export class Bad {}`);

export const SCRIPTS = {
  'a video': () => ({ 'bad.ts': video() }),
  'a minified bundle': () => ({ 'bad.js': EVERY_LIBRARY + fill('var a=function(b){return b+1};') }),
  'one token': () => script(fill('a')),
  'white space': () => script(`import ${fill(' ')}`),
  'empty lines': () => script(fill('\n')),
  'comments before a class': () => providers('[A]', `${fill('/**/ ')} @Injectable() class A {}`),
  'unclosed comments': () => script(fill('/* ')),
  'an unclosed string': () => script(`"${fill('\\"')}`),
  'unclosed templates': () => script(fill('`${')),
  'imports that never end': () => script(fill('import a\n')),
  'bindings that never end': () => ({ 'ok.ts': EVERY_LIBRARY, 'bad.ts': fill(').to<') }),
  'a chain of base classes': () => providers('[C5000]', `class C0 {}${times((n) => `class C${n + 1} extends C${n} {}`, 5000)}`),
  'one long word after new': () => ({ 'ok.ts': EVERY_LIBRARY, 'bad.ts': `new ${fill('a')}` }),
  'nested brackets': () => providers(nested('[', '', ']')),
  'brackets nested less deeply': () => providers(nested('[', '', ']', 700)),
  'nested calls': () => providers(nested('f(', '', ')', 600), 'const f = (a) => a;'),
  'nested types': () => script(`@Injectable() class A { constructor(a: ${nested('B<', 'C', '>')}) {} }`),
  'nested classes': () => script(nested('class A { a = ', '1', '}')),
  'nested arrows that do not close': () => script('(a = '.repeat(200)),
  'nested generic calls that do not close': () => script('f<(a = <T>('.repeat(40)),
  'nested async arrows that do not close': () => script('async (a = x ? (b) : '.repeat(40)),
  comparisons: () => script(`x = ${'a < '.repeat(MANY)}b`),
  'a long sum': () => providers(`[{ provide: ${times(() => '"a"', MANY, '+')}, useValue: 1 }]`),
  'a long chain of calls': () => providers(`[]${'.concat([])'.repeat(MANY)}`),
  'a shorter chain of calls': () => providers(`[]${'.concat([])'.repeat(1200)}`),
  'a long else-if': () =>
    providers('[A]', `@Injectable() class A { f(a) { ${times((n) => `if (a == ${n}) this.a++; else`, 1500)}; } }`),
  'a chain of constants': () => providers(`c${MANY}`, `const c0 = [];${times((n) => `const c${n + 1} = c${n};`)}`),
  'a chain of beans': () =>
    providers(
      `[C0, ${times((n) => `C${n + 1}`, MANY, ',')}]`,
      `@Injectable({ scope: Scope.REQUEST }) class C0 {}${times((n) => `@Injectable() class C${n + 1} { constructor(c: C${n}) {} }`)}`,
    ),
  'a chain of modules': () =>
    script(`@Module({}) class M0 {}${times((n) => `@Module({ imports: [M${n}], exports: [M${n}] }) class M${n + 1} {}`)}`),
  'a chain of imports': () => ({
    ...providers('[A]', "import { A } from './c/0';"),
    ...files((n) => [`c/${n}.ts`, `export { A } from './${n + 1}';`]),
    [`c/${MANY}.ts`]: 'export class A {}',
  }),
  'a cycle of barrels': () => ({
    ...providers('[A, B]', "import { A, B } from './c/0';"),
    ...files((n) => [`c/${n}.ts`, `export * from './${(n + 1) % 500}'; export { B } from './${(n + 1) % 500}';`], 500),
  }),
  'lists that share their halves': () =>
    providers('a60', `const a0 = [];${times((n) => `const a${n + 1} = [a${n}, a${n}];`, 60)}`),
  'things made of themselves': () =>
    providers(
      '[A, a, f(), ...b]',
      'class A extends B {} class B extends A {} const a = [a], b = [...b], f = () => f(); for (;;) b.push(b);',
    ),
  'a nested tsconfig': () => ({ ...script(''), 'tsconfig.json': nested('{"extends":', '1', '}') }),
  'a nested package.json': () => ({
    ...script("import { A } from 'p'; @Module({ providers: [A] }) class M {}"),
    'package.json': `{"name":"p","exports":${nested('[', '', ']', 3500)}}`,
  }),
  'ignore comments': () =>
    providers(
      '[A]',
      `@Injectable({ scope: Scope.REQUEST }) class A { onModuleInit() { go(); } }\n${times(() => '@a() // beanscope-ignore x')}\nclass B {}`,
    ),
  'a glob of many stars in .gitignore': () => ({
    '.gitignore': `${'*a'.repeat(30)}*b\n${'**/'.repeat(30)}x\n[\n\\`,
    [`${'a'.repeat(60)}.ts`]: '',
  }),
  'a long .gitignore': () => ({ '.gitignore': times((n) => `folder${n}/*.ts`, 10 * MANY) }),
};

const source = (code) => ({ 'src/main/java/shop/Bad.java': java(code) });
const service = (members, code = '') => source(`@Service class Bad { ${members} } ${code}`);
const resource = (name, text) => ({ [`src/main/resources/${name}`]: text });
const xml = (text) => ({
  ...resource('bad.xml', text),
  ...source('@Configuration @ImportResource("classpath:bad.xml") class Bad {} class Node { void setNext(Node next) {} }'),
});
const PROVIDER = '@Autowired ObjectProvider<Bad> p;';

export const JVM_FILES = {
  'a video': () => ({ 'src/main/java/shop/Bad.java': video() }),
  'one token': () => service(fill('a')),
  'one long annotation': () => source(`@${fill('a.')} @Service class Bad {}`),
  'white space': () => service(`class ${fill(' ')}`),
  'comments before a class': () => service(`${fill('/**/ ', 2e6)} @Autowired Bad bad;`),
  'unclosed comments': () => service(fill('/* ')),
  'an unclosed string': () => service(`String s = "${fill('\\"', FILLING / 10)}`),
  'a long string': () => service(`String s = "${fill('a')}";`),
  'a long text block': () => service(`String s = """\n${fill('a')}""";`),
  'interfaces that never open': () => source(fill('interface a extends ', 1e6)),
  'words in no order': () => service(fill('a < b , ? ] class . @ ', 1e6)),
  'many initializers in one field': () => service(`int a = ${fill('{} ', FILLING / 10)};`),
  'many annotations': () => service(`${fill('@A ', FILLING / 10)} int a;`),
  'many fields in one declaration': () => service(`int ${times((n) => `a${n}`, 5 * MANY, ',')};`),
  'many overloads': () => service(times((n) => `void f(T${n} a) {}`)),
  'nested brackets': () => service(`int a = ${nested('(', '1', ')')};`),
  'nested blocks': () => service(`${PROVIDER} @PostConstruct void f() ${nested('{', 'p.getObject();', '}')}`),
  'nested types': () => service(`@Autowired ${nested('List<', 'Bad', '>')} a;`),
  'nested classes': () => service(times((n) => `@Service static class C${n} {`) + '}'.repeat(MANY)),
  'a long sum': () => service(`static final String A = ${times(() => '"a"', MANY, '+')};`),
  'a long chain of calls': () => service(`${PROVIDER} @PostConstruct void f() { p.getObject()${'.f()'.repeat(MANY)}; }`),
  'a chain of methods': () =>
    service(`${PROVIDER} @PostConstruct ${times((n) => `void f${n}() { f${n + 1}(); f${n + 1}(); p.getObject(); }`)}`),
  'a chain of supertypes': () => source(`@Service class Bad extends C0 {}${times((n) => `class C${n} extends C${n + 1} {}`)}`),
  'a chain of beans that extend each other': () => source(times((n) => `@Service class C${n} extends C${n + 1} {}`, MANY / 5)),
  'a chain of annotations': () =>
    source(`@A0 class Bad {}${times((n) => `@A${n + 1} @interface A${n} {}`)} @Service @interface A${MANY} {}`),
  'a chain of beans': () =>
    source(
      `@Service @Scope("prototype") class C0 {}${times((n) => `@Service @Scope("prototype") class C${n + 1} { C${n + 1}(C${n} c) {} }`)} @Service class Bad { Bad(C${MANY} c) {} }`,
    ),
  'a ring of beans': () => source(times((n) => `@Service class C${n} { C${n}(C${(n + 1) % MANY} c) {} }`)),
  'a chain of imports': () => source(times((n) => `${n ? '' : '@Configuration'} @Import(C${n + 1}.class) class C${n} {}`)),
  'generics made of themselves': () =>
    service(
      '@Autowired N<? super C> a; @Autowired N<? super D<Bad>> b; @Autowired E<? extends E<?>> e;',
      'interface N<Z> {} @Service class C implements N<N<? super C>> {} @Service class D<X> implements N<N<? super D<D<X>>>> {} @Service class E<T extends E<T>> extends E<E<T>> {}',
    ),
  'generics that double': () =>
    service(
      '@Autowired G60<?> a;',
      `@Service class Pair<A, B> extends G0<Bad> {} class G60<T> { @Autowired T t; } ${times((n) => `class G${n}<T> extends G${n + 1}<Pair<T, T>> {}`, 60)}`,
    ),
  'constants made of themselves': () =>
    source(
      `@Service(Bad.A) @Scope(Bad.S60) class Bad extends Bad.In { class In extends Bad {} static final String A = B, B = A, S0 = "a"; ${times((n) => `static final String S${n + 1} = S${n} + S${n};`, 60)} }`,
    ),
  'a profile of nested brackets': () => source(`@Service @Profile("${nested('!(', 'a', ')')}") class Bad {}`),
  'a filter that is no expression': () =>
    source(
      `@Configuration @ComponentScan(excludeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = "(")) class Bad {}`,
    ),
  'entities that multiply': () =>
    xml(
      `<!DOCTYPE beans [<!ENTITY e0 "ha">${times((n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`, 12)}]>${beansXml('<bean id="&e12;" class="shop.Node"/>')}`,
    ),
  'one entity used often': () =>
    xml(`<!DOCTYPE beans [<!ENTITY e "${fill('a', 9000)}">]>${beansXml(`<bean id="${fill('&e;', 3e6)}" class="shop.Node"/>`)}`),
  'entities that never close': () => xml(`<!DOCTYPE beans [${fill('<!ENTITY e ', 2e6)}]>${beansXml('')}`),
  'nested elements': () => xml(beansXml(nested('<beans>', '', '</beans>'))),
  'one long element name': () => xml(beansXml(`<${fill('a')}/>`)),
  'many attributes': () => xml(beansXml(`<bean class="shop.Node" ${times((n) => `p:a${n}="1"`, 5 * MANY)}/>`)),
  'a long class name': () => xml(beansXml(`<bean class="${fill('a.', 1e6)}a"/>`)),
  'a chain of parents': () =>
    xml(beansXml(`<bean id="b0" class="shop.Node"/>${times((n) => `<bean id="b${n + 1}" parent="b${n}"/>`)}`)),
  'a chain of references': () => xml(beansXml(times((n) => `<bean id="b${n}" class="shop.Node" p:next-ref="b${n + 1}"/>`))),
  'a chain of factories': () => xml(beansXml(times((n) => `<bean id="b${n}" factory-bean="b${n + 1}" factory-method="f"/>`))),
  'rings of aliases, parents and imports': () =>
    xml(
      beansXml(
        `<import resource="bad.xml"/><bean id="p" parent="p" p:next-ref="a0"/>${times((n) => `<alias name="a${n}" alias="a${(n + 1) % MANY}"/>`)}`,
      ),
    ),
  'a chain of XML imports': () => ({
    ...xml(beansXml('<import resource="c/0.xml"/>')),
    ...files((n) => [`src/main/resources/c/${n}.xml`, beansXml(`<import resource="${n + 1}.xml"/>`)], MANY / 4),
  }),
  'aliases that multiply in YAML': () =>
    resource(
      'application.yml',
      `a0: &a0 { x: y }\n${times((n) => `a${n + 1}: &a${n + 1} { ${times((k) => `k${k}: *a${n}`, 10, ', ')} }`, 30)}`,
    ),
  'nested YAML': () => resource('application.yml', nested('[', '', ']', 100_000)),
  'white space in settings': () => ({
    ...resource('application.properties', `a${fill(' ')}`),
    ...resource('application.yml', `a:${fill(' ')}`),
  }),
  'placeholders that never close': () => resource('application.properties', `spring.profiles.active=${fill('${a:', 2e6)}`),
  'a huge lock file': () => ({ ...service('@Autowired Bad bad;'), 'pnpm-lock.yaml': 'a: b\n'.repeat(1_500_000) }),
  'a build script of one line': () => ({ ...service('@Autowired Bad bad;'), 'build.gradle': fill('spring-boot project( ', 2e6) }),
  'a nested POM': () => ({ 'pom.xml': nested('<project>', '', '</project>') }),
};
