import * as vscode from 'vscode';
import type { Location } from '../analyzer/model/location';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Snapshot } from './analysis/snapshot';
import type { Workspace } from './analysis/workspace';

export type BeanFolder = FolderAnalysis & { snapshot: Snapshot };

export const hasBeans = (analysis: FolderAnalysis | undefined): analysis is BeanFolder =>
  (analysis?.snapshot?.report.beans.length ?? 0) > 0;

export const beanFolders = (workspace: Workspace): BeanFolder[] => workspace.analyses.filter(hasBeans);

/** A folder's report also covers the workspace folders inside it. This leaves those to their own, so that nothing counts twice. */
export function ownedBy<T extends { location: Location | null }>(analysis: FolderAnalysis, workspace: Workspace, all: T[]): T[] {
  const inner = workspace.analyses.flatMap(({ folder }) => analysis.fileOf(folder.uri) || []);
  return all.filter(({ location }) => !inner.some((folder) => location?.file.startsWith(`${folder}/`)));
}

/** Keeps a feature registered only while some folder has beans, so that other projects see nothing of it. */
export function whileThereAreBeans(workspace: Workspace, register: () => vscode.Disposable): vscode.Disposable {
  let feature: vscode.Disposable | undefined;
  const follow = workspace.onDidUpdate(() => {
    if (workspace.analyses.some(hasBeans)) feature ??= register();
    else {
      feature?.dispose();
      feature = undefined;
    }
  });
  return vscode.Disposable.from(follow, new vscode.Disposable(() => void feature?.dispose()));
}
