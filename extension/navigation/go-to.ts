// The commands that lead from an injection to its bean, from a bean to its holders, and from a name to a bean.
import * as vscode from 'vscode';
import { beanLabel, describeScope, type Bean } from '../../analyzer/model/bean';
import { listed } from '../../analyzer/model/words';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import type { Workspace } from '../analysis/workspace';
import { beanFolders, ownedBy } from '../bean-folders';
import { withoutIcons, withoutLinks } from '../plain-text';
import { WORKBENCH_COMMANDS } from '../workbench-commands';
import { declarationsOf, injectionsOf, suppliedAt, whatIsAt, type Place } from './places';

interface Cursor {
  analysis: FolderAnalysis;
  uri: vscode.Uri;
  position: vscode.Position;
  place: Place;
}

function cursorIn(workspace: Workspace): Cursor | undefined {
  const editor = vscode.window.activeTextEditor;
  const analysis = workspace.analysisOf(editor?.document.uri);
  if (!editor || !analysis) return undefined;
  const [{ uri }, position] = [editor.document, editor.selection.active];
  return { analysis, uri, position, place: whatIsAt(analysis, uri, position) };
}

const say = (message: string): void => void vscode.window.showInformationMessage(withoutLinks(message));
const namesOf = (beans: Bean[]): string => listed([...new Set(beans.map(beanLabel))]);

async function goTo({ uri, position }: Cursor, targets: vscode.Location[]): Promise<void> {
  await vscode.commands.executeCommand('editor.action.goToLocations', uri, position, targets, 'peek');
}

async function goToBean(cursor: Cursor | undefined): Promise<void> {
  const injection = cursor?.place.injections[0];
  const beans = cursor ? suppliedAt(cursor.analysis, cursor.place) : [];
  const targets = cursor ? declarationsOf(cursor.analysis, beans) : [];
  if (!injection) say('Put the cursor on an injection to go to the bean that supplies it.');
  else if (beans.length === 0) say(`Nothing is seen to supply ${injection.token} here.`);
  else if (targets.length === 0) say(`${namesOf(beans)} comes from a library, whose source is not read.`);
  else await goTo(cursor, targets);
}

function beansAt({ analysis, place }: Cursor): Bean[] {
  return [place.declared, suppliedAt(analysis, place), place.registered].find(({ length }) => length > 0) ?? [];
}

async function showHolders(cursor: Cursor | undefined): Promise<void> {
  const beans = cursor ? beansAt(cursor) : [];
  const targets = cursor ? injectionsOf(cursor.analysis, beans) : [];
  if (!cursor || beans.length === 0) say('Put the cursor on a bean or an injection to go to its holders.');
  else if (targets.length === 0) say(`No bean is seen to hold ${namesOf(beans)}.`);
  else await goTo(cursor, targets);
}

async function findBean(workspace: Workspace): Promise<void> {
  const choices = beanFolders(workspace).flatMap((analysis) =>
    ownedBy(analysis, workspace, analysis.snapshot.report.beans).flatMap((bean) => {
      if (bean.external || !bean.location) return [];
      const token = bean.name.toLowerCase() === beanLabel(bean).toLowerCase() ? [] : [`as ${bean.name}`];
      const facts = [...token, describeScope(analysis.snapshot.frameworkOf(bean), bean), bean.container];
      const label = withoutIcons(beanLabel(bean));
      return { label, description: withoutIcons(facts.join(' · ')), analysis, location: bean.location };
    }),
  );
  const choice = await vscode.window.showQuickPick(
    choices.sort((a, b) => a.label.localeCompare(b.label)),
    { placeHolder: choices.length > 0 ? 'Find a bean by name, scope or container' : 'No beans found', matchOnDescription: true },
  );
  const place = choice?.analysis.place(choice.location);
  if (place) await vscode.window.showTextDocument(place.uri, { selection: place.range });
}

export function registerGoTo(workspace: Workspace): vscode.Disposable {
  let shown: string | undefined;
  /** The editor's menu has the commands only where they lead somewhere. */
  const followCursor = (): void => {
    const cursor = cursorIn(workspace);
    const now = cursor?.place.injections.length ? 'injection' : cursor && beansAt(cursor).length > 0 ? 'bean' : '';
    if (now !== shown) void vscode.commands.executeCommand('setContext', 'beanscope.cursorOn', (shown = now));
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(followCursor),
    vscode.window.onDidChangeActiveTextEditor(followCursor),
    workspace.onDidUpdate(followCursor),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.goToBean, () => goToBean(cursorIn(workspace))),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.showHolders, () => showHolders(cursorIn(workspace))),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.findBean, () => findBean(workspace)),
  );
}
