import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { beanscope } from '../support/cli.mjs';
import { copyOfExample, NEST, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';

const EXAMPLE = NEST[11];
const WITH_WARNING = join(NEST[12], 'stateful-service-in-two-modules');

test('the text report has the finding with its code and path, then the table', async () => {
  const { code, stdout } = await beanscope(['analyze'], { cwd: EXAMPLE });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^error lost-lifecycle on ReminderJob {2}src\/reminders\/reminder\.job\.ts:16:3\n/);
  expect(stdout).toContain('> 16 |   remind(): void {\n       |   ^^^^^^\n');
  expect(stdout).toMatch(
    /→ AuditTrail gets REQUEST \(request-scoped\) by constructor +src\/audit\/audit-trail\.ts:7:15\n\nModule +Bean +Scope +Holders\n/,
  );
  expect(stdout).toMatch(/OrderService +request-scoped \(declared singleton\) +2 {2}because of AuditTrail/);
  expect(stdout).not.toContain('scope-bubbling');
  expect((await beanscope(['analyze', EXAMPLE, '--all'])).stdout).toContain('info scope-bubbling on OrderService');
});

test('JSON goes to --out, and is the same wherever the project lies', async () => {
  const out = join(scratchFolder(), 'report.json');
  expect((await beanscope(['analyze', EXAMPLE, '--format', 'json', '--out', out])).stdout).toBe('');
  const text = readFileSync(out, 'utf8');
  expect((await beanscope(['analyze', copyOfExample(), '--format', 'json'])).stdout).toBe(text);
  const { schemaVersion, beans } = JSON.parse(text);
  expect([schemaVersion, beans.find(({ name }) => name === 'OrderService')]).toMatchObject([
    1,
    {
      className: 'OrderService',
      framework: 'nest',
      container: 'OrdersModule',
      declaredScope: 'singleton',
      effectiveScope: 'request',
      condition: null,
      external: false,
      scopeCause: 'nest:src/audit/audit.module.ts#AuditModule/AuditTrail',
      location: { file: 'src/orders/order.service.ts', line: 7, column: 14 },
    },
  ]);
});

test.each([
  [WITH_WARNING, [], 0],
  [WITH_WARNING, ['--fail-on', 'warning'], 1],
  [EXAMPLE, ['--fail-on', 'warning'], 1],
  [EXAMPLE, ['--fail-on', 'never'], 0],
])('--fail-on decides the exit code (%#)', async (folder, flags, code) => {
  expect((await beanscope(['analyze', folder, ...flags])).code).toBe(code);
});

test.each([
  [['analyze', 'nowhere'], 'nowhere: no such folder'],
  [['analyze', 'package.json'], 'package.json is a file'],
  [['analyze', '--formt', 'json'], "unknown option '--formt'"],
  [['analyze', '--format', 'xml'], 'Allowed choices are text, json'],
  [['analyze', '--out', 'nowhere/report'], 'there is no folder nowhere'],
  [['analyze', 'a', 'b'], 'too many arguments'],
  [['analyse'], 'Did you mean analyze?'],
  [['run'], "missing required argument 'command'"],
  [['run', '--dir', 'nowhere', '--', 'node'], 'nowhere: no such folder'],
  [['run', '--', 'no-such-program'], 'cannot run no-such-program: there is no such command'],
])('%j gets one line and exit 2', async (args, cause) => {
  const { code, stdout, stderr } = await beanscope(args);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^beanscope: .*\n$/)]);
  expect(stderr).toContain(cause);
});

test('--help and --version', async () => {
  expect(await beanscope(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await beanscope(['--help'])).toMatchObject({ code: 0, stdout: expect.stringMatching(/analyze[^]*run/) });
  expect((await beanscope(['analyze', '--help'])).stdout).toContain('--fail-on');
});

test('a folder with no beans says what was looked for', async () => {
  expect(await beanscope(['analyze', scratchFolder()])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^No beans found in[^]*looked\sfor\sSpring,\sNestJS,\sInversify,\stsyringe,\sAwilix\sand\sbeanscope\/container\.\n$/,
    ),
  });
});

test("the user's text cannot steer the terminal", async () => {
  const source = `${IMPORTS}@Injectable() class A { constructor(@Inject('\u001b[2Jgone') a) {} } @Module({ providers: [A, { provide: '\\x1b[31m', useValue: 1 }] }) class AppModule {}${START}`;
  const { stdout } = await beanscope(['analyze', writeFiles(scratchFolder(), { 'main.ts': source })]);
  expect([stdout.includes('[2Jgone'), stdout.includes('\u001b')]).toEqual([true, false]);
});

test('the cache changes no result, also when it is stale, damaged or cannot be written', async () => {
  const folder = copyOfExample();
  const cache = scratchFolder();
  const report = async (env = { BEANSCOPE_CACHE_DIR: cache }, ...flags) =>
    (await beanscope(['analyze', folder, '--format', 'json', ...flags], { env })).stdout;
  const cold = await report(undefined, '--no-cache');
  expect(readdirSync(cache)).toEqual([]);
  expect([await report(), await report()]).toEqual([cold, cold]);

  const file = join(cache, readdirSync(cache)[0]);
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('OrderService', 'OrderSurvice'));
  expect([await report(), await report({ BEANSCOPE_CACHE_DIR: join(file, 'below a file') })]).toEqual([cold, cold]);

  writeFiles(folder, { 'src/audit/audit-trail.ts': 'export class AuditTrail {}' });
  expect(JSON.parse(await report()).findings).toEqual([]);
});
