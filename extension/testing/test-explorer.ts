import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { groupBy } from '../../analyzer/model/collections';
import { causeOf } from '../../analyzer/model/words';
import { commandForFile } from '../../runtime/launch/selection/file-command';
import { selectOnJvm } from '../../runtime/launch/selection/jvm-selection';
import { selectOnNode } from '../../runtime/launch/selection/node-selection';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import type { Workspace } from '../analysis/workspace';
import { withoutLinks } from '../plain-text';
import { askForCommand, configuredCommand, mayRunTests, type TestRuns } from '../test-runs';
import { BuiltByTest } from './built';
import { choicesIn, describeChoice, type FileChoice } from './test-choice';
import { registerTestLens } from './test-lens';
import { RunResults } from './test-results';
import { childrenOf, TEST_GLOBS, TestTree, textOf } from './test-tree';

const NO_RESULTS =
  'No result came for these tests. The command must run them with Jest, Vitest, Mocha, node --test, Maven or Gradle; beanscope.testCommand sets another.';

class TestExplorer {
  readonly controller = vscode.tests.createTestController('beanscope', 'Beanscope');
  readonly tree: TestTree;
  readonly built = new BuiltByTest();
  readonly profile = this.controller.createRunProfile(
    'Run with instance counts',
    vscode.TestRunProfileKind.Run,
    (request, cancellation) => this.run(request, cancellation),
    true,
  );

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: TestRuns,
  ) {
    this.tree = new TestTree(this.controller, workspace);
    this.controller.resolveHandler = () => this.listAll(false);
    this.controller.refreshHandler = () => this.listAll(true);
  }

  private listAll(again: boolean): Promise<void> {
    this.tree.isWanted = true;
    return this.tree.list(again);
  }

  async run(request: vscode.TestRunRequest, cancellation?: vscode.CancellationToken): Promise<void> {
    if (!(await mayRunTests(this.runs))) return;
    if (request.include?.some(({ parent }) => !parent) ?? true) await this.listAll(false);
    const run = this.controller.createTestRun(request, 'Instance counts');
    const stops = [cancellation, run.token].map((token) =>
      token?.onCancellationRequested(() => {
        this.runs.cancel();
      }),
    );
    const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'beanscope-tests-')));
    try {
      for (const folder of childrenOf({ children: this.controller.items })) {
        const [analysis, choices] = [this.workspace.analysisOf(folder.uri), choicesIn(folder, request, this.tree)];
        const isAll = (request.include?.includes(folder) ?? true) && !request.exclude?.length;
        if (analysis && choices.length > 0 && !(await this.runFolder(run, analysis, choices, isAll, scratch))) break;
      }
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(`Beanscope could not run the tests. ${causeOf(error)}`));
    } finally {
      for (const stop of stops) stop?.dispose();
      run.end();
      this.built.changes.fire();
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  /** False if the run was cancelled or could not start. */
  private async runFolder(
    run: vscode.TestRun,
    analysis: FolderAnalysis,
    choices: FileChoice[],
    isAll: boolean,
    scratch: string,
  ): Promise<boolean> {
    const commanded = [];
    for (const choice of choices) {
      const command =
        configuredCommand(analysis) ?? commandForFile(choice.file, await textOf(choice.uri), analysis.folder.uri.fsPath);
      if (command) commanded.push({ ...choice, command, isJava: choice.file.endsWith('.java') });
      else for (const leaf of choice.leaves) run.skipped(leaf);
    }
    const launches = [...groupBy(commanded, ({ command, isJava }) => JSON.stringify([command, isJava])).values()].flatMap(
      (files) => {
        if (!files[0]) return [];
        const { command, isJava } = files[0];
        const folder = mkdtempSync(join(scratch, 'run-'));
        const selected = isJava
          ? selectOnJvm(command.text, files, isAll, folder)
          : selectOnNode(command.text, files, isAll, folder, this.runs.preload);
        return { ...command, ...selected, files, label: isAll ? command.text : `${command.text} (${describeChoice(files)})` };
      },
    );
    if (launches.length === 0) {
      askForCommand();
      return true;
    }

    for (const leaf of commanded.flatMap(({ leaves }) => leaves)) run.started(leaf);
    const exitCodes = await this.runs.execute(analysis, launches, (text) => {
      run.appendOutput(text.replace(/\r?\n/g, '\r\n'));
    });
    const shown = new RunResults(run, analysis, this.tree, this.built);
    for (const [at, { files, results }] of launches.entries()) {
      const byFile = groupBy(exitCodes ? results() : [], ({ file }) => file);
      if (exitCodes && byFile.size === 0) shown.say(NO_RESULTS);
      for (const choice of files) {
        if (exitCodes) shown.show(choice, byFile.get(choice.file) ?? [], exitCodes[at] !== 0 && byFile.size === 0);
        else for (const leaf of choice.leaves) run.skipped(leaf);
      }
    }
    if (exitCodes) shown.showSurprises();
    return exitCodes !== undefined;
  }
}

/** The "Run with instance counts" profile, and the lenses that start it. */
export function registerTestExplorer(workspace: Workspace, runs: TestRuns): vscode.Disposable {
  const explorer = new TestExplorer(workspace, runs);
  const { controller, tree, built, profile } = explorer;
  const onDisk = (uri: vscode.Uri): void => {
    if (tree.isWanted) void tree.reread(uri);
  };
  const readOpen = (): void => {
    for (const { document } of vscode.window.visibleTextEditors) void tree.reread(document.uri);
  };
  const watchers = TEST_GLOBS.map((glob) => vscode.workspace.createFileSystemWatcher(glob, false, false, true));
  // Deleting a folder is reported only for the folder.
  const deletions = vscode.workspace.createFileSystemWatcher('**', true, true, false);
  readOpen();
  return vscode.Disposable.from(
    controller,
    built.changes,
    deletions,
    deletions.onDidDelete((uri) => {
      tree.forget(uri);
    }),
    ...watchers.flatMap((watcher) => [watcher, watcher.onDidCreate(onDisk), watcher.onDidChange(onDisk)]),
    vscode.window.onDidChangeVisibleTextEditors(readOpen),
    workspace.onDidUpdate((analysis) => {
      built.update(analysis);
      readOpen();
      void tree.list();
    }),
    registerTestLens(workspace, tree, built, (item) => explorer.run(new vscode.TestRunRequest([item], undefined, profile))),
  );
}
