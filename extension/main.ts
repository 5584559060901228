import * as vscode from 'vscode';
import { Workspace } from './analysis/workspace';
import { registerCodeActions } from './code-actions';
import { registerCodeLens } from './code-lens';
import { registerCounts } from './counts';
import { registerDiagnostics } from './diagnostics';
import { GraphPanel } from './graph-panel';
import { registerHover } from './hover';
import { registerOpenTrace } from './open-trace';
import { TestRuns } from './test-runs';
import { ScopeTrials } from './trials';
import { registerWalkthrough } from './walkthrough';
import { registerWorkbench } from './workbench';

let runs: TestRuns | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const workspace = new Workspace(context.asAbsolutePath('dist/worker.js'));
  runs = new TestRuns(context.asAbsolutePath('dist/probe.js'), workspace);
  const workbench = registerWorkbench({ context, workspace, runs });
  const trials = new ScopeTrials(workspace);
  context.subscriptions.push(
    workspace,
    runs,
    registerCodeLens(workspace),
    registerHover(workspace),
    registerDiagnostics(workspace),
    registerCodeActions(context, workspace),
    trials,
    workbench,
    registerCounts(workspace),
    registerOpenTrace(workspace),
    registerWalkthrough(context, workspace),
    new GraphPanel(vscode.Uri.joinPath(context.extensionUri, 'dist'), workspace, runs, { trials, isStale: workbench.isStale }),
  );
}

export async function deactivate(): Promise<void> {
  await runs?.stop();
}
