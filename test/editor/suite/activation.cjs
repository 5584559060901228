// Runs inside the extension host, in a workspace whose folders have none of the frameworks at first.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const threads = require('node:worker_threads');
const vscode = require('vscode');

const [plain, edited] = vscode.workspace.workspaceFolders.map(({ uri }) => uri.fsPath);
const extension = vscode.extensions.getExtension('beanscope.beanscope');
const ofOurs = (files) => files.filter((file) => file.startsWith(join(extension.extensionPath, 'dist')));

const started = [];
threads.Worker = class extends threads.Worker {
  constructor(script, options) {
    super(script, options);
    started.push(String(script));
  }
};
const workers = () => ofOurs(started).length;

async function eventually(check) {
  for (let tries = 0; ; tries += 1) {
    try {
      return await check();
    } catch (error) {
      if (tries === 900) throw error;
      await sleep(100);
    }
  }
}

async function lensesOf(file) {
  const { uri } = await vscode.workspace.openTextDocument(file);
  return (await vscode.commands.executeCommand('vscode.executeCodeLensProvider', uri)).map(({ command }) => command.title).join();
}

const SERVICE = `import { Injectable, Module } from '@nestjs/common';
@Injectable() export class Till {}
@Module({ providers: [Till] }) export class Shop {}`;

exports.run = async () => {
  await vscode.window.showTextDocument(vscode.Uri.file(join(plain, 'src/app.ts')));
  await eventually(() => assert.ok(extension.isActive));
  // This command ends only when the folder has its report.
  await vscode.commands.executeCommand('beanscope.clearCounts');
  const idle = { workers: workers(), loaded: ofOurs(Object.keys(require.cache)) };

  const { document } = await vscode.window.showTextDocument(vscode.Uri.file(join(edited, 'shop.ts')));
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, new vscode.Position(0, 0), SERVICE);
  await vscode.workspace.applyEdit(edit);
  await eventually(async () => assert.match(await lensesOf(document.uri.fsPath), /singleton/));
  const busy = { workers: workers() };

  // A watcher may not be ready yet, so the file is written until it is noticed.
  const written = join(plain, 'packages/api/shop.ts');
  await eventually(async () => {
    fs.mkdirSync(join(written, '..'), { recursive: true });
    fs.writeFileSync(written, SERVICE);
    await sleep(500);
    assert.match(await lensesOf(written), /singleton/);
  });
  fs.writeFileSync(process.env.SUITE_RESULTS, JSON.stringify({ idle, busy }));
};
