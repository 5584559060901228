// A window in Restricted Mode, on nested folders whose names are full of markup.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { resultFile, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { launchEditor } from './rig/editor.mjs';
import * as views from './rig/views.mjs';
import { codeLens, hover, openFile, runCommand } from './rig/workbench.mjs';

const { activeFile, beanLabels, beanRow, clickLens, moveCursor, pickRow, soon, statusItem, toast } = views;
const ODD = '[a](command:b) <b>c</b> $(zap) **d** www.example.test';
const MARK = "require('node:fs').writeFileSync(__dirname + '/ran', '');";
const shown = async (locator) => (await locator.textContent()).replaceAll('\u2060', '').replaceAll('\u00a0', ' ');

const FILES = {
  'outer/package.json': { scripts: { test: 'node mark.js' } },
  'outer/.vscode/settings.json': { 'beanscope.testCommand': 'node mark.js' },
  'outer/mark.js': MARK,
  'outer/jest.config.js': MARK,
  'outer/node_modules/typescript/index.js': MARK.replace('/ran', '/../../ran'),
  'outer/node_modules/@nestjs/common/index.js': MARK.replace('/ran', '/../../../ran'),
  'outer/odd.spec.ts': `test(${JSON.stringify(ODD)}, () => {});\n`,
  'outer/odd.module.ts': `import { Inject, Injectable, Module } from '@nestjs/common';
@Injectable()
export class Holder {
  constructor(@Inject('${ODD}') held: string) {}
}
@Module({
  providers: [Holder, { provide: '${ODD}', useValue: 1 }],
})
export class OddModule {}
@Module({ providers: globalThis.unseen() })
export class UnseenModule {}
`,
  'outer/inner/inner.module.ts': `import { Injectable, Module, Scope } from '@nestjs/common';
@Injectable({ scope: Scope.REQUEST })
export class Starter { onModuleInit() { start(); } }
@Module({ providers: [Starter] })
export class InnerModule {}
`,
  'both.code-workspace': { folders: [{ path: 'outer' }, { path: 'outer/inner', name: 'inner $(zap)' }] },
};

describe.runIf(process.platform === 'linux')('an untrusted workspace', { timeout: 300_000 }, () => {
  let editor, page, top;
  const shoot = (name) => page.screenshot({ path: resultFile(`trust-${name}.png`), animations: 'disabled' });
  const expectAsText = async (locator) => {
    await soon(() => shown(locator)).toContain(ODD);
    expect(
      await locator.locator('.codicon-zap, a[data-href^="command:b"], a[href^="command:b"], a[data-href*="example"]').count(),
    ).toBe(0);
  };

  beforeAll(async () => {
    top = writeFiles(scratchFolder(), FILES);
    editor = await launchEditor({
      workspace: join(top, 'both.code-workspace'),
      vsix: [join(root, 'beanscope.vsix')],
      settings: { ...views.QUIET_SETTINGS, 'security.workspace.trust.startupPrompt': 'never' },
      workspaceTrust: true,
    });
    ({ page } = editor);
    page.setDefaultTimeout(120_000);
    await page.locator('.statusbar').getByText('Restricted Mode').waitFor();
    await openFile(page, 'odd.module.ts');
  }, 300_000);
  afterEach(({ task }) => task.result?.state === 'fail' && shoot(`failure-${task.id}`));
  afterAll(() => editor?.close());

  test('is analysed, and a folder inside another counts once', async () => {
    await codeLens(page, '1 holder').waitFor();
    await soon(() => statusItem(page).textContent()).toContain('3 beans · 1 gap');
    await views.showBeans(page);
    await soon(() => beanLabels(page)).toContain('inner $(zap), 1 bean · 1 error');
  });

  test('the status bar opens the gaps, and a gap its line', async () => {
    await statusItem(page).click();
    await pickRow(page, 'odd.module.ts:10').waitFor();
    await shoot('gaps');
    await pickRow(page, 'odd.module.ts:10').click();
    await page.locator('[id="status.editor.selection"]').getByText('Ln 10').waitFor();
  });

  test('a name stays text in the hover, the view, its tooltip, a list and a notification', async () => {
    await expectAsText(await hover(page, 'held'));
    await page.keyboard.press('Escape');
    await expectAsText(beanRow(page, '[a]'));
    await beanRow(page, '[a]')
      .locator('.label-name')
      .hover({ position: { x: 10, y: 8 } });
    await expectAsText(page.locator('.workbench-hover', { hasText: 'a value' }));
    await shoot('tooltip');
    await runCommand(page, 'Beanscope: Find Bean');
    await expectAsText(pickRow(page, '[a]'));
    await pickRow(page, 'Starter').click();
    await soon(() => activeFile(page)).toContain('inner.module.ts');

    // VS Code starts watching in its own time, so the file is made anew until it has been noticed.
    const write = () => {
      rmSync(join(top, 'outer/lone.module.ts'), { force: true });
      writeFiles(top, { 'outer/lone.module.ts': FILES['outer/odd.module.ts'].replace('[Holder, ', '[').replace('Odd', 'Lone') });
    };
    await soon(() => (write(), statusItem(page).textContent()), { interval: 2000, timeout: 90_000 }).toContain('4 beans');
    await openFile(page, 'lone.module.ts');
    await codeLens(page, '0 holders').first().waitFor();
    await moveCursor(page, 7, 32);
    await runCommand(page, 'Beanscope: Go to Holders');
    await soon(() => shown(toast(page, 'No bean is seen to hold'))).toContain('[a] (command:b) <b>c</b> $(zap)');
    expect(await toast(page, 'No bean').locator('.notification-list-item-message a').count()).toBe(0);
  });

  test('runs nothing, from the palette or from a lens', async () => {
    const refusal = toast(page, 'Running tests needs a trusted workspace');
    await Promise.all([refusal.waitFor(), runCommand(page, 'Beanscope: Run Tests with Instance Counts')]);
    await runCommand(page, 'Notifications: Clear All Notifications');
    await refusal.waitFor({ state: 'hidden' });
    await openFile(page, 'odd.spec.ts');
    await clickLens(codeLens(page, 'Run file with instance counts'), refusal);
    await runCommand(page, 'Testing: Focus on Test Explorer View');
    for (const name of [/^outer/, 'odd.spec.ts']) await views.expand(views.testRow(page, name));
    await expectAsText(views.testRow(page, '[a]'));
    await shoot('refused');
    expect(existsSync(join(top, 'outer/ran'))).toBe(false);
  });

  test('the view and the status bar item leave with the last bean', async () => {
    await views.showBeans(page);
    for (const file of ['odd.module.ts', 'lone.module.ts', 'inner/inner.module.ts'])
      rmSync(join(top, 'outer', file), { force: true });
    await statusItem(page).waitFor({ state: 'hidden' });
    await page.locator('[aria-label="Beans Section"]').waitFor({ state: 'hidden' });
  });
});
