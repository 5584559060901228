import { describe, expect, test } from 'vitest';
import { analyzeApp, analyzeFiles, IMPORTS } from '../support/nest-project.mjs';

test('a module may import itself', () => {
  const report = analyzeApp('@Injectable() class A {} @Module({ imports: [AppModule], providers: [A] }) class AppModule {}');
  expect(report.names).toEqual(['A']);
  expect(report.warnings).toEqual([]);
});

test.each([
  ['each call of a function declares another class', 'storeOf()', 'storeOf()', []],
  ['one such class is doubled by two tokens', 'Shared', 'Shared', ['warning duplicate-singleton Store']],
])('%s', (_, first, second, warnings) => {
  const report = analyzeApp(`
    function storeOf() { @Injectable() class Store { size = 0; add() { this.size += 1; } } return Store; }
    const Shared = storeOf();
    @Module({ providers: [{ provide: 'a', useClass: ${first} }, { provide: 'b', useClass: ${second} }] }) class AppModule {}`);
  expect(report.warnings).toEqual(warnings);
});

test("what a library's module looks up may come with its forRoot", () => {
  const report = analyzeFiles({
    'audit.module.ts': `${IMPORTS} @Module({}) export class AuditModule {
      constructor(private readonly ref: ModuleRef) {}
      onModuleInit() { this.ref.get('options'); }
      static forRoot(useValue) { return { module: AuditModule, providers: [{ provide: 'options', useValue }] }; }
    }`,
  });
  expect(report.warnings).toEqual([]);
  expect(report.gapTexts).toEqual([expect.stringContaining('AuditModule may be loaded with more providers')]);
});

describe('dynamic modules', () => {
  const BUILDER = `
    const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } = new ConfigurableModuleBuilder()
      .setClassMethodName('forRoot').setExtras({ isGlobal: false }, (definition, extras) => ({ ...definition, global: extras.isGlobal })).build();
    @Injectable() class Client { constructor(@Inject(MODULE_OPTIONS_TOKEN) options) {} }
    @Module({ providers: [Client], exports: [Client] }) class ClientModule extends ConfigurableModuleClass {}
    @Injectable() class User { constructor(client: Client) {} }
    @Module({ providers: [User] }) class UserModule {}`;

  test('ConfigurableModuleBuilder gives the options and honours extras', () => {
    const app = (options) =>
      analyzeApp(`${BUILDER} @Module({ imports: [ClientModule.forRoot(${options}), UserModule] }) class AppModule {}`);
    expect(app('{ isGlobal: true }').edges).toEqual(['Client > MODULE_OPTIONS_TOKEN', 'User > Client']);
    expect(app('{}').warnings).toEqual(['error missing-dependency User']);
  });

  test.each([
    ['useFactory', 'imports: [TenantModule], inject: [Tenant], useFactory: (tenant) => ({})'],
    ['useExisting', 'imports: [TenantModule], useExisting: Tenant'],
    ['useClass', 'useClass: Tenant'],
  ])('request scope bubbles through asynchronous options given with %s', (_name, options) => {
    const report = analyzeApp(`${BUILDER}
      @Injectable({ scope: Scope.REQUEST }) class Tenant {}
      @Module({ providers: [Tenant], exports: [Tenant] }) class TenantModule {}
      @Module({ imports: [ClientModule.forRootAsync({ isGlobal: true, ${options} }), UserModule] }) class AppModule {}`);
    expect(report.scopes).toMatchObject({ Client: 'request', User: 'request' });
    expect(report.warnings).toEqual([]);
  });

  test('a hand-written async form follows only the branch that its options take', () => {
    const report = analyzeApp(`
      @Injectable() class Settings {}
      @Module({}) class MailModule {
        static registerAsync(options) { return { module: MailModule, imports: options.imports || [], providers: this.providersFor(options) }; }
        private static providersFor(options) {
          if (options.useFactory) return [{ provide: 'MAIL', useFactory: options.useFactory, inject: options.inject ?? [] }];
          return [{ provide: 'MAIL', useFactory: (from) => from.create(), inject: [options.useClass] }, { provide: options.useClass, useClass: options.useClass }];
        }
      }
      @Module({ imports: [MailModule.registerAsync({ useClass: Settings })] }) class AppModule {}`);
    expect(report.edges).toEqual(['MAIL > Settings']);
    expect(report.beans.map(({ condition }) => condition)).toEqual([null, null]);
  });

  test.each([
    [10, []],
    [11, ['warning duplicate-singleton Store']],
    [12, ['warning duplicate-singleton Store']],
  ])('on Nest %i, equal forRoot() calls give %j', (version, warnings) => {
    const report = analyzeApp(
      `
      @Injectable() class Store { items = []; }
      @Module({}) class StoreModule { static forRoot(name) { return { module: StoreModule, providers: [Store, { provide: 'NAME', useValue: name }] }; } }
      @Module({ imports: [StoreModule.forRoot('a')] }) class One {}
      @Module({ imports: [One, StoreModule.forRoot('a')] }) class AppModule {}`,
      { version },
    );
    expect(report.warnings).toEqual(warnings);
  });

  test("a library's module holds the class and the dependencies that it is given", () => {
    const report = analyzeApp(`import { OrmModule, InjectRepository, getRepositoryToken } from 'orm';
      class Book {} class Shelf {} class FakeShelves {}
      @Injectable() class OrmSettings {}
      @Injectable() class Books { constructor(@InjectRepository(Book) books, @InjectRepository(Shelf) shelves) {} }
      @Module({ imports: [OrmModule.forRootAsync({ useClass: OrmSettings })], providers: [Books, { provide: getRepositoryToken(Shelf), useClass: FakeShelves }] }) class AppModule {}`);
    expect(report.edges).toEqual(['Books > FakeShelves', 'Books > Repository(Book)', 'OrmModule options > OrmSettings']);
    expect(report.bean('Repository(Book)').external).toBe(true);
  });

  test('ConditionalModule imports under a condition', () => {
    const report = analyzeApp(`import { ConditionalModule } from '@nestjs/config';
      @Injectable() class A {} @Module({ providers: [A] }) class Extra {}
      @Module({ imports: [ConditionalModule.registerWhen(Extra, 'USE_EXTRA')] }) class AppModule {}`);
    expect(report.bean('A').condition).toBe('process.env.USE_EXTRA');
  });
});

