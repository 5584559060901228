// Files as people save them give the same beans, findings and positions as clean ones.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decode } from '../../analyzer/project/encodings';
import { encode, SAVED_AS } from '../support/encodings.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { analyzeFiles, analyzeFolder, IMPORTS, START } from '../support/nest-project.mjs';
import { analyzeBoot, analyzeJavaFiles, analyzeJavaFolder, beansXml, java } from '../support/spring-project.mjs';

const RESOURCES = 'src/main/resources';

/** `name` is a class's, and `words` stand in a string and in a comment before things that have positions. */
const project = (name, words, declaration = '') => ({
  'web app/main.ts': `${IMPORTS}// ${words}\nconst a = '${words}'; @Injectable({ scope: Scope.REQUEST }) class ${name} { onModuleInit() { go(); } }
    @Module({ providers: [${name}] }) class AppModule {}${START}`,
  'src/main/java/shop/App.java': java(`// ${words}\n@SpringBootApplication @ImportResource("beans.xml") class App { // ${words}
    String a = "${words}"; void f() { g("${words}"); } @Autowired ${name} held; } class ${name} {}`),
  [`${RESOURCES}/beans.xml`]: `${declaration}\n${beansXml(`<!-- ${words} --><bean id="${name}" class="shop.${name}" scope="prototype"/>`)}`,
});

const savedAs = (files, save) => Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));
const essence = ({ beans, injections, findings, gaps }) => ({ beans, injections, findings, gaps });

async function expectSame(files, save) {
  const clean = await analyzeJavaFiles(files);
  expect([clean.findings.map(({ rule }) => rule), clean.gaps]).toEqual([['lost-lifecycle', 'captive-dependency'], []]);
  expect(essence(await analyzeJavaFiles(savedAs(files, save)))).toEqual(essence(clean));
}

describe('TypeScript, Java and XML', () => {
  test.each(Object.keys(SAVED_AS))('saved as %s', (how) => expectSame(project('Größe', '订单 😀'), SAVED_AS[how]));

  // The last characters of the GBK and Shift JIS words end in the bytes of `{` and `\`.
  test.each([
    ['windows-1252', 'Größe', 'café – 5 € à “Zürich”'],
    ['windows-1252', 'Ação', 'informação'],
    ['gbk', '订单服务', '保存订单，謠誠'],
    ['gbk', 'Order', '誠'],
    ['shift_jis', '注文サービス', 'これはテストの本表'],
    ['euc-kr', '주문', '주문을 저장한다'],
    ['windows-1251', 'Заказ', 'Сохранить заказ'],
  ])('saved as %s, with %s and %s', (encoding, name, words) =>
    expectSame(project(name, words), (text) => encode(text, encoding)),
  );

  test.each([
    ['ISO-8859-2', 'iso-8859-2', 'Łódź'],
    ['KOI8-R', 'koi8-r', 'Заказ'],
    ['Big5', 'big5', '訂單功'],
    ['GB2312', 'gbk', '一'],
    ['Cp1250', 'windows-1250', 'Účet'],
  ])('XML that declares %s', (declared, encoding, name) =>
    expectSame(project(name, name, `<?xml version="1.0" encoding="${declared}"?>`), (text) =>
      text.startsWith('<') ? encode(text, encoding) : text,
    ),
  );

  test.each(['ISO-8859-1', 'GBK', 'UTF-16', 'no-such'])('XML that was saved anew as UTF-8 and still declares %s', (declared) =>
    expectSame(project('订单', '订单', `<?xml version="1.0" encoding="${declared}"?>`), (text) => text),
  );
});

test('a stray byte or a control character does not change how the rest is read', () => {
  const text = '// 保存订单并且发送通知\nconst zero = "\0";';
  expect(decode(Buffer.from(text))).toBe(text);
  expect(decode(Buffer.concat([Buffer.from(text), Buffer.from([0xe9])]))).toBe(`${text}\ufffd`);
});

