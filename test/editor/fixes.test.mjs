// Quick fixes and "What if" in the installed VSIX, on one project of each framework.
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { resultFile, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { launchEditor } from './rig/editor.mjs';
import { chooseAction, until } from './rig/quick-fix.mjs';
import { codeLens, runCommand, webview } from './rig/workbench.mjs';

const TILL = 'spring/src/main/java/cafe/Till.java';
const EXPORTS = 'nest/exports.ts';
const NEST = `import { Controller, Get, Injectable, Module, Scope } from '@nestjs/common';
import { ModuleRef, NestFactory } from '@nestjs/core';

@Injectable({ scope: Scope.TRANSIENT })
class Sheet {
  rows: string[] = [];
}

@Injectable()
class Locale {}

@Controller()
class ExportController {
  constructor(
    private readonly ref: ModuleRef,
    private readonly locale: Locale,
  ) {}

  @Get()
  rows(): string[] {
    return this.ref.get(Sheet).rows;
  }
}

@Module({ controllers: [ExportController], providers: [Sheet, Locale] })
class AppModule {}

void NestFactory.create(AppModule);
`;

describe.runIf(process.platform === 'linux')('fixes and trials in the editor', { timeout: 300_000 }, () => {
  let editor, page, workspace;
  const read = (file) => readFileSync(join(workspace, file), 'utf8');
  const shoot = (name) => page.screenshot({ path: resultFile(`fixes-${name}.png`), animations: 'disabled' });
  const picks = (text) => page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first();
  const banner = () => webview(page).locator('header', { hasText: 'End trial' }).last().locator('..');

  function goTo(file, text) {
    const lines = read(file).slice(0, read(file).indexOf(text)).split('\n');
    const [line, column] = [lines.length, lines.at(-1).length + 2];
    return until(page, async () => {
      await page.keyboard.press('F1');
      await page.locator('.quick-input-widget input').fill(`${file}:${line}:${column}`, { timeout: 3000 });
      await picks(basename(file)).click({ timeout: 5000 });
      await page
        .locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${file}"]`)
        .waitFor({ timeout: 5000 });
      await page.locator('.statusbar-item', { hasText: `Ln ${line},` }).waitFor({ timeout: 5000 });
    });
  }

  const choose = (title, shot) => chooseAction(page, title, () => shot && shoot(shot));

  beforeAll(async () => {
    workspace = writeFiles(scratchFolder('shops'), { [EXPORTS]: NEST });
    for (const name of ['spring', 'inversify', 'tsyringe', 'awilix', 'container'])
      cpSync(join(root, 'examples', name), join(workspace, name), {
        recursive: true,
        filter: (path) => !/[/\\](?:node_modules|target|test|dist)$/.test(path),
      });
    writeFiles(workspace, { [TILL]: `\uFEFF${read(TILL).replaceAll('    ', '\t').replaceAll('\n', '\r\n')}` });
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: {
        'workbench.colorTheme': 'Dark Modern',
        'files.autoSave': 'afterDelay',
        'files.autoSaveDelay': 100,
        'typescript.validate.enable': false,
        'javascript.validate.enable': false,
        'editor.codeActionWidget.includeNearbyQuickFixes': false,
      },
    });
    ({ page } = editor);
    page.setDefaultTimeout(60_000);
    await goTo(TILL, 'class Till');
    await codeLens(page, 'keeps one Ticket').waitFor();
  });
  afterEach(({ task }) => task.result?.state === 'fail' && shoot(`failure-${task.id.split('_').at(-1)}`));
  afterAll(() => editor?.close());

  test.each([
    ['nest', EXPORTS, 'Locale {}', 'request-scoped', /ExportController.*singleton → request/s],
    ['inversify', 'inversify/src/audit-log.ts', 'AuditLog {', 'transient', /keeps one UnitOfWork/],
    ['tsyringe', 'tsyringe/src/password-login.ts', 'PasswordLogin {', 'singleton', /transient → singleton/],
    ['awilix', 'awilix/src/receipt-printer.js', 'ReceiptPrinter {', 'scoped', /keeps one Session/],
    ['container', 'container/src/payment.js', 'Payment {', 'singleton', /keeps one Payment/],
    ['spring', TILL, 'Till {', 'prototype', /keeps one Ticket/],
  ])('%s: another scope is tried on the bean at the cursor', async (name, file, text, scope, shown) => {
    const source = read(file);
    await goTo(file, text);
    await runCommand(page, 'Beanscope: Try Another Scope');
    await page.locator('.quick-input-title', { hasText: `What if ${text.split(' ')[0]} were` }).waitFor();
    if (name === 'nest') await shoot('scopes');
    await picks(new RegExp(`^${scope}`)).click();
    await expect.poll(() => banner().textContent()).toMatch(new RegExp(`${text.split(' ')[0]}.*${scope}`, 's'));
    await expect.poll(() => banner().textContent()).toMatch(shown);
    await webview(page).locator('body[aria-busy="false"]').waitFor();
    await shoot(`trial-${name}`);
    expect(read(file)).toBe(source);
  });

  test('a trial leaves the lenses as they are, and the panel can end it and begin another', async () => {
    await codeLens(page, 'keeps one Ticket').waitFor();
    await webview(page).getByRole('button', { name: 'End trial' }).press('Enter');
    await webview(page).locator('body:not([data-trial])').waitFor();
    await webview(page).locator('select', { hasText: 'What if' }).selectOption('session');
    await expect.poll(() => banner().textContent()).toMatch(/Till.*session/s);
    await runCommand(page, 'View: Close All Editors');
  });

  test("a finding opens its rule's page", async () => {
    await goTo(TILL, 'Ticket ticket, Menu');
    await choose('Open the page of captive-dependency', 'spring');
    await webview(page).getByRole('heading', { name: 'When to ignore it' }).waitFor();
    await shoot('page');
    await runCommand(page, 'View: Close All Editors');
  });

  test.each(
    [
      [
        'spring',
        TILL,
        'Ticket ticket, Menu',
        'Inject an ObjectProvider: one Ticket per use (predicted',
        /^\uFEFFpackage[^]*\r\n\tprivate final ObjectProvider<Ticket> ticketProvider;\r\n/,
      ],
      [
        'nest',
        EXPORTS,
        'this.ref.get',
        'Use await resolve()',
        /async rows\(\): Promise<string\[\]> \{\n {4}return \(await this.ref.resolve\(Sheet\)\).rows;/,
      ],
      [
        'inversify',
        'inversify/src/audit-log.ts',
        'work: UnitOfWork',
        'Make AuditLog request-scoped',
        /bind\(AuditLog\).toSelf\(\).inRequestScope\(\)/,
        'inversify/src/container.ts',
      ],
      [
        'tsyringe',
        'tsyringe/src/container.ts',
        'registerSingleton',
        'Make Limiter an alias of AttemptCounter',
        /register\('Limiter', \{ useToken: AttemptCounter \}\)/,
      ],
      [
        'awilix',
        'awilix/src/receipt-printer.js',
        'session }',
        'Make ReceiptPrinter scoped',
        /asClass\(ReceiptPrinter\).scoped\(\)/,
        'awilix/src/shop.js',
      ],
      [
        'container',
        'container/src/checkout.js',
        'inject(Payment)',
        'Inject a provider',
        /const payment = this.paymentProvider.getObject\(\);/,
      ],
    ].map(([name, file, text, title, result, changed = file]) => ({ name, file, text, title, result, changed })),
  )('$name: a quick fix changes the source', async ({ name, file, text, title, result, changed }) => {
    await goTo(file, text);
    await choose(title, name === 'spring' ? undefined : name);
    await expect.poll(() => read(changed)).toMatch(result);
    if (name === 'spring') await shoot('spring-fixed');
  });

  test('an info finding, which has no squiggle, can be silenced at its place', async () => {
    const file = 'nest/bubbling.ts';
    writeFiles(workspace, {
      [file]: NEST.replace('@Injectable()\nclass Locale', '@Injectable({ scope: Scope.REQUEST })\nclass Locale'),
    });
    await goTo(file, 'ExportController {');
    await choose('Silence scope-bubbling here');
    await expect.poll(() => read(file)).toContain('// beanscope-ignore scope-bubbling\n');
  });
});
