// What each finding offers: its fixes, a comment that silences it, and its rule's page.
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { uniqueBy } from '../analyzer/model/collections';
import type { Finding } from '../analyzer/model/finding';
import type { Fix } from '../analyzer/model/fix';
import { formatLocation } from '../analyzer/model/location';
import { isRuleName } from '../analyzer/model/rule-table';
import { silenceEdit } from '../analyzer/model/silence-edit';
import { causeOf } from '../analyzer/model/words';
import { rangeOf, type FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';

const { QuickFix } = vscode.CodeActionKind;
/** The menu waits for every extension's actions, so on a large project it opens without our fixes. */
const WAIT_MS = { byItself: 1500, asked: 5000 };
/** A selection may cover a whole file, and each fix takes an analysis. */
const MOST_FINDINGS = 3;

function findingsAt(analysis: FolderAnalysis, { uri }: vscode.TextDocument, range: vscode.Range): Finding[] {
  const file = analysis.fileOf(uri);
  const onLine = (analysis.snapshot?.report.findings ?? []).filter(
    ({ location }) => location.file === file && location.line <= range.end.line + 1 && range.start.line < location.endLine,
  );
  const touched = onLine.filter(({ location }) => rangeOf(location).intersection(range));
  return uniqueBy(touched.length > 0 ? touched : onLine, ({ rule, location }) => rule + formatLocation(location)).slice(
    0,
    MOST_FINDINGS,
  );
}

function editing({ title, edits }: Fix, analysis: FolderAnalysis): vscode.CodeAction {
  const action = new vscode.CodeAction(title, QuickFix);
  action.edit = new vscode.WorkspaceEdit();
  for (const { location, text } of edits) action.edit.replace(analysis.uriOf(location.file), rangeOf(location), text);
  return action;
}

function running(title: string, command: string, ...args: unknown[]): vscode.CodeAction {
  return Object.assign(new vscode.CodeAction(title, QuickFix), { command: { title, command, arguments: args } });
}

async function fixesOf(finding: Finding, analysis: FolderAnalysis): Promise<Fix[] | null> {
  try {
    return await analysis.fixesFor(finding);
  } catch (error) {
    console.error(`Beanscope: no fixes for ${formatLocation(finding.location)}: ${causeOf(error)}`);
    return [];
  }
}

async function actionsAt(
  analysis: FolderAnalysis,
  document: vscode.TextDocument,
  range: vscode.Range,
  { triggerKind, diagnostics }: vscode.CodeActionContext,
): Promise<vscode.CodeAction[]> {
  const isAsked = triggerKind === vscode.CodeActionTriggerKind.Invoke;
  if (findingsAt(analysis, document, range).length === 0 || (!isAsked && !analysis.isCurrent)) return [];
  await analysis.settled();
  const findings = findingsAt(analysis, document, range);
  const source = document.getText();
  const vetting = Promise.all(findings.map((finding) => fixesOf(finding, analysis)));
  const fixes = await Promise.race([vetting, sleep(isAsked ? WAIT_MS.asked : WAIT_MS.byItself, undefined)]);
  const isLate = !fixes || fixes.includes(null) || !analysis.isCurrent;
  const actions = findings.flatMap((finding, index) => {
    const { rule, location } = finding;
    const own = [
      ...(isLate ? [running('Look for fixes…', COMMANDS.awaitFixes)] : []),
      ...((isLate ? null : fixes[index]) ?? []).map((fix) => editing(fix, analysis)),
      editing({ title: `Silence ${rule} here`, edits: [silenceEdit(finding, source)] }, analysis),
      running(`Open the page of ${rule}`, COMMANDS.openRule, rule),
    ];
    const squiggles = diagnostics.filter((each) => each.code === rule && each.range.isEqual(rangeOf(location)));
    return own.map((action) => Object.assign(action, { diagnostics: squiggles }));
  });
  return uniqueBy(actions, ({ title }) => title);
}

/** Opens the menu again once the fixes are known, unless the user has moved on. */
async function awaitFixes(workspace: Workspace): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const analysis = workspace.analysisOf(editor?.document.uri);
  if (!editor || !analysis) return;
  const { document, selection } = editor;
  await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: 'Beanscope: trying fixes' }, async () => {
    await analysis.settled();
    await Promise.all(findingsAt(analysis, document, selection).map((finding) => fixesOf(finding, analysis)));
  });
  if (vscode.window.activeTextEditor === editor && editor.selection.isEqual(selection))
    await vscode.commands.executeCommand('editor.action.quickFix');
}

export function registerCodeActions({ extensionUri }: vscode.ExtensionContext, workspace: Workspace): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, range, context) {
      const analysis = workspace.analysisOf(document.uri);
      return analysis && actionsAt(analysis, document, range, context);
    },
  };
  return vscode.Disposable.from(
    vscode.languages.registerCodeActionsProvider({ pattern: '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,java,xml}' }, provider, {
      providedCodeActionKinds: [QuickFix],
    }),
    vscode.commands.registerCommand(COMMANDS.awaitFixes, () => awaitFixes(workspace)),
    vscode.commands.registerCommand(COMMANDS.openRule, async (rule: unknown) => {
      if (typeof rule !== 'string' || !isRuleName(rule)) return;
      await vscode.commands.executeCommand(
        'markdown.showPreviewToSide',
        vscode.Uri.joinPath(extensionUri, 'docs/rules', `${rule}.md`),
      );
    }),
  );
}