test.each(['latin1', 'utf16le'])('a configuration saved as %s excludes a folder with an accent', (encoding) => {
  const config = Buffer.from('{ "exclude": ["größe\\\\alt"] }', encoding);
  const [[, source]] = Object.entries(project('Old', ''));
  expect(analyzeFiles({ 'größe/alt/main.ts': source, 'a.ts': '' }).names).toEqual(['Old']);
  expect(analyzeFiles({ 'größe/alt/main.ts': source, 'a.ts': '', 'beanscope.config.json': config }).names).toEqual([]);
});

test('a glob matches a folder whose accents are stored apart, as macOS may, and one with a drive is refused', () => {
  const [[, source]] = Object.entries(project('Old', ''));
  const excluding = (glob) =>
    analyzeFiles({ ['café/main.ts'.normalize('NFD')]: source, 'a.ts': '', 'beanscope.config.json': { exclude: [glob] } });
  expect(excluding('café').names).toEqual([]);
  expect(excluding('C:\\shop\\old').config.problems).toMatchObject([{ message: expect.stringContaining('without a drive') }]);
});

test('backslashes and absolute paths in a tsconfig or an import resolve, and another drive is a gap', () => {
  const folder = scratchFolder();
  const paths = { '@a/*': ['parts\\*'], '@b': [join(folder, 'src/parts/b')], '@d': ['D:\\shop\\d'] };
  const imports = `import { A } from '@a/a.js'; import { B } from '@b'; import { C } from '.\\\\parts\\\\c'; import { D } from '@d';`;
  writeFiles(folder, {
    'tsconfig.json': { extends: '.\\my config\\base.json' },
    'my config/base.json': { compilerOptions: { baseUrl: '..\\src', paths } },
    'src/main.ts': `${IMPORTS}${imports} @Module({ providers: [A, B, C, D] }) class AppModule {}${START}`,
    ...Object.fromEntries(['A', 'B', 'C'].map((name) => [`src/parts/${name.toLowerCase()}.ts`, `export class ${name} {}`])),
  });
  expect(analyzeFolder(folder)).toMatchObject({
    names: ['A', 'B', 'C'],
    gapTexts: [expect.stringContaining("'@d' was not found")],
  });
});

describe('Spring XML', () => {
  const load = (files) =>
    analyzeBoot('@Configuration @ImportResource("app.xml") class Xml {} class Shop { void setCart(Cart c) {} } class Cart {}', {
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`${RESOURCES}/${name}`, text])),
    });
  const DTD = '<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN//EN" "http://www.springframework.org/dtd/spring-beans.dtd"';
  const SCHEMA = 'http://www.springframework.org/schema';
  const BEANS = '<bean id="cart" class="shop.Cart" scope="prototype"/><bean class="shop.Shop" p:cart-ref="cart"/>';

  test.each(
    Object.entries({
      'other prefixes': {
        'app.xml': `<豆:beans xmlns:豆="${SCHEMA}/beans" xmlns:set="${SCHEMA}/p"><豆:bean id="cart" class="shop.Cart" scope="prototype"/>
          <豆:bean class = 'shop.Shop' set:cart-ref="cart"/></豆:beans>`,
      },
      'the old DTD': {
        'app.xml': `${DTD}><beans><bean id="cart" class="shop.Cart" singleton="false"/>
          <bean class="shop.Shop"><property name="cart"><ref local="cart"/></property></bean></beans>`,
      },
      'entities of its own': {
        'app.xml': `${DTD} [<!ENTITY base "sh&#x6f;p"><!ENTITY cart '&base;.Cart'>]>${beansXml(BEANS.replace('shop.Cart', '&cart;'))}`,
      },
      'an import with backslashes': {
        'app.xml': beansXml('<import resource=".\\more beans\\shop.xml"/>'),
        'more beans/shop.xml': beansXml(BEANS),
      },
    }),
  )('with %s', async (_name, files) => {
    const { warnings, gapTexts } = await load(files);
    expect([warnings, gapTexts]).toEqual([['warning captive-dependency Shop'], []]);
  });

  test("an import from another machine's drive is a gap", async () => {
    const { gapTexts } = await load({ 'app.xml': beansXml('<import resource="file:///C:\\conf\\shop.xml"/>') });
    expect(gapTexts).toEqual([expect.stringContaining("shop.xml is not among the project's Spring files")]);
  });
});

