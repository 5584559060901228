import * as vscode from 'vscode';
import { entryOf } from '../../analyzer/model/collections';
import { FolderAnalysis } from './folder-analysis';
import { WorkerClient } from './worker-client';

/** One analysis for each folder of the workspace. */
export class Workspace implements vscode.Disposable {
  private readonly updates = new vscode.EventEmitter<FolderAnalysis>();
  /** Fires when a folder has a new report, or is gone. */
  readonly onDidUpdate = this.updates.event;
  private readonly works = new vscode.EventEmitter<FolderAnalysis>();
  /** Fires when an analysis of a folder begins, and as it goes on. */
  readonly onDidWork = this.works.event;
  private readonly byUri = new Map<string, FolderAnalysis>();
  private readonly adopted = new Map<string, FolderAnalysis>();
  private readonly worker: WorkerClient;
  private readonly subscription = vscode.workspace.onDidChangeWorkspaceFolders(() => {
    this.followFolders();
  });

  constructor(workerScript: string) {
    this.worker = new WorkerClient(workerScript, (folder, progress) => {
      const analysis = this.analyses.find((each) => each.isBusy && each.folder.uri.fsPath === folder);
      if (!analysis) return;
      analysis.progress = progress;
      this.works.fire(analysis);
    });
    this.followFolders();
  }

  get analyses(): FolderAnalysis[] {
    return [...this.byUri.values(), ...this.adopted.values()];
  }

  analysisOf(uri: vscode.Uri | undefined): FolderAnalysis | undefined {
    const adopted = uri && [...this.adopted.values()].find((analysis) => analysis.fileOf(uri) !== null);
    return adopted ?? this.byUri.get((uri && vscode.workspace.getWorkspaceFolder(uri)?.uri.toString()) ?? '');
  }

  /** Analyses a folder that is not part of the workspace. */
  adopt(uri: vscode.Uri, name: string): FolderAnalysis {
    return entryOf(this.adopted, uri.toString(), () => this.analyse({ uri, name, index: -1 }));
  }

  private analyse(folder: vscode.WorkspaceFolder): FolderAnalysis {
    return new FolderAnalysis(
      folder,
      this.worker,
      (analysis) => {
        this.updates.fire(analysis);
      },
      (analysis) => {
        this.works.fire(analysis);
      },
    );
  }

  /** The folder that a command is about: that of the active editor, the only one with beans, or the user's pick. */
  async current(): Promise<FolderAnalysis | undefined> {
    const own = [...this.byUri.values()];
    const withBeans = own.filter(({ snapshot }) => snapshot?.report.beans.length !== 0);
    const active = this.analysisOf(vscode.window.activeTextEditor?.document.uri);
    if (active && (active.snapshot?.report.beans.length !== 0 || withBeans.length === 0)) return active;
    if (withBeans.length <= 1) return withBeans[0] ?? own[0];
    return this.analysisOf((await vscode.window.showWorkspaceFolderPick())?.uri);
  }

  private followFolders(): void {
    const folders = new Map(
      vscode.workspace.workspaceFolders
        ?.filter(({ uri }) => uri.scheme === 'file')
        .map((folder) => [folder.uri.toString(), folder]),
    );
    for (const [key, analysis] of this.byUri) {
      if (folders.has(key)) continue;
      this.byUri.delete(key);
      analysis.dispose();
      this.updates.fire(analysis);
    }
    for (const [key, folder] of folders) {
      if (!this.byUri.has(key)) this.byUri.set(key, this.analyse(folder));
    }
  }

  dispose(): void {
    for (const each of [this.subscription, ...this.analyses, this.worker, this.updates, this.works]) each.dispose();
  }
}
