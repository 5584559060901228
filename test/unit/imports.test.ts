import { expect, test } from 'vitest';
import { analyzeFiles, IMPORTS, START } from '../support/nest-project.mjs';

const SERVICE =
  "import { Injectable, Scope } from '@nestjs/common'; @Injectable({ scope: Scope.REQUEST }) export class Service {}";
const main = (importing) =>
  `${IMPORTS}${importing}\n@Injectable() class Holder { constructor(service: Service) {} } @Module({ providers: [Service, Holder] }) class AppModule {}${START}`;
const from = (specifier) => main(`import { Service } from '${specifier}';`);

test.each([
  ['a .js suffix', { 'main.ts': from('./service.js'), 'service.ts': SERVICE }],
  [
    'nested barrels with a cycle',
    {
      'main.ts': from('./a'),
      'a/index.ts': "export * from '../b';",
      'b/index.ts': "export * from '../a'; export * from './service';",
      'b/service.ts': SERVICE,
    },
  ],
  [
    'a renamed default export',
    {
      'main.ts': main("import Service from './barrel';"),
      'barrel.ts': "export { Service as default } from './service';",
      'service.ts': SERVICE,
    },
  ],
  [
    'export * as',
    {
      'main.ts': main("import { all } from './barrel'; const { Service } = all;"),
      'barrel.ts': "export * as all from './service';",
      'service.ts': SERVICE,
    },
  ],
  ['require', { 'main.ts': main("const { Service } = require('./service');"), 'service.ts': SERVICE }],
  [
    'baseUrl',
    {
      'src/main.ts': from('src/service'),
      'src/service.ts': SERVICE,
      'tsconfig.json': '{ "compilerOptions": { "baseUrl": "./" /* here */, }, }',
    },
  ],
  [
    'paths through extends, beside one that is not installed',
    {
      'apps/api/main.ts': from('@lib/service'),
      'libs/service.ts': SERVICE,
      'apps/api/tsconfig.json': { extends: ['@tsconfig/absent', '../../config/base'] },
      'config/base.json': { compilerOptions: { paths: { '@lib/*': ['../libs/*'] } } },
    },
  ],
  [
    'an alias that starts with a slash',
    {
      'main.ts': from('/@/service'),
      'src/service.ts': SERVICE,
      'tsconfig.json': { compilerOptions: { paths: { '/@/*': ['./src/*'] } } },
    },
  ],
  [
    'a workspace package that names its build output',
    {
      'api/main.ts': from('@shop/core'),
      'core/package.json': { name: '@shop/core', main: 'dist/service.js' },
      'core/src/service.ts': SERVICE,
    },
  ],
  [
    "a workspace package's exports",
    {
      'api/main.ts': from('core/service'),
      'core/package.json': { name: 'core', exports: { './*': { types: './lib/*.d.ts' } } },
      'core/src/service.ts': SERVICE,
    },
  ],
  [
    "a package's imports",
    { 'src/main.ts': from('#app/service'), 'package.json': { imports: { '#app/*': './dist/*.js' } }, 'src/service.ts': SERVICE },
  ],
  [
    'Nest under a barrel of its own',
    {
      'main.ts': from('./service'),
      'di.ts':
        "export * from '@nestjs/core'; export * from '@nestjs/common'; export { Injectable as Bean } from '@nestjs/common';",
      'service.ts': "import { Bean, Scope } from './di'; @Bean({ scope: Scope.REQUEST }) export class Service {}",
    },
  ],
])('a class is found behind %s', (_name, files) => {
  const report = analyzeFiles(files);
  expect(report.scopes).toEqual({ Service: 'request', Holder: 'request' });
  expect(report.gaps).toEqual([]);
});

test('an alias that leads nowhere is a gap, and no library', () => {
  const report = analyzeFiles({
    'main.ts': from('@lib/service'),
    'tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['libs/*'] } } },
  });
  expect(report.gapTexts.join()).toContain("'@lib/service' was not found");
  expect([report.beans.length, report.warnings]).toEqual([1, []]);
});

test('Inversify is followed through a package that is not in the project', () => {
  const report = analyzeFiles({
    'module.ts': `import { ContainerModule, inject, injectable } from '@acme/core/shared/inversify';
      @injectable() class Clock {} @injectable() class View { @inject(Clock) clock; }
      export default new ContainerModule((bind) => { bind(Clock).toSelf(); bind(View).toSelf().inSingletonScope(); });`,
  });
  expect(report.edges).toEqual(['View > Clock']);
});

test('a root module behind a dynamic import starts an application', () => {
  const report = analyzeFiles({
    'main.ts': `${IMPORTS}export async function start() { const App = await import('./app.js').then((all) => all.AppModule); return NestFactory.create(App); }`,
    'app.ts': `${IMPORTS}class Absent {} @Injectable() class A { constructor(absent: Absent) {} } @Module({ providers: [A] }) export class AppModule {}`,
  });
  expect(report.warnings).toEqual(['error missing-dependency A']);
});

test('build output and ignored folders are left out', () => {
  const stray = `${IMPORTS}class Stray {} @Module({ providers: [Stray] }) class Other {}`;
  const report = analyzeFiles({
    'package.json': {},
    '.gitignore': 'gen*/\n[Oo]ld.ts\n!generic/\n',
    'main.ts': from('./service'),
    'service.ts': SERVICE,
    'dist/a.ts': stray,
    'node_modules/x/a.ts': stray,
    'deep/generated/a.ts': stray,
    'deep/old.ts': stray,
    'generic/build/a.ts': stray.replaceAll('Stray', 'Kept'),
  });
  expect(report.names).toEqual(['Holder', 'Kept', 'Service']);
});
