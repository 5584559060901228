// What Beanscope adds to the workbench around the editors.
import * as vscode from 'vscode';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { whileThereAreBeans } from './bean-folders';
import { registerLog } from './log';
import { registerBeansView } from './navigation/beans-view';
import { registerGoTo } from './navigation/go-to';
import { registerProviders } from './navigation/providers';
import { isStale } from './observed';
import { registerStatusBar } from './status-bar';
import type { TestRuns } from './test-runs';
import { registerTestExplorer } from './testing/test-explorer';

export interface Workbench extends vscode.Disposable {
  isStale?: (analysis: FolderAnalysis) => boolean;
}

export function registerWorkbench({
  workspace,
  runs,
}: {
  context: vscode.ExtensionContext;
  workspace: Workspace;
  runs: TestRuns;
}): Workbench {
  const features = vscode.Disposable.from(
    registerLog(workspace, runs),
    registerStatusBar(workspace, runs),
    registerBeansView(workspace),
    registerGoTo(workspace),
    whileThereAreBeans(workspace, () => registerProviders(workspace)),
    whileThereAreBeans(workspace, () => registerTestExplorer(workspace, runs)),
  );
  return Object.assign(features, { isStale });
}
