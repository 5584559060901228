import * as vscode from 'vscode';
import type { Workspace } from './analysis/workspace';

/** Tells the user, once for each cause, when an analysis fails, since the lenses then show an older state. */
export function registerFailureNotices(workspace: Workspace): vscode.Disposable {
  const told = new Set<string>();
  return workspace.onDidUpdate(({ failure }) => {
    if (failure === undefined || told.has(failure)) return;
    told.add(failure);
    console.error(`Beanscope: ${failure}`);
    void vscode.window.showErrorMessage(
      'Beanscope could not analyse this folder, and tries again at the next edit. The extension host log has the cause.',
    );
  });
}
