import { cp, mkdir, readdir, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { DEFAULT_LOAD } from '../analyzer/model/plan';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';

const SOURCE = 'checkout.mts';

/** Opens a copy of one step's program, which the user may edit, with its predicted counts and its graph. */
async function openExample(step: unknown, context: vscode.ExtensionContext, workspace: Workspace): Promise<void> {
  const examples = context.asAbsolutePath('examples/walkthrough');
  const name = (await readdir(examples)).find((each) => each === step);
  if (name === undefined) return;
  const copies = join(context.globalStorageUri.fsPath, 'walkthrough');
  await cp(join(examples, name, SOURCE), join(copies, name, SOURCE));
  // The link lets the editor find the container's types. It is made anew because an update moves the extension.
  const link = join(copies, 'node_modules/beanscope');
  await mkdir(join(copies, 'node_modules'), { recursive: true });
  await rm(link, { force: true });
  await symlink(context.extensionPath, link, 'junction');

  const analysis = workspace.adopt(vscode.Uri.file(join(copies, name)), `the ${name} example`);
  await analysis.predict(DEFAULT_LOAD);
  await vscode.window.showTextDocument(analysis.uriOf(SOURCE), { viewColumn: vscode.ViewColumn.One });
  await vscode.commands.executeCommand(COMMANDS.showBean, analysis.folder.uri);
}

export function registerWalkthrough(context: vscode.ExtensionContext, workspace: Workspace): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(COMMANDS.getStarted, () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${context.extension.id}#getStarted`),
    ),
    vscode.commands.registerCommand(COMMANDS.openExample, (step: unknown) => openExample(step, context, workspace)),
  );
}
