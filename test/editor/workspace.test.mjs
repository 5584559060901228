// The Beans view, go-to and the Test Explorer, in the installed VSIX on one workspace with the five Node examples.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { linkPackages, resultFile, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { launchEditor } from './rig/editor.mjs';
import * as views from './rig/views.mjs';
import { codeLens, hover, openFile, runCommand, webview } from './rig/workbench.mjs';

const { activeFile, beanLabels, beanRow, clickLens, expand, moveCursor, pickRow, soon, statusItem, testLabels, testRow } = views;
const EXAMPLES = ['nest', 'inversify', 'tsyringe', 'awilix', 'container'];
const LONG = { timeout: 200_000 };
const MIXED = `import { expect, test } from 'vitest';
test.each([1, 2])('row %i', (row) => expect(row).toBe(1));
test.skip('waits', () => {});
`;

function copyOfExamples() {
  const top = scratchFolder('examples');
  for (const name of EXAMPLES) {
    const [from, to] = [join(root, 'examples', name), join(top, name)];
    cpSync(from, to, { recursive: true, filter: (path) => !/node_modules$|dist$/.test(path) });
    if (name !== 'container') linkPackages(to, from);
  }
  mkdirSync(join(top, 'container/node_modules'));
  symlinkSync(root, join(top, 'container/node_modules/beanscope'), 'junction');
  return writeFiles(top, {
    'inversify/test/mixed.test.ts': MIXED,
    'notes/test/notes.test.js': "test('has no beans', () => {});",
    'all.code-workspace': { folders: [...EXAMPLES, 'notes'].map((path) => ({ path })) },
  });
}

