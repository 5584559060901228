// The items of the Test Explorer: folders, files, suites and tests.
import * as vscode from 'vscode';
import { findJavaTests } from '../../runtime/launch/selection/java-tests';
import { findScriptTests } from '../../runtime/launch/selection/script-tests';
import type { FoundTest, TestName } from '../../runtime/launch/selection/tests';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import type { Workspace } from '../analysis/workspace';
import { beanFolders, hasBeans } from '../bean-folders';
import { withoutIcons } from '../plain-text';

const SCRIPT = '{js,jsx,cjs,mjs,ts,tsx,cts,mts}';
export const TEST_GLOBS = [
  `**/*[._-]{test,spec}.${SCRIPT}`,
  `**/{test,tests,__tests__,spec,e2e}/**/*.${SCRIPT}`,
  '**/src/*[tT]est*/java/**/*.java',
];
const SCRIPT_TEST = /(?:[._-](?:test|spec)|(?:^|\/)(?:tests?|__tests__|spec|e2e)\/.*)\.[cm]?[jt]sx?$/;
const JAVA_TEST = /(?:^|\/)src\/[^/]*[tT]est[^/]*\/java\/.*\.java$/;
const NOT_WRITTEN = /(?:^|\/)(?:node_modules|dist|out|build|target|coverage|cypress|\.[^/]+)\/|\.d\.[cm]?ts$/;
const FILES_AT_ONCE = 32;

export const childrenOf = ({ children }: Pick<vscode.TestItem, 'children'>): vscode.TestItem[] =>
  [...children].map(([, item]) => item);
export const withDescendants = (item: vscode.TestItem): vscode.TestItem[] => [item, ...childrenOf(item).flatMap(withDescendants)];

function isTestFile(file: string): boolean {
  return JAVA_TEST.test(file) || (SCRIPT_TEST.test(file) && !NOT_WRITTEN.test(file));
}

export async function textOf(uri: vscode.Uri): Promise<string> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  return (
    open?.getText() ??
    vscode.workspace.fs.readFile(uri).then(
      (bytes) => new TextDecoder().decode(bytes),
      () => '',
    )
  );
}

function positionsIn(text: string): (offset: number) => vscode.Position {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map(({ 0: end, index }) => index + end.length)];
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    return new vscode.Position(line, offset - (starts[line] ?? 0));
  };
}

