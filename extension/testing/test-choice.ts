// Turns the items that the user chose into commands.
import { basename } from 'node:path';
import type * as vscode from 'vscode';
import { counted } from '../../analyzer/model/words';
import type { ChosenFile, TestName } from '../../runtime/launch/selection/tests';
import { childrenOf, withDescendants, type TestTree } from './test-tree';

export interface FileChoice extends ChosenFile {
  item: vscode.TestItem;
  uri: vscode.Uri;
  /** The tests that are expected to run. */
  leaves: vscode.TestItem[];
}

const lineage = (item: vscode.TestItem | undefined): vscode.TestItem[] => (item ? [...lineage(item.parent), item] : []);

/** A row of a table or a subtest is run through the test that makes it. */
function pathOf(item: vscode.TestItem, tree: TestTree): TestName[] {
  const names = lineage(item).flatMap((each) => tree.nameOf(each) ?? []);
  return names.slice(0, names.findIndex(({ isSuite }) => !isSuite) + 1 || undefined);
}

/** The files of one folder that a request is about. */
export function choicesIn(folder: vscode.TestItem, request: vscode.TestRunRequest, tree: TestTree): FileChoice[] {
  const [included, excluded] = [request.include ?? [folder], request.exclude ?? []].map(
    (items) => new Set(items.map(({ id }) => id)),
  );
  const isUnder = (ids: Set<string> | undefined, item: vscode.TestItem): boolean => lineage(item).some(({ id }) => ids?.has(id));
  return childrenOf(folder).flatMap((item) => {
    const all = withDescendants(item).filter(({ children }) => children.size === 0);
    const leaves = all.filter((leaf) => isUnder(included, leaf) && !isUnder(excluded, leaf));
    if (!item.uri || leaves.length === 0) return [];
    const isWhole = isUnder(included, item) && leaves.length === all.length;
    return {
      item,
      uri: item.uri,
      file: item.uri.fsPath,
      leaves,
      tests: isWhole ? null : leaves.map((leaf) => pathOf(leaf, tree)),
    };
  });
}

/** "lists the books", "shop.spec.ts", "3 tests". */
export function describeChoice(choices: FileChoice[]): string {
  const [first] = choices;
  if (!first || choices.length > 1) return counted(choices.length, 'file');
  const names = [...new Set(first.tests?.map((path) => path.at(-1)?.name))];
  return names.length > 1 ? counted(names.length, 'test') : (names[0] ?? basename(first.file));
}
