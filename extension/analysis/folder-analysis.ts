import { isAbsolute, relative, sep } from 'node:path';
import * as vscode from 'vscode';
import type { Finding } from '../../analyzer/model/finding';
import type { Location } from '../../analyzer/model/location';
import type { Load } from '../../analyzer/model/plan';
import { causeOf } from '../../analyzer/model/words';
import { canAffectAnalysis, isScript, WATCHED_FILES } from '../../analyzer/project/file-kinds';
import type { Observation } from '../../runtime/trace/observed-report';
import { ConfigWatchers } from './config-watchers';
import type { Answers } from './protocol';
import { FrameworkUse, NO_BEANS } from './framework-use';
import { Snapshot } from './snapshot';
import type { WorkerClient } from './worker-client';

const QUIET_MS = 200;

export function rangeOf({ line, column, endLine, endColumn }: Location): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** Keeps the report of one workspace folder up to date with its files and unsaved edits. */
export class FolderAnalysis implements vscode.Disposable {
  snapshot: Snapshot | undefined;
  /** Why the last analysis failed, if it did. */
  failure: string | undefined;
  /** Whether an analysis is under way. */
  isBusy = false;
  /** How far it has come, once the worker has said. */
  progress: string | undefined;
  observation: Observation | null = null;
  load: Load | null = null;
  private readonly changed = new Set<string>();
  private readonly use = new FrameworkUse();
  private readonly subscriptions: { dispose: () => unknown }[];
  private readonly configWatchers: ConfigWatchers;
  private timer: NodeJS.Timeout | undefined;
  private running = Promise.resolve();
  private queued: Promise<void> | undefined;
  private disposed = false;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    private readonly worker: WorkerClient,
    private readonly onUpdate: (analysis: FolderAnalysis) => void,
    private readonly onStart: (analysis: FolderAnalysis) => void,
  ) {
    const edits = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, WATCHED_FILES), true, false, true);
    // Moving or deleting a folder is reported only for the folder, which no pattern of file names matches.
    const moves = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, '**'), false, true, false);
    const onDisk = (uri: vscode.Uri): void => {
      this.noteChange(uri, true);
    };
    const inEditor = ({ uri }: vscode.TextDocument): void => {
      this.noteChange(uri, false);
    };
    this.configWatchers = new ConfigWatchers(folder.uri, (file) => {
      this.changed.add(file);
      this.refreshSoon();
    });
    this.subscriptions = [
      this.configWatchers,
      edits,
      moves,
      edits.onDidChange(onDisk),
      moves.onDidCreate(onDisk),
      moves.onDidDelete(onDisk),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        inEditor(document);
      }),
      vscode.workspace.onDidCloseTextDocument(inEditor),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        onDisk(uri);
      }),
    ];
    void this.refresh();
  }

  /** The file's name in the report, or null for one outside this folder. */
  fileOf(uri: vscode.Uri): string | null {
    const path = uri.scheme === this.folder.uri.scheme ? relative(this.folder.uri.fsPath, uri.fsPath) : '..';
    return path.split(sep)[0] === '..' || isAbsolute(path) ? null : path.split(sep).join('/');
  }

  uriOf(file: string): vscode.Uri {
    return vscode.Uri.joinPath(this.folder.uri, file);
  }

  place(location: Location): vscode.Location {
    return new vscode.Location(this.uriOf(location.file), rangeOf(location));
  }

  /** Lays a run's counts over the report, or with null takes them away. */
  observe(observation: Observation | null): Promise<void> {
    this.observation = observation;
    return this.refresh();
  }

  /** Makes a dry run now and after each edit, or with null stops doing so. */
  predict(load: Load | null): Promise<void> {
    this.load = load;
    return this.refresh();
  }

  /** Whether the snapshot is of the source as it is now. */
  get isCurrent(): boolean {
    return !this.timer && !this.queued && !this.isBusy;
  }

  /** Resolves once the edits so far have been analysed. */
  settled(): Promise<void> {
    return this.timer ? this.refresh() : (this.queued ?? this.running);
  }

  fixesFor(finding: Finding): Promise<Answers['fixes']> {
    return this.worker.ask({ type: 'fixes', folder: this.folder.uri.fsPath, finding });
  }

  tryScope(bean: string, scope: string): Promise<Answers['trial']> {
    return this.worker.ask({ type: 'trial', folder: this.folder.uri.fsPath, bean, scope });
  }

  private noteChange(uri: vscode.Uri, onDisk: boolean): void {
    const file = this.fileOf(uri);
    if (file === null || !canAffectAnalysis(file) || (!onDisk && !isScript(file) && !/\.(?:json|java|xml)$/.test(file))) return;
    if (onDisk) this.changed.add(file);
    this.refreshSoon();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), QUIET_MS);
  }

  /** At most one analysis runs and one waits, however fast the user types. */
  private refresh(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.queued ??= this.running.then(() => {
      this.queued = undefined;
      return (this.running = this.analyze());
    });
    return this.queued;
  }

  private async analyze(): Promise<void> {
    this.isBusy = true;
    this.onStart(this);
    const changed = [...this.changed];
    this.changed.clear();
    const unsaved = vscode.workspace.textDocuments.flatMap((document): [string, string][] => {
      const file = document.isDirty ? this.fileOf(document.uri) : null;
      return file !== null && canAffectAnalysis(file) ? [[file, document.getText()]] : [];
    });
    try {
      const request = { folder: this.folder.uri.fsPath, changed, unsaved, observation: this.observation, load: this.load };
      this.snapshot = new Snapshot((await this.use.needsAnalysis(request)) ? await this.worker.analyze(request) : NO_BEANS);
      this.failure = undefined;
    } catch (error) {
      this.failure = causeOf(error);
    }
    this.isBusy = false;
    this.progress = undefined;
    if (this.disposed) return;
    this.configWatchers.follow(this.snapshot?.report.config);
    this.onUpdate(this);
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
    this.worker.forget(this.folder.uri.fsPath);
  }
}