/** Nothing is listed before the Test Explorer asks for it, apart from the files that are open. */
export class TestTree {
  private readonly names = new WeakMap<vscode.TestItem, TestName>();
  private readonly texts = new WeakMap<vscode.TestItem, string>();
  private readonly listings = new WeakMap<FolderAnalysis, Promise<void>>();
  isWanted = false;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly workspace: Workspace,
  ) {}

  /** Undefined for a folder or a file. */
  nameOf(item: vscode.TestItem): TestName | undefined {
    return this.names.get(item);
  }

  private folders(): FolderAnalysis[] {
    // The walkthrough's examples are in no workspace folder.
    return beanFolders(this.workspace).filter(({ folder }) => folder.index >= 0);
  }

  private folderItem({ folder }: FolderAnalysis): vscode.TestItem {
    const known = this.controller.items.get(folder.uri.toString());
    const item = known ?? this.controller.createTestItem(folder.uri.toString(), withoutIcons(folder.name), folder.uri);
    if (!known) this.controller.items.add(item);
    return item;
  }

  private analysisFor(uri: vscode.Uri): FolderAnalysis | undefined {
    const analysis = this.workspace.analysisOf(uri);
    return hasBeans(analysis) && analysis.folder.index >= 0 && isTestFile(analysis.fileOf(uri) ?? '') ? analysis : undefined;
  }

  /** Follows the folders that have beans, and lists those that are new. */
  async list(again = false): Promise<void> {
    const folders = this.folders();
    for (const { id } of childrenOf({ children: this.controller.items }))
      if (!folders.some(({ folder }) => folder.uri.toString() === id)) this.controller.items.delete(id);
    for (const analysis of this.isWanted ? folders : []) {
      const isListed = this.listings.has(analysis) && this.controller.items.get(analysis.folder.uri.toString());
      if (again || !isListed) this.listings.set(analysis, this.listFolder(analysis));
      await this.listings.get(analysis);
    }
  }

  private async listFolder(analysis: FolderAnalysis): Promise<void> {
    const known = childrenOf(this.folderItem(analysis)).flatMap(({ uri }) => uri ?? []);
    const found = await Promise.all(
      TEST_GLOBS.map((glob) =>
        vscode.workspace.findFiles(new vscode.RelativePattern(analysis.folder, glob), '**/node_modules/**'),
      ),
    );
    const uris = [...known, ...found.flat()];
    for (let at = 0; at < uris.length; at += FILES_AT_ONCE)
      await Promise.all(uris.slice(at, at + FILES_AT_ONCE).map((uri) => this.reread(uri)));
  }

  async reread(uri: vscode.Uri): Promise<void> {
    if (this.analysisFor(uri)) this.read(uri, await textOf(uri));
  }

  /** `uri` is a file or a folder that is gone. */
  forget(uri: vscode.Uri): void {
    for (const [, { children }] of this.controller.items)
      for (const [id] of [...children]) if (`${id}/`.startsWith(`${uri.toString()}/`)) children.delete(id);
  }

  /** Brings a file's items up to date. A file without tests has none. */
  read(uri: vscode.Uri, text: string): vscode.TestItem | undefined {
    const analysis = this.analysisFor(uri);
    if (!analysis) return undefined;
    const { children: files } = this.folderItem(analysis);
    const known = files.get(uri.toString());
    if (known && this.texts.get(known) === text) return known;
    const tests = uri.path.endsWith('.java') ? findJavaTests(text) : findScriptTests(text);
    if (tests.length === 0) {
      files.delete(uri.toString());
      return undefined;
    }
    const path = analysis.fileOf(uri) ?? '';
    const label = withoutIcons(path.replace(/^(.*?)src\/test\/java\//, '$1'));
    const item = known ?? this.controller.createTestItem(uri.toString(), label, uri);
    if (!known) files.add(item);
    this.texts.set(item, text);
    this.fill(item, tests, positionsIn(text));
    return item;
  }

  private fill(parent: vscode.TestItem, tests: FoundTest[], positionOf: (offset: number) => vscode.Position): void {
    const items = tests.map((test) => {
      const item = this.child(parent, test);
      item.range = new vscode.Range(positionOf(test.start), positionOf(test.end));
      this.fill(item, test.children, positionOf);
      return item;
    });
    parent.children.replace(items);
  }

  /** Made on first use. One that only a run has shown has no range, and stays until its file is edited. */
  child(parent: vscode.TestItem, test: TestName): vscode.TestItem {
    // An id may hold no null character.
    const id = `${parent.id} ${test.isSuite ? 'suite' : 'test'} ${JSON.stringify(test.name)}`;
    const known = parent.children.get(id);
    const item = known ?? this.controller.createTestItem(id, withoutIcons(test.name) || '(no name)', parent.uri);
    if (!known) parent.children.add(item);
    this.names.set(item, test);
    return item;
  }

  /** The item that a result of this name belongs to. */
  itemAt(file: vscode.TestItem, path: string[], endsInSuite: boolean): vscode.TestItem {
    return path.reduce((parent, name, depth) => {
      const isLast = depth === path.length - 1;
      const isSuite = !isLast || endsInSuite;
      const fitting = childrenOf(parent).flatMap((item) => {
        const test = this.nameOf(item);
        return test && (test.isSuite === isSuite || (isSuite && test.hasSubtests)) ? { item, test } : [];
      });
      const exact = fitting.find(({ test }) => test.name === name);
      // The longest pattern says the most.
      const [alike] = fitting
        .filter(({ test: { pattern } }) => pattern !== null && new RegExp(`^(?:${pattern})$`).test(name))
        .sort((a, b) => (b.test.pattern?.length ?? 0) - (a.test.pattern?.length ?? 0));
      const own = { name, pattern: null, isSuite, hasSubtests: false };
      if (exact ?? !alike) return exact?.item ?? this.child(parent, own);
      // Each row of a table gets an item under the table's.
      return isSuite || file.id.endsWith('.java') ? alike.item : this.child(alike.item, own);
    }, file);
  }
}
