import * as vscode from 'vscode';
import { counted } from '../analyzer/model/words';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { withoutLinks } from './plain-text';
import type { TestRuns } from './test-runs';
import { WORKBENCH_COMMANDS } from './workbench-commands';

/** Writes the log. It also tells the user, once for each cause, when an analysis fails, since the lenses then show an older state. */
export function registerLog(workspace: Workspace, runs: TestRuns): vscode.Disposable {
  const log = vscode.window.createOutputChannel('Beanscope', { log: true });
  const startedAt = new WeakMap<FolderAnalysis, number>();
  const lastSummary = new WeakMap<FolderAnalysis, string>();
  const told = new Set<string>();
  // The first analyses have begun just before this.
  const activatedAt = Date.now();

  const fail = async (name: string, failure: string): Promise<void> => {
    log.error(`${name}: ${failure}`);
    if (told.has(failure)) return;
    told.add(failure);
    const message = withoutLinks(`Beanscope could not analyse ${name}, and tries again at the next edit.`);
    if (await vscode.window.showErrorMessage(message, 'Show Log')) log.show();
  };
  const record = (analysis: FolderAnalysis): void => {
    const { folder, failure, snapshot } = analysis;
    if (!workspace.analyses.includes(analysis)) return;
    if (failure !== undefined) void fail(folder.name, failure);
    if (failure !== undefined || !snapshot) return;
    const { beans, findings, gaps } = snapshot.report;
    const summary = [counted(beans.length, 'bean'), counted(findings.length, 'finding'), counted(gaps.length, 'gap')].join(', ');
    const time = Date.now() - (startedAt.get(analysis) ?? activatedAt);
    // Each pause in typing ends in an analysis, and most change nothing.
    log[lastSummary.get(analysis) === summary ? 'debug' : 'info'](`${folder.name}: ${summary}, in ${time} ms`);
    lastSummary.set(analysis, summary);
  };

  if (!vscode.workspace.isTrusted) log.info('The workspace is not trusted: its source is read, and no test is run.');
  return vscode.Disposable.from(
    log,
    workspace.onDidWork((analysis) => analysis.progress ?? startedAt.set(analysis, Date.now())),
    workspace.onDidUpdate(record),
    runs.onDidReport((message) => {
      log.info(message);
    }),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.showLog, () => {
      log.show();
    }),
  );
}