test.each([
  [10, 'Second'],
  [11, 'First'],
  [undefined, 'First'],
])('of two imports that export a token, Nest %s takes %s', (version, winner) => {
  const report = analyzeApp(
    `
    class First {} class Second {}
    @Module({ providers: [{ provide: 'T', useClass: First }], exports: ['T'] }) class One {}
    @Module({ providers: [{ provide: 'T', useClass: Second }], exports: ['T'] }) class Two {}
    @Injectable() class H { constructor(@Inject('T') t) {} }
    @Module({ imports: [One, Two], providers: [H] }) class AppModule {}`,
    { version },
  );
  expect(report.edges).toEqual([`H > ${winner}`]);
});

test("the project's own decorators are followed", () => {
  const report = analyzeApp(`
    @Injectable({ scope: Scope.REQUEST }) class Guard {}
    @Injectable() class Pipe { transform() {} }
    class Dto {}
    const Auth = () => applyDecorators(UseGuards(Guard));
    const InjectName = () => Inject('NAME');
    const Feature = (meta) => (target) => { Module({ ...meta, providers: [{ provide: 'NAME', useValue: 'x' }] })(target); };
    @Controller() class C { constructor(@InjectName() name: string) {} @Auth() @Get() get(@Body(Pipe) body, @Body(Dto) other) {} }
    @Feature({ controllers: [C] }) class AppModule {}`);
  expect(report.edges).toEqual(['C > Guard', 'C > NAME', 'C > Pipe']);
  expect(report.scopes.C).toBe('request');
});

