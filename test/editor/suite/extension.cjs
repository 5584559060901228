const assert = require('node:assert/strict');
const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

const [folder] = vscode.workspace.workspaceFolders;
const uriOf = (file) => vscode.Uri.joinPath(folder.uri, file);
const JOB = 'src/reminders/reminder.job.ts';
const SERVICE = 'src/orders/order.service.ts';

async function eventually(check) {
  for (let tries = 0; ; tries += 1) {
    try {
      return await check();
    } catch (error) {
      if (tries === 300) throw error;
      await sleep(100);
    }
  }
}

async function lensOf(file) {
  await vscode.workspace.openTextDocument(uriOf(file));
  const lenses = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', uriOf(file));
  const facts = lenses.filter(({ command }) => command.command !== 'beanscope.whatIf');
  return facts.map(({ command }) => command.title.replace('\u00a0', ' ')).join(' · ');
}

async function hoverOn(file, word) {
  const document = await vscode.workspace.openTextDocument(uriOf(file));
  const hovers = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    document.positionAt(document.getText().indexOf(word) + word.length - 1),
  );
  return hovers
    .flatMap(({ contents }) => contents.map(({ value }) => value))
    .filter((text) => text.startsWith('**'))
    .join('\n');
}

const problemsIn = (file) => vscode.languages.getDiagnostics(uriOf(file)).filter(({ source }) => source === 'Beanscope');
const setCommand = (text) =>
  vscode.workspace.getConfiguration('beanscope').update('testCommand', text, vscode.ConfigurationTarget.Workspace);

it('activates by itself and shows lenses', async () => {
  await vscode.window.showTextDocument(uriOf(JOB));
  await eventually(async () =>
    assert.equal(await lensOf(JOB), 'request-scoped (declared singleton) · 0 holders · $(error) @Cron job remind() never runs'),
  );
  assert.equal(await lensOf('src/audit/tagged-log.ts'), 'transient · 2 holders');
});

it('reports the lost job with its rule and each step, and no info finding', () => {
  const [problem, ...others] = problemsIn(JOB);
  assert.deepEqual(
    [problem.code, problem.severity, problem.range.start.line, others],
    ['lost-lifecycle', vscode.DiagnosticSeverity.Error, 15, []],
  );
  assert.deepEqual(
    problem.relatedInformation.map(({ location }) => vscode.workspace.asRelativePath(location.uri)),
    [JOB, SERVICE, 'src/audit/audit-trail.ts'],
  );
  assert.deepEqual(problemsIn(SERVICE), []);
});

it('explains a bean, an injection and a registration in hovers', async () => {
  assert.match(
    await hoverOn(SERVICE, 'class OrderService'),
    /one instance per request[^]*\[AuditTrail\]\(.*order\.service\.ts#L9[^]*Held by \[OrderController\].* and \[ReminderJob\]/,
  );
  assert.match(await hoverOn(JOB, 'orders: OrderService'), /This injection passes that scope on to ReminderJob/);
  assert.match(await hoverOn(JOB, 'log: TaggedLog'), /one instance per holder[^]*each ReminderJob gets one TaggedLog of its own/);
  assert.match(
    await hoverOn('src/orders/orders.module.ts', 'providers: [OrderService, OrderStore'),
    /^\*\*OrderStore\*\* · singleton/,
  );
});

it('follows an unsaved edit, and its revert', async () => {
  const editor = await vscode.window.showTextDocument(uriOf(SERVICE));
  await editor.edit((edit) => edit.delete(editor.document.lineAt(8).rangeIncludingLineBreak));
  await eventually(async () => assert.deepEqual([await lensOf(JOB), problemsIn(JOB)], ['singleton · 0 holders', []]));
  await vscode.commands.executeCommand('workbench.action.files.revert');
  await eventually(() => assert.equal(problemsIn(JOB).length, 1));
});

it('follows a folder that is written and removed outside the editor, and keeps names as text', async () => {
  const file = 'src/extra/extra.module.ts';
  const source =
    "import { Module } from '@nestjs/common';\nexport class X { onModuleInit() { go(); } }\n@Module({ providers: [{ provide: 'x', useClass: X, scope: 2 }, { provide: '[a](command:b) <i>', useValue: 1 }] })\nexport class Extra {}";
  fs.mkdirSync(uriOf('src/extra').fsPath);
  await eventually(async () => {
    fs.writeFileSync(uriOf(file).fsPath, source);
    await sleep(500);
    assert.equal(problemsIn(file).length, 1);
  });
  assert.match(await hoverOn(file, "'[a]"), /^\*\*\\\[a\\\]\\\(command\\:b\\\) \\<i\\>\*\*/);
  fs.rmSync(uriOf('src/extra').fsPath, { recursive: true });
  await eventually(() => assert.deepEqual(problemsIn(file), []));
});

it('opens one graph panel', async () => {
  await vscode.commands.executeCommand('beanscope.showGraph');
  await vscode.commands.executeCommand('beanscope.showGraph');
  await eventually(() =>
    assert.equal(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ label }) => label === 'Bean Graph').length, 1),
  );
});

it('counts instances in a test run', async () => {
  await vscode.commands.executeCommand('beanscope.runTests');
  assert.equal(await lensOf(SERVICE), 'request-scoped (declared singleton) · 2 holders · 12 instances');
  assert.match(await hoverOn(SERVICE, 'class OrderService'), /Observed: \*\*12 instances\*\* in npm test/);
});

it('shows a prediction beside what was observed, and makes it again after an edit', async () => {
  await vscode.commands.executeCommand('beanscope.predictCounts');
  assert.match(await lensOf(SERVICE), /2 holders · 3 predicted · 12 instances observed$/);
  assert.match(
    await hoverOn(SERVICE, 'class OrderService'),
    /Predicted: \*\*3 instances\*\* in a dry run of 3 requests[^]*Observed: \*\*12 instances/,
  );
  const editor = await vscode.window.showTextDocument(uriOf(SERVICE));
  await editor.edit((edit) => edit.delete(editor.document.lineAt(8).rangeIncludingLineBreak));
  await eventually(async () => assert.match(await lensOf(SERVICE), /^singleton · 2 holders · 1 predicted/));
  await vscode.commands.executeCommand('workbench.action.files.revert');
});

it('cancelling a run ends its whole process tree and keeps the earlier counts', async () => {
  const pidFile = join(folder.uri.fsPath, 'pid');
  fs.writeFileSync(
    uriOf('child.cjs').fsPath,
    "process.on('SIGTERM', () => {}); require('fs').writeFileSync('pid', String(process.pid)); setInterval(() => {}, 1000);",
  );
  fs.writeFileSync(
    uriOf('parent.cjs').fsPath,
    "require('child_process').spawn('node', ['child.cjs'], { detached: true }); setInterval(() => {}, 1000);",
  );
  await setCommand('node parent.cjs');
  const finished = vscode.commands.executeCommand('beanscope.runTests');
  const pid = await eventually(() => Number(/\d+/.exec(fs.readFileSync(pidFile, 'utf8'))[0]));
  await vscode.commands.executeCommand('beanscope.cancelRun');
  await finished;
  await eventually(() => assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' }));
  await eventually(async () => assert.match(await lensOf(SERVICE), /12 instances observed$/));
});

it('clears the counts, and shows none for a run without Nest', async () => {
  await vscode.commands.executeCommand('beanscope.clearCounts');
  assert.match(await lensOf(SERVICE), /2 holders$/);
  await setCommand('node --version');
  await vscode.commands.executeCommand('beanscope.runTests');
  assert.match(await lensOf(SERVICE), /2 holders$/);
});
