// What a team shares, in the installed VSIX: the configuration, ignore comments, a baseline and kept traces.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { beanscope } from '../support/cli.mjs';
import { copyOfExample, resultFile, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { header, lines, VERSION_1_TRACE } from '../support/traces.mjs';
import { launchEditor } from './rig/editor.mjs';
import { codeLens, openFile, runCommand } from './rig/workbench.mjs';

const CONFIG = 'beanscope.config.json';
const JOB = 'src/reminders/reminder.job.ts';
const BASELINE = '.beanscope-baseline.json';

describe.runIf(process.platform === 'linux')("a team's files in the editor", () => {
  let editor, page, workspace;
  const shoot = (name) => page.screenshot({ path: resultFile(`team-${name}.png`), animations: 'disabled' });
  const toast = (text) => page.locator('.notification-toast', { hasText: text }).first();

  /** Beanscope's rows in the Problems view, whose labels name the severity, the source, the message and the line. */
  const problems = async () => {
    const labels = await page.locator('.markers-panel .monaco-list-row').evaluateAll((rows) => rows.map((row) => row.ariaLabel));
    return labels.filter((label) => label?.includes('Beanscope'));
  };

  /** VS Code starts watching in its own time, so the files are written until they have been noticed. */
  const expectAfterWriting = (files, ...patterns) =>
    expect
      .poll(() => (writeFiles(workspace, files), problems()), { interval: 1000, timeout: 60_000 })
      .toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));

  /** The dialog fills its field as it loads and as it completes a path, so what is typed can be lost. */
  async function openTrace(folder, answer) {
    const input = page.locator('.quick-input-widget input');
    const title = page.locator('.quick-input-title', { hasText: 'Open the folder of a trace' });
    await runCommand(page, 'Beanscope: Open Trace');
    await title.waitFor();
    await expect.poll(() => input.inputValue()).toContain(workspace);
    const choose = async () => {
      if (!(await title.isVisible())) return true;
      await input.fill(`${folder}/`, { timeout: 3000 });
      await page.locator('.quick-input-list .monaco-list-row', { hasText: 'shard' }).waitFor({ timeout: 3000 });
      await page.locator('.quick-input-action').getByText('Open Trace').click({ timeout: 3000 });
      return false;
    };
    // A notification leaves by itself, so it is looked for from the start.
    await Promise.all([
      toast(answer).waitFor({ timeout: 90_000 }),
      expect.poll(() => choose().catch(() => false), { interval: 500, timeout: 60_000 }).toBe(true),
    ]);
  }

  beforeAll(async () => {
    workspace = writeFiles(copyOfExample(), { [CONFIG]: {} });
    await beanscope(['analyze', '--write-baseline', BASELINE], { cwd: workspace });
    editor = await launchEditor({
      workspace,
      vsix: [join(root, 'beanscope.vsix')],
      settings: { 'typescript.validate.enable': false },
    });
    ({ page } = editor);
    page.setDefaultTimeout(60_000);
    await openFile(page, 'reminder.job.ts');
    await codeLens(page, 'never runs').waitFor();
    await runCommand(page, 'Problems: Focus on Problems View');
  });
  afterEach(({ task }) => task.result?.state === 'fail' && shoot('failure'));
  afterAll(() => editor?.close());

  test('a wrong key is a problem at its line, and the rest of the configuration applies', async () => {
    const config = '{\n  "severities": { "lost-lifecycle": "warning" },\n  "exlude": [],\n}';
    await expectAfterWriting({ [CONFIG]: config }, /^Error.*Did you mean "exclude".* line 3/, /^Warning.*never runs/);
    await shoot('config');
  });

  test("the configuration's baseline applies, and is followed", async () => {
    await expectAfterWriting({ [CONFIG]: { baseline: BASELINE } });
    await expectAfterWriting({ [BASELINE]: { format: 'beanscope-baseline', version: 1, findings: [] } }, /^Error.*never runs/);
  });

  test('a comment above the decorator silences the finding', async () => {
    const text = readFileSync(join(workspace, JOB), 'utf8');
    await expectAfterWriting({ [JOB]: text }, /never runs/);
    await expectAfterWriting({ [JOB]: text.replace('  @Cron(', '  // beanscope-ignore lost-lifecycle\n$&') });
  });

  test('Open Trace shows the counts of a kept trace, and says where the timeline ends', async () => {
    const kept = readFileSync(join(VERSION_1_TRACE, 'bookshop.jsonl'), 'utf8');
    const bean = { type: 'bean', id: 1, framework: 'nest', name: 'ReminderJob', className: 'ReminderJob' };
    const many = Array.from({ length: 25_000 }, (_, index) => lines({ type: 'create', id: index + 2, bean: 1 })).join('');
    const traces = writeFiles(scratchFolder(), { 'shard/1.jsonl': kept, 'shard/2.jsonl': lines(header(), bean) + many });
    await openTrace(traces, /npm test has 25,042 instances.*The timeline shows the first/);
    await openFile(page, 'reminder.job.ts');
    await codeLens(page, '25,000 instances').waitFor();
    await shoot('trace');
  });

  test('a newer trace is refused', async () => {
    await openTrace(writeFiles(scratchFolder(), { 'shard/1.jsonl': lines(header(2)) }), 'has trace format 2');
  });
});
