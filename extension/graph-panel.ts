import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Location } from '../analyzer/model/location';
import { pageHtml } from '../webview/page';
import type { FromPanel, PanelContent, ToPanel } from '../webview/protocol';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import type { TestRuns } from './test-runs';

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
    ];
  }

  /** An editor that loses the focus drops a pending refresh of its lenses, so whoever has just changed them keeps it there. */
  private show(analysis: FolderAnalysis | undefined, bean?: string, preserveFocus = false): void {
    this.analysis = analysis;
    this.wantedBean = bean;
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else this.panel = this.create(preserveFocus);
    this.send();
  }

  private create(preserveFocus: boolean): vscode.WebviewPanel {
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.bundles] };
    const column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    const panel = vscode.window.createWebviewPanel(
      'beanscope.graph',
      'Bean Graph',
      { viewColumn: column, preserveFocus },
      options,
    );
    const { webview } = panel;
    webview.html = pageHtml({
      base: webview.asWebviewUri(this.bundles).toString(),
      source: webview.cspSource,
      nonce: randomUUID(),
    });
    webview.onDidReceiveMessage((message: FromPanel) => {
      this.receive(message);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.isReady = false;
    });
    return panel;
  }

  private receive(message: FromPanel): void {
    if (message.type === 'open') void this.open(message.location);
    else if (message.type === 'run') void this.runs.start(this.analysis);
    else if (message.type === 'cancel') this.runs.cancel();
    else if (message.type === 'predict') void this.analysis?.predict({ requests: message.requests, sessions: message.sessions });
    else {
      this.isReady = true;
      this.send();
    }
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
    const { snapshot, failure, folder } = this.analysis;
    if (snapshot) return { state: 'ready', folder: folder.name, report: snapshot.report };
    return failure === undefined ? { state: 'analysing' } : { state: 'failed', cause: failure };
  }

  private send(): void {
    if (!this.isReady) return;
    const post = (message: ToPanel): void => void this.panel?.webview.postMessage(message);
    post({ type: 'show', content: this.content(), running: this.runs.isRunning });
    if (this.wantedBean !== undefined) post({ type: 'select', bean: this.wantedBean });
    this.wantedBean = undefined;
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
    this.panel?.dispose();
  }
}
