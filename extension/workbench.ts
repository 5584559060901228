// What Beanscope adds to the workbench around the editors.
import * as vscode from 'vscode';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { registerFailureNotices } from './failures';
import type { TestRuns } from './test-runs';

export interface Workbench extends vscode.Disposable {
  isStale?: (analysis: FolderAnalysis) => boolean;
}

export function registerWorkbench({
  workspace,
}: {
  context: vscode.ExtensionContext;
  workspace: Workspace;
  runs: TestRuns;
}): Workbench {
  return vscode.Disposable.from(registerFailureNotices(workspace));
}
