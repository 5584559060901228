import * as vscode from 'vscode';
import { Workspace } from './analysis/workspace';
import { registerCodeLens } from './code-lens';
import { registerCounts } from './counts';
import { registerDiagnostics } from './diagnostics';
import { registerFailureNotices } from './failures';
import { GraphPanel } from './graph-panel';
import { registerHover } from './hover';
import { registerOpenTrace } from './open-trace';
import { TestRuns } from './test-runs';
import { registerWalkthrough } from './walkthrough';

let runs: TestRuns | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const workspace = new Workspace(context.asAbsolutePath('dist/worker.js'));
  runs = new TestRuns(context.asAbsolutePath('dist/probe.js'), workspace);
  context.subscriptions.push(
    workspace,
    runs,
    registerCodeLens(workspace),
    registerHover(workspace),
    registerDiagnostics(workspace),
    registerFailureNotices(workspace),
    registerCounts(workspace),
    registerOpenTrace(workspace),
    registerWalkthrough(context, workspace),
    new GraphPanel(vscode.Uri.joinPath(context.extensionUri, 'dist'), workspace, runs),
  );
}

export async function deactivate(): Promise<void> {
  await runs?.stop();
}
