import * as vscode from 'vscode';
import { uniqueBy } from '../analyzer/model/collections';
import type { Gap } from '../analyzer/model/finding';
import { formatLocation } from '../analyzer/model/location';
import { counted } from '../analyzer/model/words';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { beanFolders, ownedBy, type BeanFolder } from './bean-folders';
import { COMMANDS } from './commands';
import { isStale, STALE } from './observed';
import { inMarkdown, withoutIcons } from './plain-text';
import type { TestRuns } from './test-runs';
import { WORKBENCH_COMMANDS } from './workbench-commands';

/** An analysis that ends sooner shows no spinner, which would flicker while the user types. */
const PATIENCE_MS = 400;

const gapsOf = (analysis: FolderAnalysis, workspace: Workspace): Gap[] =>
  uniqueBy(
    ownedBy(analysis, workspace, analysis.snapshot?.report.gaps ?? []),
    ({ location, message }) => `${formatLocation(location)} ${message}`,
  );

function beanCount(analysis: BeanFolder, workspace: Workspace): number {
  return ownedBy(analysis, workspace, analysis.snapshot.report.beans).filter(({ external }) => !external).length;
}

function describe(analysis: BeanFolder, workspace: Workspace): string {
  const findings = ownedBy(analysis, workspace, analysis.snapshot.report.findings);
  const parts = [
    counted(beanCount(analysis, workspace), 'bean'),
    ...['error', 'warning'].map((kind) => counted(findings.filter(({ severity }) => severity === kind).length, kind)),
    counted(gapsOf(analysis, workspace).length, 'gap'),
  ];
  return `**${inMarkdown(analysis.folder.name)}**: ${parts.join(', ')}.${isStale(analysis) ? ` ${STALE}` : ''}`;
}

function paint(item: vscode.StatusBarItem, workspace: Workspace, runs: TestRuns): void {
  const folders = beanFolders(workspace);
  const failed = workspace.analyses.filter(({ failure }) => failure !== undefined);
  const first = workspace.analyses.find(({ progress, snapshot }) => progress !== undefined && !snapshot)?.progress;
  if (folders.length + failed.length === 0 && first === undefined) {
    item.hide();
    return;
  }
  const isBusy = first !== undefined || folders.some((analysis) => analysis.isBusy);
  const gaps = folders.flatMap((analysis) => gapsOf(analysis, workspace)).length;
  const beans = folders.reduce((sum, analysis) => sum + beanCount(analysis, workspace), 0);
  const parts = [
    failed.length > 0 ? 'Bean analysis failed' : first === undefined ? counted(beans, 'bean') : `Finding beans: ${first}`,
    gaps > 0 && counted(gaps, 'gap'),
    runs.isRunning ? 'counting' : folders.some(isStale) && 'counts stale',
  ];
  const text = parts.filter(Boolean).join(' · ');
  item.text = `$(${isBusy || runs.isRunning ? 'sync~spin' : failed.length > 0 ? 'error' : 'type-hierarchy'}) ${text}`;
  item.accessibilityInformation = { label: `Beanscope: ${text}${isBusy ? ', analysing' : ''}`, role: 'button' };
  item.backgroundColor = failed.length > 0 ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
  const lines = [
    isBusy ? 'Beanscope is analysing.' : 'Beanscope',
    ...failed.map(({ folder }) => `**${inMarkdown(folder.name)}** could not be analysed. The log has the cause.`),
    ...folders.map((analysis) => describe(analysis, workspace)),
    'Click for the gaps: what cannot be known from the source.',
  ];
  item.tooltip = new vscode.MarkdownString(lines.join('\n\n'));
  item.show();
}

async function showGaps(workspace: Workspace): Promise<void> {
  type Choice = vscode.QuickPickItem & { command?: [string, ...unknown[]] };
  const separator = (label: string): Choice => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const gaps = workspace.analyses.flatMap((analysis) =>
    gapsOf(analysis, workspace).map(({ message, location }): Choice => {
      const { uri, range } = analysis.place(location);
      // A row is cut off at the list's edge, so the reason gets the second line.
      const [, what = message, why] = /^(.+?): (.+)$/s.exec(message) ?? [];
      const place = withoutIcons(`${vscode.workspace.asRelativePath(uri)}:${location.line}`);
      return {
        label: withoutIcons(what),
        ...(why === undefined ? { detail: place } : { description: place, detail: withoutIcons(why) }),
        command: ['vscode.open', uri, { selection: range }],
      };
    }),
  );
  const actions: Choice[] = [
    { label: '$(list-tree) Show the Beans view', command: ['beanscope.beans.focus'] },
    { label: '$(type-hierarchy) Show the bean graph', command: [COMMANDS.showGraph] },
  ];
  const log: Choice = { label: '$(output) Show the log', command: [WORKBENCH_COMMANDS.showLog] };
  const hasFailed = workspace.analyses.some(({ failure }) => failure !== undefined);
  const choice = await vscode.window.showQuickPick(
    [...gaps, separator(''), ...(beanFolders(workspace).length > 0 ? actions : []), log],
    {
      title: `Beanscope: ${gaps.length > 0 ? counted(gaps.length, 'gap') : hasFailed ? 'the analysis failed' : 'no gaps'}`,
      placeHolder: 'A gap is wiring that cannot be known from the source',
      matchOnDescription: true,
      matchOnDetail: true,
    },
  );
  if (choice?.command) await vscode.commands.executeCommand(...choice.command);
}

export function registerStatusBar(workspace: Workspace, runs: TestRuns): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Beanscope';
  item.command = WORKBENCH_COMMANDS.showGaps;
  let timer: NodeJS.Timeout | undefined;
  const update = (): void => {
    clearTimeout(timer);
    timer = undefined;
    paint(item, workspace, runs);
  };
  return vscode.Disposable.from(
    item,
    new vscode.Disposable(() => {
      clearTimeout(timer);
    }),
    workspace.onDidWork(() => {
      timer ??= setTimeout(update, PATIENCE_MS);
    }),
    workspace.onDidUpdate(update),
    runs.onDidChange(update),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.showGaps, () => showGaps(workspace)),
  );
}
