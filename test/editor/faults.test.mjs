// What the installed VSIX does when its worker is broken or slow, or a test never ends; and the ways into a trial.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { resultFile, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { isAlive } from '../support/processes.mjs';
import { launchEditor } from './rig/editor.mjs';
import { chooseAction, offers } from './rig/quick-fix.mjs';
import * as views from './rig/views.mjs';
import { codeLens, openFile, reloadWindow, runCommand, webview } from './rig/workbench.mjs';

const { beanRow, clickLens, expand, moveCursor, pickRow, soon, statusItem, testRow } = views;
const SHOP = `import { Component, createContext, inject } from 'beanscope/container';

@Component({ scope: 'prototype' })
export class Cart {
  add(): void {}
}

@Component()
export class Till {
  private readonly cart = inject(Cart);

  scan(): void {
    this.cart.add();
  }
}

void createContext({ beans: [Cart, Till] });
`;
const TESTS = `const { test } = require('node:test');

test('ends', () => require(${JSON.stringify(join(root, 'dist/container'))}).createContext({ beans: [class Bell {}] }));

test('never ends', () => {
  require('node:fs').writeFileSync('pid', String(process.pid));
  return new Promise(() => setInterval(() => {}, 1000));
});
`;

/** Holds back the first report while the file `hold` exists beside it, and every question for fixes while `gate` does. */
const SLOW_WORKER = `const { parentPort } = require('node:worker_threads');
  const exists = (name) => require('node:fs').existsSync(__dirname + '/' + name);
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = function send(message) {
    if (message.answer && exists('hold')) setTimeout(send, 100, message);
    else post(message);
  };
  const on = parentPort.on.bind(parentPort);
  parentPort.on = (event, listener) => on(event, function pass(message) {
    if (message?.question?.type === 'fixes' && exists('gate')) setTimeout(pass, 100, message);
    else listener(message);
  });
  require('./real-worker.js');`;

describe.runIf(process.platform === 'linux')('faults in the editor', { timeout: 300_000 }, () => {
  let editor, page, workspace, dist;
  const shoot = (name) => page.screenshot({ path: resultFile(`faults-${name}.png`), animations: 'disabled' });
  /** VS Code starts watching in its own time, so the file is written until it has been noticed. */
  const writeUntil = (status) =>
    soon(() => (writeFiles(workspace, { 'shop.ts': SHOP }), statusItem(page).allTextContents()), { interval: 2000 }).toEqual([
      expect.stringContaining(status),
    ]);

  beforeAll(async () => {
    workspace = writeFiles(scratchFolder('shop'), {
      'package.json': { scripts: { test: 'node --test' } },
      'test/shop.test.js': TESTS,
    });
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: { ...views.QUIET_SETTINGS, 'editor.accessibilitySupport': 'on' },
    });
    ({ page } = editor);
    page.setDefaultTimeout(60_000);
    const installed = join(editor.profile, 'extensions');
    dist = join(
      installed,
      readdirSync(installed).find((name) => name.includes('beanscope')),
      'dist',
    );
    renameSync(join(dist, 'worker.js'), join(dist, 'real-worker.js'));
    writeFiles(dist, { 'worker.js': "throw new Error('the install is damaged');" });
  }, 300_000);
  afterEach(({ task }) => task.result?.state === 'fail' && shoot(`failure-${task.id}`));
  afterAll(() => editor?.close());

  test('a failed analysis shows in the status bar, with its cause in the log, until one succeeds', async () => {
    await openFile(page, 'shop.test.js');
    await writeUntil('Bean analysis failed');
    // The last write starts another analysis, and a click is lost while the item is drawn anew.
    await soon(async () => (await pickRow(page, 'Show the log').isVisible()) || statusItem(page).click(), {
      interval: 2000,
    }).toBe(true);
    await pickRow(page, 'Show the log').click();
    await page
      .locator('.panel .view-line', { hasText: /the.install.is.damaged/ })
      .first()
      .waitFor();
    await shoot('failed');
    await runCommand(page, 'View: Toggle Panel Visibility');
    writeFiles(dist, { 'worker.js': SLOW_WORKER, gate: '' });
    await writeUntil('2 beans');
  });

  test('a first analysis that takes long shows how far it has come', async () => {
    writeFiles(dist, { hold: '' });
    writeFiles(workspace, { 'shop.ts': `${SHOP}// The kept report no longer fits.\n` });
    await reloadWindow(page);
    await soon(() => statusItem(page).textContent()).toMatch(/Finding beans: \d+ files? read/);
    rmSync(join(dist, 'hold'));
    await soon(() => statusItem(page).textContent()).toContain('2 beans');
  });

  test('fixes that take long are looked for on request, and then offered', async () => {
    await openFile(page, 'shop.ts');
    await codeLens(page, 'keeps one Cart').waitFor();
    await moveCursor(page, 10, 30);
    await chooseAction(page, 'Look for fixes');
    await page.locator('.statusbar-item', { hasText: 'trying fixes' }).waitFor();
    rmSync(join(dist, 'gate'));
    await offers(page).filter({ hasText: 'Inject a provider' }).waitFor();
    await page.keyboard.press('Escape');
  });

  test('a lens and a row of the Beans view each begin a trial', async () => {
    const asked = (name) => page.locator('.quick-input-title', { hasText: `What if ${name} were` });
    const trial = () => soon(() => webview(page).locator('body[data-trial]').innerText());
    await clickLens(codeLens(page, 'what if').first(), asked('Cart'));
    await pickRow(page, /^singleton/).click();
    await trial().toMatch(/Cart.*singleton/s);
    await views.showBeans(page);
    await beanRow(page, /^Till(?!:)/).hover();
    await beanRow(page, /^Till(?!:)/)
      .getByLabel('Try Another Scope')
      .click();
    await asked('Till').waitFor();
    await pickRow(page, /^session/).click();
    await trial().toMatch(/Till.*session/s);
    await shoot('trial');
    await runCommand(page, 'View: Close All Editor Groups');
  });

  test('the Test Explorer cancels a test that never ends, and leaves no process', async () => {
    const pid = join(workspace, 'pid');
    await runCommand(page, 'Testing: Focus on Test Explorer View');
    await testRow(page, 'shop').waitFor();
    await runCommand(page, 'Test: Run All Tests');
    await soon(() => existsSync(pid) && readFileSync(pid, 'utf8')).toMatch(/\d/);
    await runCommand(page, 'Test: Cancel Test Run');
    await soon(() => isAlive(Number(readFileSync(pid, 'utf8')))).toBe(false);
    await soon(() => statusItem(page).textContent()).not.toContain('counting');
  });

  test("a screen reader hears a test's name with what it built", async () => {
    await openFile(page, 'shop.test.js');
    await soon(() => codeLens(page, /^Run with instance counts/).count()).toBe(2);
    await clickLens(codeLens(page, /^Run with instance counts/).first(), codeLens(page, 'built 1 instance'));
    for (const name of [/^shop/, 'shop.test.js']) await expand(testRow(page, name));
    await soon(() => testRow(page, /^ends/).getAttribute('aria-label')).toMatch(/^ends, built 1 instance \(Passed\)/);
  });
});