test('mixins, middleware, resolvers and gateways are beans', () => {
  const report = analyzeApp(`import { Resolver } from '@nestjs/graphql'; import { WebSocketGateway } from '@nestjs/websockets';
    @Injectable() class Roles {}
    function RoleGuard(role) { class RoleMixin { constructor(@Inject(Roles) roles) {} } return mixin(RoleMixin); }
    @Injectable() class Logging { constructor(roles: Roles) {} }
    @Resolver() @UseGuards(RoleGuard('admin')) class Query {}
    @WebSocketGateway() class Chat {}
    @Module({ providers: [Roles, Query, Chat] }) class AppModule { configure(consumer) { consumer.apply(Logging).forRoutes('*'); } }`);
  expect(Object.fromEntries(report.beans.map(({ className, role }) => [className, role]))).toEqual({
    Roles: 'provider',
    Query: 'resolver',
    Chat: 'gateway',
    RoleMixin: 'guard',
    Logging: 'middleware',
  });
  expect(report.edges).toEqual(['Logging > Roles', 'Query > RoleMixin', 'RoleMixin > Roles']);
});

describe('several applications', () => {
  const shared = `${IMPORTS}@Controller() export class Status {} @Injectable() export class Cache { items = []; } @Module({ controllers: [Status], providers: [Cache] }) export class Shared {}`;
  const app = (name, providers = '') => `${IMPORTS}import { Shared } from '../shared'; class Guard {}
    @Module({ imports: [Shared], providers: [${providers}] }) class ${name} {} NestFactory.create(${name});`;

  test('a module that two programs load stands once, and is no duplicate', () => {
    const report = analyzeFiles({ 'shared.ts': shared, 'api/main.ts': app('Api'), 'worker/main.ts': app('Worker') });
    expect(report.names).toEqual(['Cache', 'Status']);
    expect(report.findings).toEqual([]);
  });

  test('a bean whose scope differs between them stands once for each scope', () => {
    const report = analyzeFiles({
      'shared.ts': shared,
      'api/main.ts': app('Api', '{ provide: APP_GUARD, useClass: Guard, scope: Scope.REQUEST }'),
      'worker/main.ts': app('Worker'),
    });
    expect(
      report.beans
        .filter(({ name }) => name === 'Status')
        .map(({ effectiveScope }) => effectiveScope)
        .sort(),
    ).toEqual(['request', 'singleton']);
  });

  test('a module that nothing loads is shown, and what it lacks is a gap', () => {
    const report = analyzeFiles({
      'lib.ts': `${IMPORTS}class Other {} @Injectable() class A { constructor(other: Other) {} } @Module({ providers: [A] }) export class Lib {}`,
    });
    expect([report.names, report.warnings]).toEqual([['A'], []]);
    expect(report.gapTexts[0]).toContain('no application is seen to load Lib');
  });
});

test('test files add no beans and no findings, but a feature named "tests" is kept', () => {
  const spec = `${IMPORTS}@Injectable() class Fake { constructor(@Inject('NONE') none) {} } @Module({ providers: [Fake] }) class FakeModule {} NestFactory.create(FakeModule);`;
  const report = analyzeApp("import { ExamModule } from './tests/exam'; @Module({ imports: [ExamModule] }) class AppModule {}", {
    files: {
      'a.spec.ts': spec,
      'b.e2e-spec.ts': spec,
      'test/app.ts': spec,
      '__mocks__/m.ts': spec,
      'tests/exam.ts': `${IMPORTS}class Exam {} @Module({ providers: [Exam] }) export class ExamModule {}`,
    },
  });
  expect([report.names, report.findings]).toEqual([['Exam'], []]);
});

test.each([
  [10, []],
  [11, []],
  [12, ['error missing-dependency Log', 'error missing-dependency Mailer']],
])("in Nest %i a subclass's constructor has the decorators of its base", (version, warnings) => {
  const report = analyzeApp(
    `import { ConsoleLogger } from '@nestjs/common';
    interface Wire {} class Absent {}
    @Injectable() class Base { constructor(@Inject('wire') wire: Wire, @Optional() absent: Absent) {} }
    @Injectable() class Mailer extends Base { constructor(wire: Wire, absent: Absent) { super(wire, absent); } }
    @Injectable() class Log extends ConsoleLogger { constructor(context: string) { super(context); } }
    @Module({ providers: [Mailer, Log, { provide: 'wire', useValue: {} }] }) class AppModule {}`,
    { version },
  );
  expect(report.edges).toContain('Mailer > wire');
  expect(report.warnings).toEqual(warnings);
});
