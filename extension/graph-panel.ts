import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Location } from '../analyzer/model/location';
import type { Report } from '../analyzer/model/report';
import type { WhatIf } from '../analyzer/model/what-if';
import { pageHtml } from '../webview/page';
import { lightened, timelineMessages, type FromPanel, type PanelContent, type ToPanel } from '../webview/protocol';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import { savePicture } from './panel-export';
import { checkedMessage, checkedState } from './panel-messages';
import type { TestRuns } from './test-runs';

const VIEW_TYPE = 'beanscope.graph';

/** Tries other scopes on beans, one trial in a folder at a time. */
export interface Trials {
  /** Begins or replaces the folder's trial, or with a null scope ends it. */
  set: (analysis: FolderAnalysis, bean: string, scope: string | null) => unknown;
  /** The trial under way, with its hypothetical report. */
  of: (analysis: FolderAnalysis) => { whatIf: WhatIf; report: Report } | undefined;
  onDidChange: vscode.Event<unknown>;
}

export interface PanelSources {
  /** Without it the panel offers no "What if". */
  trials?: Trials;
  /** Whether the wiring has changed since the folder's counts were observed. It is asked at each update. */
  isStale?: (analysis: FolderAnalysis) => boolean;
}

/** The one bean graph of the window. It shows one workspace folder at a time. */
export class GraphPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private analysis: FolderAnalysis | undefined;
  private isReady = false;
  private wantedBean: string | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly bundles: vscode.Uri,
    workspace: Workspace,
    private readonly runs: TestRuns,
    private readonly sources: PanelSources = {},
  ) {
    this.subscriptions = [
      workspace.onDidUpdate((analysis) => {
        if (analysis !== this.analysis) return;
        if (!workspace.analyses.includes(analysis)) this.analysis = workspace.analyses[0];
        this.send();
      }),
      runs.onDidChange(() => {
        this.send();
      }),
      vscode.commands.registerCommand(COMMANDS.showGraph, async () => {
        const analysis = await workspace.current();
        if (analysis ?? workspace.analyses.length === 0) this.show(analysis);
      }),
      vscode.commands.registerCommand(COMMANDS.showBean, (folder: vscode.Uri, bean?: string) => {
        this.show(workspace.analysisOf(folder), bean, true);
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, state: unknown) => {
          this.restore(panel, state, workspace);
          return Promise.resolve();
        },
      }),
    ];
    sources.trials?.onDidChange(this.send.bind(this), undefined, this.subscriptions);
  }

  /** An editor that loses the focus drops a pending refresh of its lenses, so whoever has just changed them keeps it there. */
  private show(analysis: FolderAnalysis | undefined, bean?: string, preserveFocus = false): void {
    this.analysis = analysis;
    this.wantedBean = bean;
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else this.create(preserveFocus);
    this.send();
  }

  private create(preserveFocus: boolean): void {
    const viewColumn = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, 'Bean Graph', { viewColumn, preserveFocus }, { retainContextWhenHidden: true }),
    );
  }

  /** VS Code restores a tab only when it comes into view, by which time a command may have opened another. */
  private restore(panel: vscode.WebviewPanel, state: unknown, workspace: Workspace): void {
    const { folderId, load } = checkedState(state);
    const saved = workspace.analyses.find(({ folder }) => folder.uri.toString() === folderId);
    const analysis = this.panel ? this.analysis : (saved ?? workspace.analyses[0]);
    this.panel?.dispose();
    this.analysis = analysis;
    if (load && saved && !saved.snapshot?.report.prediction) void saved.predict(load);
    this.adopt(panel);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const { webview } = (this.panel = panel);
    // A restored panel has the options of the version that made it, whose folder may be gone.
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.bundles] };
    webview.html = pageHtml({
      base: webview.asWebviewUri(this.bundles).toString(),
      source: webview.cspSource,
      nonce: randomUUID(),
    });
    webview.onDidReceiveMessage((message: unknown) => {
      const checked = checkedMessage(message, this.report);
      if (checked) this.receive(checked);
    });
    panel.onDidDispose(() => {
      const tried = this.trial?.whatIf.bean;
      this.panel = undefined;
      this.isReady = false;
      if (this.analysis && tried !== undefined) this.sources.trials?.set(this.analysis, tried, null);
    });
  }

  private get trial(): ReturnType<Trials['of']> {
    return this.analysis && this.sources.trials?.of(this.analysis);
  }

  private get report(): Report | undefined {
    return this.trial?.report ?? this.analysis?.snapshot?.report;
  }

  private receive(message: FromPanel): void {
    const { analysis } = this;
    if (message.type === 'open') void this.open(message.location);
    else if (message.type === 'run') void this.runs.start(analysis);
    else if (message.type === 'cancel') this.runs.cancel();
    else if (message.type === 'predict') void analysis?.predict({ requests: message.requests, sessions: message.sessions });
    else if (message.type === 'export') void savePicture(message.format, message.data, analysis?.folder.uri);
    else if (message.type === 'timelines') for (const part of timelineMessages(this.report?.timelines)) this.post(part);
    else if (message.type === 'ready') {
      this.isReady = true;
      this.send();
    } else if (analysis) this.sources.trials?.set(analysis, message.bean, message.scope);
  }

  /** Opens the source next to the panel, and not over it. */
  private async open(location: Location): Promise<void> {
    const place = this.analysis?.place(location);
    if (!place) return;
    const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel?.viewColumn);
    try {
      await vscode.window.showTextDocument(place.uri, {
        selection: place.range,
        viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside,
        preserveFocus: true,
      });
    } catch {
      void vscode.window.showWarningMessage(
        'Beanscope could not open the source of that bean. The file may have been moved or deleted.',
      );
    }
  }

  private content(): PanelContent {
    if (!this.analysis) return { state: 'no-folder' };
    const { failure, folder } = this.analysis;
    const { report } = this;
    if (report) return { state: 'ready', folder: folder.name, folderId: folder.uri.toString(), report };
    return failure === undefined ? { state: 'analysing' } : { state: 'failed', cause: failure };
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private send(): void {
    if (!this.isReady) return;
    const { trials, isStale } = this.sources;
    this.post(
      lightened({
        type: 'show',
        content: this.content(),
        running: this.runs.isRunning,
        whatIf: this.trial?.whatIf,
        canTry: trials !== undefined,
        stale: this.analysis && isStale?.(this.analysis),
      }),
    );
    if (this.wantedBean === undefined || !this.report) return;
    this.post({ type: 'select', bean: this.wantedBean });
    this.wantedBean = undefined;
  }

  dispose(): void {
    // The panel stays open, so that VS Code brings it back after a reload.
    for (const each of this.subscriptions) each.dispose();
  }
}