describe.runIf(process.platform === 'linux')('a workspace of several folders', { timeout: 300_000 }, () => {
  let editor, page, top;
  const shoot = (name) => page.screenshot({ path: resultFile(`workspace-${name}.png`), animations: 'disabled' });
  const beans = () => soon(() => beanLabels(page));
  /** A row that is opened while the view comes into sight may close again, so it is opened before each look. */
  const beansUnder = (name) => soon(() => expand(beanRow(page, name)).then(() => beanLabels(page)), { interval: 1000 });
  const tests = () => soon(() => testLabels(page), LONG);
  const row = (pattern) => expect.stringMatching(pattern);
  /** One place is opened, and several are listed. */
  const reached = () =>
    soon(async () => [await activeFile(page), ...(await page.locator('.peekview-widget').allTextContents())].join(' '));
  const open = (file) => views.openPath(page, join(top, file));
  const status = () => soon(() => statusItem(page).textContent(), LONG);

  beforeAll(async () => {
    top = copyOfExamples();
    editor = await launchEditor({
      workspace: join(top, 'all.code-workspace'),
      vsix: [join(root, 'beanscope.vsix')],
      settings: { ...views.QUIET_SETTINGS, 'workbench.colorTheme': 'Light Modern', 'testing.automaticallyOpenPeekView': 'never' },
      viewport: { width: 1400, height: 1400 },
    });
    ({ page } = editor);
    page.setDefaultTimeout(120_000);
    await openFile(page, 'order.service.ts');
    await statusItem(page).waitFor();
    await views.showBeans(page);
  }, 300_000);
  afterEach(({ task }) => task.result?.state === 'fail' && shoot(`failure-${task.id}`));
  afterAll(() => editor?.close());

  test('the Beans view lists each folder by container and scope, with its findings', async () => {
    await beanRow(page, /^nest/).waitFor();
    await beans().toEqual(expect.arrayContaining([row(/^ReminderJob: @Cron job/), row(/^OrdersModule, \d beans/)]));
    await beans().toEqual(expect.arrayContaining([row(/^request-scoped/), 'OrderService, 2 holders · declared singleton']));
    await shoot('tree');
    await expand(beanRow(page, /^OrderService/));
    await beanRow(page, /^ReminderJobholds it/).click();
    await soon(() => activeFile(page)).toContain('reminder.job.ts');
    await beanRow(page, /^nest/).locator('.monaco-tl-twistie').click();
    const findings = ['AuditLog: keeps one UnitOfWork', 'AttemptCounter: built 2 times', 'ReceiptPrinter: keeps one Session'];
    await beans().toEqual(expect.arrayContaining([...findings, 'Checkout: keeps one Payment'].map(row)));
    expect((await beanLabels(page)).join('\n')).not.toContain('notes');
  });

  test.each([
    ['nest', 'orders/order.service.ts', 11, 22, 'order.store.ts'],
    ['inversify', 'transfer.ts', 9, 42, 'audit-log.ts'],
    ['tsyringe', 'password-login.ts', 6, 34, 'attempt-counter.ts'],
    ['awilix', 'checkout.js', 2, 30, 'receipt-printer.js'],
    ['container', 'checkout.js', 10, 22, 'payment.js'],
  ])('%s: goes from an injection to its bean, and back to the holder', async (name, file, line, column, target) => {
    await open(`${name}/src/${file}`);
    await moveCursor(page, line, column);
    await runCommand(page, 'Beanscope: Go to Injected Bean');
    await soon(() => activeFile(page)).toContain(target);
    await runCommand(page, 'Beanscope: Go to Holders');
    await reached().toContain(file.replace(/.*\//, ''));
  });

  test("Go to Definition stays the language's own, and Go to Implementations finds a bean that it cannot", async () => {
    await open('awilix/src/checkout.js');
    await moveCursor(page, 2, 30);
    await runCommand(page, 'Go to Implementations');
    await reached().toContain('receipt-printer.js');
    await page.keyboard.press('Escape');
    await open('nest/src/orders/order.service.ts');
    await moveCursor(page, 11, 33);
    await runCommand(page, 'Go to Definition');
    await soon(() => activeFile(page)).toContain('order.store.ts');
  });

  test('a lens runs one test, and says what it built', async () => {
    await open('tsyringe/test/login.test.ts');
    await soon(() => codeLens(page, /^Run with instance counts/).count()).toBe(3);
    await clickLens(codeLens(page, /^Run with instance counts/).last(), statusItem(page).getByText('counting'));
    await codeLens(page, 'built 5 instances').waitFor(LONG);
    await soon(() => codeLens(page, 'built').count()).toBe(1);
    await clickLens(codeLens(page, 'built 5 instances'), pickRow(page, 'CodeLogin4 instances'));
    await shoot('built');
    await page.keyboard.press('Escape');
  });

  test('the Test Explorer runs all tests of all folders, and tells how each went', async () => {
    await runCommand(page, 'Testing: Focus on Test Explorer View');
    await testRow(page, 'container').waitFor();
    await runCommand(page, 'Test: Run All Tests');
    const verdicts = EXAMPLES.map((name) => row(`^${name} \\(${name === 'inversify' ? 'Failed' : 'Passed'}\\)`));
    await tests().toEqual(expect.arrayContaining(verdicts));
    await status().not.toContain('counting');
    for (const name of [/^nest/, /^inversify/, 'shop.spec.ts', 'mixed.test.ts', 'row %i', /^awilix/, /^container/])
      await expand(testRow(page, name));
    await tests().toEqual(
      expect.arrayContaining([
        row(/^books each order to its own customer built \d+ instances \(Passed\)/),
        row(/^test\/transfer.test.ts built 7 instances \(Passed\)/),
        row(/^row 1 built nothing \(Passed\)/),
        row(/^row 2 .*\(Failed\)/),
        row(/^waits \(Skipped\)/),
      ]),
    );
    await soon(async () =>
      (await testLabels(page)).filter((label) => /shop.test.js built \d.*\(Passed/.test(label)),
    ).toHaveLength(2);
    expect((await testLabels(page)).join('\n')).not.toContain('notes');
    await shoot('explorer');
  });

  test('a run that leaves out a predicted bean is said to disagree', async () => {
    await open('nest/test/catalog.spec.ts');
    await clickLens(codeLens(page, 'Run file with instance counts'), statusItem(page).getByText('counting'));
    await status().not.toContain('counting');
    await open('nest/src/catalog/catalog.service.ts');
    await runCommand(page, 'Beanscope: Predict Instance Counts');
    await codeLens(page, '0 instances observed (not as predicted)').waitFor();
    await views.showBeans(page);
    await beansUnder(/^nest/).toContain('CatalogService, 1 predicted, 0 observed');
    await (await hover(page, 'CatalogService')).getByText('Not as predicted.').waitFor();
    await shoot('disagreement');
  });

  test('counts go stale with the wiring, and not with a comment', async () => {
    const file = 'nest/src/catalog/catalog.service.ts';
    const text = readFileSync(join(top, file), 'utf8');
    /** VS Code starts watching in its own time, so the file is written until it has been noticed. */
    const writeUntil = (content, lens) =>
      soon(() => (writeFiles(top, { [file]: content }), lens.count()), { interval: 1500, timeout: 90_000 }).toBe(1);

    await writeUntil(text.replace('@Injectable()', '@Injectable({ scope: 1 })'), codeLens(page, '(stale)'));
    await status().toContain('counts stale');
    await beansUnder(/^nest/).toContainEqual(row(/^CatalogService, 0 instances \(stale\)/));
    await webview(page).locator('body[data-stale]').waitFor();
    // A hover that a command opened stays, with its old text, until the editor is clicked.
    await page
      .locator('.editor-group-container')
      .first()
      .locator('.view-line', { hasText: 'PRICES =' })
      .first()
      .click({ position: { x: 5, y: 5 } });
    await page.keyboard.press('Escape');
    await page.locator('.monaco-hover:visible').waitFor({ state: 'hidden' });
    await (await hover(page, 'CatalogService')).getByText('Stale.').waitFor();
    await shoot('stale');
    await writeUntil(`// A comment moves each line.\n\n${text}`, codeLens(page, '(not as predicted)'));
    await status().not.toContain('stale');
  });

  test('the status bar leads to the log', async () => {
    await statusItem(page).click();
    await pickRow(page, 'Show the log').click();
    await page
      .locator('.panel .view-line', { hasText: /nest:.\d+.beans/ })
      .first()
      .waitFor();
  });
});
