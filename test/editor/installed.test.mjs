// The packaged VSIX, installed in real VS Code and used with mouse and keyboard. Screenshots go to test/results.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { copyOfExample, resultFile, root, writeFiles } from '../support/folders.mjs';
import { launchEditor } from './rig/editor.mjs';
import { codeLens, hover, lensTexts, openFile, runCommand, webview } from './rig/workbench.mjs';

const SETTINGS = {
  'workbench.colorTheme': 'Dark Modern',
  'editor.minimap.enabled': false,
  'breadcrumbs.enabled': false,
  'editor.stickyScroll.enabled': false,
};

describe.runIf(process.platform === 'linux')('the installed extension', () => {
  let editor, page, workspace;
  const shoot = (name) => page.screenshot({ path: resultFile(`editor-${name}.png`), animations: 'disabled' });
  const card = (name) => webview(page).locator(`.card[data-bean="${name}"]`);
  const activeTab = () =>
    page.locator('.editor-group-container').first().locator('.tab.active').getAttribute('data-resource-name');

  beforeAll(async () => {
    workspace = writeFiles(copyOfExample(), { '.vscode/settings.json': {} });
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: SETTINGS,
      viewport: { width: 1500, height: 860 },
    });
    ({ page } = editor);
    page.setDefaultTimeout(60_000);
    await openFile(page, 'reminder.job.ts');
    await runCommand(page, 'View: Toggle Primary Side Bar Visibility');
  });
  afterEach(({ task }) => task.result?.state === 'fail' && shoot('failure'));
  afterAll(() => editor?.close());

  test('shows the scope, the holders and the warning in a lens, with nothing configured', async () => {
    await codeLens(page, 'never runs').waitFor();
    await expect
      .poll(() => lensTexts(page))
      .toEqual(['request-scoped (declared singleton)', '0 holders', '@Cron job remind() never runs', 'what if…']);
    await expect.poll(() => page.locator('.squiggly-error').count()).toBe(1);
  });

  test('explains the scope in a hover, whose chain leads to the cause', async () => {
    const shown = await hover(page, 'ReminderJob');
    await shown.getByText('one instance per request').waitFor();
    await shoot('hover');
    await shown.getByRole('link', { name: 'REQUEST', exact: true }).click();
    await expect.poll(activeTab).toContain('audit-trail.ts');
  });

  test('each part of a lens does something when clicked', async () => {
    await codeLens(page, '1 holder').click();
    await page.locator('.peekview-widget').getByText('order.service.ts').first().waitFor();
    await page.keyboard.press('Escape');
    await openFile(page, 'reminder.job.ts');
    await codeLens(page, 'never runs').click();
    await page.locator('.monaco-hover:visible').getByText('lost-lifecycle').first().waitFor();
    await shoot('warning');
    await page.keyboard.press('Escape');
    await codeLens(page, 'request-scoped').click();
    await page.locator('.monaco-hover:visible').getByText('one instance per request').waitFor();
    await expect.poll(activeTab).toContain('reminder.job.ts');
    await page.keyboard.press('Escape');
  });

  test('runs the tests, with their output, and shows the counts in lens and graph', async () => {
    await runCommand(page, 'Beanscope: Show Bean Graph');
    await card('ReminderJob').waitFor();
    await runCommand(page, 'Beanscope: Run Tests with Instance Counts');
    await page.locator('.notification-toast', { hasText: 'Beanscope: npm test' }).waitFor();
    await page.locator('.notification-toast', { hasText: 'npm test passed. It built 42 instances' }).waitFor();
    await page
      .locator('.panel .view-line', { hasText: /4.passed/ })
      .first()
      .waitFor();
    await codeLens(page, '0 instances').waitFor();
    await shoot('run');
    await expect.poll(() => card('OrderService').locator('.count').textContent()).toBe('×12');
    await runCommand(page, 'Notifications: Clear All Notifications');
    await runCommand(page, 'View: Toggle Panel Visibility');
  });

  test('lights the path of the finding, in every kind of theme', async () => {
    await page.mouse.move(400, 700);
    await page.waitForTimeout(500);
    await shoot('graph');
    await webview(page).locator('.finding.error .row').click();
    const lit = () =>
      webview(page)
        .locator('.card.lit')
        .evaluateAll((cards) => cards.map((each) => each.dataset.bean).sort());
    await expect.poll(lit).toEqual(['AuditTrail', 'OrderService', 'REQUEST', 'ReminderJob']);
    const themes = { light: 'Light Modern', 'high-contrast': 'Default High Contrast', dark: SETTINGS['workbench.colorTheme'] };
    for (const [kind, theme] of Object.entries(themes)) {
      writeFiles(workspace, { '.vscode/settings.json': { 'workbench.colorTheme': theme } });
      await webview(page).locator(`body.vscode-${kind}`).waitFor();
      await page.mouse.move(400, 700);
      await page.waitForTimeout(700);
      await shoot(kind);
    }
  });

  test('opens a bean from the graph, beside it', async () => {
    await card('OrderService').click();
    await expect.poll(activeTab).toContain('order.service.ts');
    await codeLens(page, '12 instances').waitFor();
  });

  test('predicts counts beside the observed ones, for as many requests as the panel says', async () => {
    await runCommand(page, 'Beanscope: Predict Instance Counts');
    await codeLens(page, '3 predicted').waitFor();
    await webview(page).getByLabel('Requests').fill('5');
    await webview(page).getByLabel('Requests').press('Enter');
    await codeLens(page, '5 predicted').waitFor();
    await expect.poll(() => card('OrderService').locator('.predicted').textContent()).toBe('≈5');
    await expect.poll(() => card('OrderService').locator('.count').textContent()).toBe('×12');
    await page.keyboard.press('Escape');
    await shoot('predicted');
  });

  test('shows the timeline of the real run and of the dry run', async () => {
    const bars = () => webview(page).locator('.bars[data-bean="OrderService"] .bar').count();
    await webview(page).locator('[data-choice="timeline"]').click();
    await webview(page).locator('[data-choice="observed"]').click();
    await expect.poll(bars).toBe(12);
    await shoot('timeline-observed');
    await webview(page).locator('[data-choice="predicted"]').click();
    await expect.poll(bars).toBe(5);
    await webview(page).locator('[data-choice="graph"]').click();
  });

  test('follows an unsaved edit that mends the job', async () => {
    await page.locator('.editor-group-container').first().locator('.view-line', { hasText: 'AuditTrail,' }).last().click();
    await page.keyboard.press('Control+Shift+K');
    await codeLens(page, /^singleton$/).waitFor();
    await expect.poll(() => webview(page).locator('.finding.error').count()).toBe(0);
    await expect.poll(() => card('ReminderJob').getAttribute('class')).toContain('scope-singleton');
    expect(readFileSync(join(workspace, 'src/orders/order.service.ts'), 'utf8')).toContain('audit: AuditTrail');
  });

  test('the walkthrough opens a frozen prototype, and a fix, each with its counts', async () => {
    await runCommand(page, 'File: Revert File');
    await runCommand(page, 'View: Close All Editor Groups');
    await runCommand(page, 'Beanscope: Get Started');
    const open = () => page.locator('.getting-started-step.expanded').getByText('Open it with its counts').click();
    await page.locator('.getting-started-step.expanded', { hasText: 'A prototype frozen' }).waitFor();
    await page.waitForTimeout(1500);
    await shoot('walkthrough');
    await open();
    await codeLens(page, 'keeps one Payment').waitFor();
    await expect.poll(() => card('Payment').locator('.predicted').textContent()).toBe('≈1');
    await webview(page).locator('[data-choice="timeline"]').click();
    await webview(page).locator('.bars[data-bean="Payment"] .bar.captive').waitFor();
    await shoot('frozen');

    await runCommand(page, 'View: Close All Editor Groups');
    await runCommand(page, 'Beanscope: Get Started');
    await page.locator('.getting-started-step', { hasText: 'Fix 4' }).click();
    await page.locator('.getting-started-step.expanded', { hasText: 'Fix 4' }).waitFor();
    await open();
    await codeLens(page, '3 predicted').waitFor();
    await expect.poll(() => card('Payment').locator('.predicted').textContent()).toBe('≈3');
    await shoot('proxy');
  });
});
