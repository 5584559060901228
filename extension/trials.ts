// "What if": the report as it would be if one bean declared another scope. Only the panel shows it.
import * as vscode from 'vscode';
import { beanLabel, describeScope, type Bean } from '../analyzer/model/bean';
import { contains } from '../analyzer/model/location';
import { scopeMeaning } from '../analyzer/model/scope';
import { scopesToTry } from '../analyzer/model/what-if';
import { causeOf } from '../analyzer/model/words';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { TrialResult } from './analysis/protocol';
import type { Snapshot } from './analysis/snapshot';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import type { Trials } from './graph-panel';

/** Those on the cursor's line: the one under the cursor, if there is one. */
function beansAtCursor(analysis: FolderAnalysis, beans: Bean[]): Bean[] {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return [];
  const file = analysis.fileOf(editor.document.uri);
  const { line, character } = editor.selection.active;
  const placesOf = ({ location, registration }: Bean): NonNullable<Bean['location']>[] =>
    [location, registration].flatMap((place) => (place?.file === file ? place : []));
  const under = beans.filter((bean) => placesOf(bean).some((place) => contains(place, line + 1, character + 1)));
  if (under.length > 0) return under;
  const onLine = beans.filter((bean) => placesOf(bean).some((place) => place.line === line + 1));
  return onLine.length > 0 ? onLine : beans.filter((bean) => placesOf(bean).length > 0);
}

async function pickBean(analysis: FolderAnalysis, snapshot: Snapshot): Promise<Bean | undefined> {
  const beans = snapshot.report.beans.filter((bean) => scopesToTry(snapshot.frameworkOf(bean), bean).length > 0);
  const near = beansAtCursor(analysis, beans);
  if (near.length === 1) return near[0];
  if (beans.length === 0)
    void vscode.window.showInformationMessage(`${analysis.folder.name} has no bean whose scope could change.`);
  const items = [...new Set([...near, ...beans])].map((bean) => ({
    bean,
    label: beanLabel(bean),
    description: `${describeScope(snapshot.frameworkOf(bean), bean)} · ${bean.container}`,
  }));
  const options = { title: 'Try another scope', placeHolder: 'On which bean?', matchOnDescription: true };
  return items.length === 0 ? undefined : (await vscode.window.showQuickPick(items, options))?.bean;
}

async function pickScope(bean: Bean, snapshot: Snapshot): Promise<string | undefined> {
  const framework = snapshot.frameworkOf(bean);
  const items = scopesToTry(framework, bean).map((scope) => {
    const { word, instances } = scopeMeaning(framework, scope);
    return { scope, label: word, description: instances };
  });
  if (items.length === 0)
    void vscode.window.showInformationMessage(`The scope of ${beanLabel(bean)} is not this project's to choose.`);
  const options = {
    title: `What if ${beanLabel(bean)} were…`,
    placeHolder: `It is ${describeScope(framework, bean)} now. No file changes.`,
  };
  return items.length === 0 ? undefined : (await vscode.window.showQuickPick(items, options))?.scope;
}

export class ScopeTrials implements Trials, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly wanted = new WeakMap<FolderAnalysis, { bean: string; scope: string }>();
  private readonly results = new WeakMap<FolderAnalysis, TrialResult>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly workspace: Workspace) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      workspace.onDidUpdate((analysis) => workspace.analyses.includes(analysis) && this.run(analysis)),
      vscode.commands.registerCommand(COMMANDS.whatIf, (folder: unknown, bean: unknown) => this.ask(folder, bean)),
    );
  }

  of(analysis: FolderAnalysis): TrialResult | undefined {
    return this.results.get(analysis);
  }

  async set(analysis: FolderAnalysis, bean: string, scope: string | null): Promise<void> {
    if (scope === null) {
      this.end(analysis);
      return;
    }
    this.wanted.set(analysis, { bean, scope });
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Beanscope: what if' }, () =>
      this.run(analysis),
    );
  }

  private end(analysis: FolderAnalysis): void {
    this.wanted.delete(analysis);
    this.results.delete(analysis);
    this.changes.fire();
  }

  /** A trial follows the source. One that an edit overtakes is made again when that edit has been analysed. */
  private async run(analysis: FolderAnalysis): Promise<void> {
    const wanted = this.wanted.get(analysis);
    if (!wanted) return;
    const result = await analysis.tryScope(wanted.bean, wanted.scope).catch((error: unknown) => {
      console.error(`Beanscope: ${causeOf(error)}`);
      void vscode.window.showErrorMessage('Beanscope could not try that scope. The extension host log has the cause.');
      return false as const;
    });
    if (result === null || this.wanted.get(analysis) !== wanted) return;
    if (result) this.results.set(analysis, result);
    if (result) this.changes.fire();
    else this.end(analysis);
  }

  private async ask(folder: unknown, id: unknown): Promise<void> {
    const analysis = folder instanceof vscode.Uri ? this.workspace.analysisOf(folder) : await this.workspace.current();
    if (this.workspace.analyses.length === 0)
      void vscode.window.showErrorMessage('Open the folder of a project to try another scope.');
    await analysis?.settled();
    const snapshot = analysis?.snapshot;
    if (!analysis || !snapshot) return;
    const bean = (typeof id === 'string' ? snapshot.graph.bean(id) : undefined) ?? (await pickBean(analysis, snapshot));
    const scope = bean && (await pickScope(bean, snapshot));
    if (!bean || scope === undefined) return;
    await this.set(analysis, bean.id, scope);
    await vscode.commands.executeCommand(COMMANDS.showBean, analysis.folder.uri, bean.id);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
