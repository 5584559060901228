// The panel on a large project in real VS Code: the keyboard, exports and a reload of the window.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { generateProject } from '../../bench/generate.mjs';
import { resultFile, root, scratchFolder } from '../support/folders.mjs';
import { launchEditor } from './rig/editor.mjs';
import { reloadWindow, runCommand, webview } from './rig/workbench.mjs';

describe.runIf(process.platform === 'linux')('the panel on a large project', () => {
  let editor, page, workspace;
  const inPanel = (selector) => webview(page).locator(selector);
  const trail = () => inPanel('.place nav button').allTextContents();
  const settled = () => inPanel('body[aria-busy="false"]').waitFor();
  const shoot = (name) => page.screenshot({ path: resultFile(`editor-panel-${name}.png`), animations: 'disabled' });

  beforeAll(async () => {
    workspace = scratchFolder();
    generateProject(workspace, 400);
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: { 'workbench.colorTheme': 'Dark Modern' },
    });
    ({ page } = editor);
    page.setDefaultTimeout(60_000);
    await runCommand(page, 'Beanscope: Show Bean Graph');
  });
  afterEach(({ task }) => task.result?.state === 'fail' && shoot('failure'));
  afterAll(() => editor?.close());

  test('opens with modules collapsed, and goes to a bean by keyboard', async () => {
    await inPanel('.tile').first().waitFor();
    await shoot('collapsed');
    await inPanel('.tile[data-group="Feature3Module"]').press('Enter');
    await inPanel('.card[data-bean="Service3x0"]:focus').waitFor();
    await page.keyboard.press('PageDown');
    await inPanel('.card[data-bean="Service3x1"]:focus').waitFor();
    await shoot('module');
    await page.keyboard.press('n');
    await expect.poll(trail).toEqual(['All beans', 'Around Service3x1']);
    await settled();
  });

  test.each([
    ['svg', 'Service3x1'],
    ['png', 'IEND'],
  ])('exports %s through the save dialog', async (format, content) => {
    const file = join(workspace, `beans.${format}`);
    await webview(page)
      .getByRole('button', { name: `Export as ${format.toUpperCase()}` })
      .press('Enter');
    const dialog = page.locator('.quick-input-widget', { hasText: 'Export the Bean Graph' });
    await expect.poll(() => dialog.locator('.quick-input-box input').inputValue()).toBe(file);
    await dialog.getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => existsSync(file) && readFileSync(file, 'latin1').includes(content)).toBe(true);
  });

  test('comes back after a reload, at the same place and with its prediction', async () => {
    await webview(page).getByRole('button', { name: 'Predict' }).press('Enter');
    await inPanel('.card.selected .predicted').waitFor();
    await reloadWindow(page);
    await inPanel('.card.selected[data-bean="Service3x1"] .predicted').waitFor();
    await expect.poll(trail).toEqual(['All beans', 'Around Service3x1']);
    await shoot('reloaded');
    await webview(page).getByRole('button', { name: 'Back' }).press('Enter');
    await expect.poll(trail).toEqual(['All beans', 'Feature3Module']);
  });
});
