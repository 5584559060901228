// What a person does in the side bar's views and the status bar, as Playwright steps.
import { expect } from 'vitest';
import { runCommand } from './workbench.mjs';

export const QUIET_SETTINGS = {
  'workbench.colorTheme': 'Dark Modern',
  'editor.minimap.enabled': false,
  'breadcrumbs.enabled': false,
  'editor.stickyScroll.enabled': false,
  'workbench.tree.enableStickyScroll': false,
  'typescript.validate.enable': false,
  'git.enabled': false,
};

/** Much here waits for TypeScript's server or a test runner to start. */
export const soon = (read, options) => expect.poll(read, { timeout: 120_000, ...options });

const labelsOf = (rows) =>
  rows.evaluateAll((all) => all.sort((a, b) => a.dataset.index - b.dataset.index).map((row) => row.ariaLabel.trim()));

const beansRows = (page) =>
  page.locator('.pane', { has: page.locator('[aria-label="Beans Section"]') }).locator('.monaco-list-row');
export const beanRow = (page, text) => beansRows(page).filter({ hasText: text }).first();
export const beanLabels = (page) => labelsOf(beansRows(page));

/** Gives the Beans view the whole side bar, since a list draws only the rows that are in sight. */
export async function showBeans(page) {
  await runCommand(page, 'Explorer: Focus on Beans View');
  const files = page.locator('.pane-header[aria-label^="Explorer Section"][aria-expanded="true"]');
  if (await files.count()) await files.click({ position: { x: 10, y: 10 } });
  await beansRows(page).first().waitFor();
}

/** "adds built 2 instances (Passed)". The state is only in the accessible name. */
export const testLabels = (page) =>
  page.locator('.test-explorer .monaco-list-row').evaluateAll((rows) =>
    rows.map((row) => {
      const text = row.textContent.replace(/(?:: )?[\d.]+m?s$/, '').replace('built ', ' built ');
      return `${text} ${/\([A-Z][a-z ]+\)/.exec(row.ariaLabel)?.[0]}`;
    }),
  );
export const testRow = (page, text) => page.locator('.test-explorer .monaco-list-row', { hasText: text }).first();

export async function expand(row) {
  const open = async () => {
    if ((await row.getAttribute('aria-expanded')) === 'false') await row.locator('.monaco-tl-twistie').click();
    return row.getAttribute('aria-expanded');
  };
  await soon(open, { interval: 1000 }).toBe('true');
}

export const statusItem = (page) => page.locator('[id="beanscope.beanscope.status"]');
export const toast = (page, text) => page.locator('.notification-toast', { hasText: text }).first();
export const pickRow = (page, text) => page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first();
export const activeFile = (page) => page.locator('.editor-group-container.active .tab.active').getAttribute('data-resource-name');

export async function moveCursor(page, line, column) {
  const position = page.locator('[id="status.editor.selection"]');
  const move = async () => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('F1');
    await page.locator('.quick-input-widget input').fill(`:${line}:${column}`, { timeout: 3000 });
    await pickRow(page, /line/i).click({ timeout: 10_000, noWaitAfter: true });
    await position.getByText(`Ln ${line}, Col ${column}`).waitFor({ timeout: 3000 });
    return true;
  };
  await soon(() => move().catch(() => false)).toBe(true);
}

/** Lenses are drawn anew at each refresh, and a click on one that has just gone does nothing. So it is clicked until `hasWorked`. */
export async function clickLens(lens, hasWorked) {
  const click = async () => {
    if (!(await hasWorked.isVisible())) await lens.click({ timeout: 10_000, noWaitAfter: true });
    await hasWorked.waitFor({ timeout: 20_000 });
    return true;
  };
  await soon(() => click().catch(() => false)).toBe(true);
}

/** As `openFile`, by an absolute path. */
export async function openPath(page, path) {
  const shown = page.locator(`.editor-instance .monaco-editor[data-uri$="${path}"] .view-line`).first();
  const open = async () => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('F1');
    await page.locator('.quick-input-widget input').fill(path, { timeout: 3000 });
    await pickRow(page, path.replace(/.*\//, '')).click({ timeout: 10_000, noWaitAfter: true });
    await shown.waitFor({ timeout: 5000 });
    return true;
  };
  await soon(() => open().catch(() => false)).toBe(true);
}
