import * as vscode from 'vscode';
import { FolderAnalysis } from './folder-analysis';
import { WorkerClient } from './worker-client';

/** One analysis for each folder of the workspace. */
export class Workspace implements vscode.Disposable {
  private readonly updates = new vscode.EventEmitter<FolderAnalysis>();
  /** Fires when a folder has a new report, or is gone. */
  readonly onDidUpdate = this.updates.event;
  private readonly byUri = new Map<string, FolderAnalysis>();
  private readonly worker: WorkerClient;
  private readonly subscription = vscode.workspace.onDidChangeWorkspaceFolders(() => { this.followFolders(); });

  constructor(workerScript: string) {
    this.worker = new WorkerClient(workerScript);
    this.followFolders();
  }

  get analyses(): FolderAnalysis[] {
    return [...this.byUri.values()];
  }

  analysisOf(uri: vscode.Uri | undefined): FolderAnalysis | undefined {
    return this.byUri.get((uri && vscode.workspace.getWorkspaceFolder(uri)?.uri.toString()) ?? '');
  }

  /** The folder that a command is about: that of the active editor, the only one with beans, or the user's pick. */
  async current(): Promise<FolderAnalysis | undefined> {
    const withBeans = this.analyses.filter(({ snapshot }) => snapshot?.report.beans.length !== 0);
    const active = this.analysisOf(vscode.window.activeTextEditor?.document.uri);
    if (active && (withBeans.includes(active) || withBeans.length === 0)) return active;
    if (withBeans.length <= 1) return withBeans[0] ?? this.analyses[0];
    return this.analysisOf((await vscode.window.showWorkspaceFolderPick())?.uri);
  }

  private followFolders(): void {
    const folders = new Map(vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === 'file').map((folder) => [folder.uri.toString(), folder]));
    for (const [key, analysis] of this.byUri) {
      if (folders.has(key)) continue;
      this.byUri.delete(key);
      analysis.dispose();
      this.updates.fire(analysis);
    }
    for (const [key, folder] of folders) {
      if (!this.byUri.has(key)) this.byUri.set(key, new FolderAnalysis(folder, this.worker, (analysis) => { this.updates.fire(analysis); }));
    }
  }

  dispose(): void {
    for (const each of [this.subscription, ...this.analyses, this.worker, this.updates]) each.dispose();
  }
}
