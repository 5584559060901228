import * as vscode from 'vscode';
import { DEFAULT_LOAD } from '../analyzer/model/plan';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';

async function predict(workspace: Workspace): Promise<void> {
  const analysis = await workspace.current();
  if (!analysis) {
    if (workspace.analyses.length === 0)
      void vscode.window.showErrorMessage('Open the folder of a project to predict its instance counts.');
    return;
  }
  const { requests, sessions } = analysis.snapshot?.report.prediction ?? DEFAULT_LOAD;
  await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Beanscope: dry run' }, () =>
    analysis.predict({ requests, sessions }),
  );
  await vscode.commands.executeCommand(COMMANDS.showBean, analysis.folder.uri);
}

export function registerCounts(workspace: Workspace): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand(COMMANDS.predict, () => predict(workspace)),
    vscode.commands.registerCommand(COMMANDS.clearCounts, () =>
      Promise.all(workspace.analyses.flatMap((analysis) => [analysis.observe(null), analysis.predict(null)])),
    ),
  );
}
