import * as vscode from 'vscode';
import { counted, listed } from '../../analyzer/model/words';
import type { Workspace } from '../analysis/workspace';
import { COMMANDS } from '../commands';
import { SOURCE_FILES } from '../navigation/providers';
import { withoutIcons } from '../plain-text';
import { WORKBENCH_COMMANDS } from '../workbench-commands';
import { listBuilt, type Built, type BuiltByTest } from './built';
import { withDescendants, type TestTree } from './test-tree';

async function showBuilt(workspace: Workspace, item: vscode.TestItem, { beans }: Built): Promise<void> {
  const choice = await vscode.window.showQuickPick(
    beans.map(({ id, label, count }) => ({ id, label: withoutIcons(label), description: counted(count, 'instance') })),
    { title: `Built by "${item.label}"`, placeHolder: beans.length > 0 ? 'Show a bean in the graph' : 'None of your beans' },
  );
  if (choice) await vscode.commands.executeCommand(COMMANDS.showBean, workspace.analysisOf(item.uri)?.folder.uri, choice.id);
}

export function registerTestLens(
  workspace: Workspace,
  tree: TestTree,
  builtByTest: BuiltByTest,
  run: (item: vscode.TestItem) => Promise<void>,
): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();

  const lensesOn = (item: vscode.TestItem, range: vscode.Range, title: string): vscode.CodeLens[] => {
    const built = builtByTest.of(item);
    const parts: vscode.Command[] = [{ title, command: WORKBENCH_COMMANDS.runChosenTests, arguments: [item] }];
    if (built)
      parts.push({
        title: built.text,
        tooltip: listed(listBuilt(built), 12),
        command: WORKBENCH_COMMANDS.showBuilt,
        arguments: [item, built],
      });
    return parts.map((part) => new vscode.CodeLens(new vscode.Range(range.start, range.start), part));
  };
  const provideCodeLenses = (document: vscode.TextDocument): vscode.CodeLens[] => {
    const isOn = vscode.workspace.getConfiguration('beanscope', document).get<boolean>('testLens', true);
    const file = isOn ? tree.read(document.uri, document.getText()) : undefined;
    if (!file) return [];
    return [
      ...lensesOn(file, new vscode.Range(0, 0, 0, 0), 'Run file with instance counts'),
      ...withDescendants(file).flatMap((item) => (item.range ? lensesOn(item, item.range, 'Run with instance counts') : [])),
    ];
  };

  const refresh = (): void => {
    changes.fire();
  };
  return vscode.Disposable.from(
    changes,
    workspace.onDidUpdate(refresh),
    builtByTest.onDidChange(refresh),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('beanscope.testLens')) refresh();
    }),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.runChosenTests, run),
    vscode.commands.registerCommand(WORKBENCH_COMMANDS.showBuilt, (item: vscode.TestItem, built: Built) =>
      showBuilt(workspace, item, built),
    ),
    vscode.languages.registerCodeLensProvider(SOURCE_FILES, { onDidChangeCodeLenses: changes.event, provideCodeLenses }),
  );
}