describe('names in another script', () => {
  const inCyrillic = (text, names) =>
    text.replace(new RegExp(`(?<![\\w$])(?:${names.join('|')})(?![\\w$])`, 'g'), (name) =>
      name.replace(/[a-z]/gi, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x3cf)),
    );
  const places = ({ beans, injections, findings, gaps }) =>
    [beans, injections, findings, gaps].map((list) =>
      list
        .map(({ location, effectiveScope, via, rule }) =>
          JSON.stringify([location.line, location.column, effectiveScope, via, rule]),
        )
        .sort(),
    );

  test.each(['nest', 'inversify', 'tsyringe', 'awilix', 'container', 'spring'])(
    'change nothing in the %s example',
    async (name) => {
      const folder = scratchFolder();
      cpSync(join(root, 'examples', name), folder, {
        recursive: true,
        filter: (path) => !/[/\\](?:node_modules|target|dist)$/.test(path),
      });
      const before = await analyzeJavaFolder(folder);
      const classes = before.beans.flatMap(({ className, external }) => (className && !external ? className : []));
      expect(classes.length).toBeGreaterThan(2);
      for (const path of readdirSync(folder, { recursive: true }).filter((each) => /\.(?:[jt]s|java|xml)$/.test(each))) {
        const lines = readFileSync(join(folder, path), 'utf8').split(/(['"]\.[^'"]*['"])/);
        writeFileSync(join(folder, path), lines.map((part, index) => (index % 2 ? part : inCyrillic(part, classes))).join(''));
      }
      const after = await analyzeJavaFolder(folder);
      expect(after.names.join()).toMatch(/\p{Script=Cyrillic}/u);
      expect(places(after)).toEqual(places(before));
    },
  );

  test("a user's stereotype and repository are found behind a package in another script", async () => {
    const { names } = await analyzeBoot('', {
      'src/main/java/shop/商店/服务.java': java('@Service public @interface 服务 {}', 'shop.商店'),
      'src/main/java/shop/商店/仓库.java': `package shop.商店; @org.springframework.data.repository.NoRepositoryBean
        public interface 仓库<T> extends org.springframework.data.repository.CrudRepository<T, Long> {}`,
      'src/main/java/shop/订单.java': 'package shop; @shop.商店.服务 class 订单 {}',
      'src/main/java/shop/订单库.java': 'package shop; import shop.商店.*; interface 订单库 extends 仓库<String> {}',
    });
    expect(names).toEqual(['App', '订单', '订单库']);
  });
});

test("a repository's .gitignore applies below it, unless it ignores the very folder that is named", () => {
  const module = (name) => `${IMPORTS}@Injectable() class ${name} {} @Module({ providers: [${name}] }) class ${name}Module {}`;
  const folder = writeFiles(scratchFolder(), {
    '.gitignore': 'generated/\n/apps/api/old.ts\ntmp/*\n',
    'apps/api/kept.ts': module('Kept'),
    'apps/api/old.ts': module('Old'),
    'apps/api/generated/made.ts': module('Made'),
    'tmp/trial.ts': module('Trial'),
  });
  const namesIn = (path) => analyzeFolder(join(folder, path)).names;
  expect(namesIn('apps/api')).toEqual(['Kept', 'Made', 'Old']);
  mkdirSync(join(folder, '.git'));
  expect(['apps/api', 'apps/api/generated', 'tmp'].map(namesIn)).toEqual([['Kept'], ['Made'], ['Trial']]);
});
