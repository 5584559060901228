import { dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { causeOf, counted, listed } from '../analyzer/model/words';
import { runSeries, type Launch } from '../runtime/launch/run-series';
import { findTestCommand, type TestCommand } from '../runtime/launch/test-command';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import { noteWiring } from './observed';
import { inTerminal, withoutLinks } from './plain-text';

export function configuredCommand({ folder }: FolderAnalysis): TestCommand | undefined {
  const text = vscode.workspace.getConfiguration('beanscope', folder).get('testCommand', '').trim();
  return text ? { text, cwd: folder.uri.fsPath } : undefined;
}

function commandFor(analysis: FolderAnalysis): TestCommand | null {
  const root = analysis.folder.uri.fsPath;
  const configured = configuredCommand(analysis);
  if (configured) return configured;
  const active = vscode.window.activeTextEditor && analysis.fileOf(vscode.window.activeTextEditor.document.uri);
  const files = [active, analysis.snapshot?.report.beans.find(({ external }) => !external)?.registration?.file];
  return findTestCommand(
    files.flatMap((file) => (file ? dirname(analysis.uriOf(file).fsPath) : [])),
    root,
  );
}

function environment(): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // The extension host sets it for itself. It would turn any Electron that the tests start into plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  return env;
}

async function offer(choice: Thenable<string | undefined>, command: string, ...args: unknown[]): Promise<void> {
  if (await choice) await vscode.commands.executeCommand(command, ...args);
}

export function askForCommand(): void {
  const message =
    'No package.json here has a test script, and there is no Maven or Gradle build. Set the command that runs your tests.';
  void offer(
    vscode.window.showErrorMessage(message, 'Set Test Command'),
    'workbench.action.openSettings',
    'beanscope.testCommand',
  );
}

function isBusy({ isRunning }: TestRuns): boolean {
  if (isRunning) void vscode.window.showInformationMessage('Beanscope is already running tests.');
  return isRunning;
}

/** Saves open files for a run, or tells the user why there can be none. */
export async function mayRunTests(runs: TestRuns): Promise<boolean> {
  if (!vscode.workspace.isTrusted) {
    const answer = vscode.window.showWarningMessage('Running tests needs a trusted workspace.', 'Manage Trust');
    void offer(answer, 'workbench.trust.manage');
    return false;
  }
  if (vscode.workspace.getConfiguration('testing').get<boolean>('saveBeforeTest', true)) await vscode.workspace.saveAll(false);
  return !isBusy(runs);
}

/** Runs the user's tests with the probes attached, one run at a time. */
export class TestRuns implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly reports = new vscode.EventEmitter<string>();
  /** Says how each run ended. */
  readonly onDidReport = this.reports.event;
  private readonly output = vscode.window.createOutputChannel('Beanscope Tests');
  private readonly subscriptions: { dispose: () => unknown }[];
  private run: AbortController | undefined;
  private ended: Promise<unknown> = Promise.resolve();

  constructor(
    readonly preload: string,
    workspace: Workspace,
  ) {
    this.subscriptions = [
      this.changes,
      this.reports,
      this.output,
      vscode.commands.registerCommand(COMMANDS.runTests, async () => {
        const analysis = await workspace.current();
        if (analysis ?? workspace.analyses.length === 0) await this.start(analysis);
      }),
      vscode.commands.registerCommand(COMMANDS.cancelRun, () => {
        this.cancel();
      }),
    ];
  }

  get isRunning(): boolean {
    return this.run !== undefined;
  }

  /** Runs all tests of a folder, and resolves once the counts are shown. */
  async start(analysis: FolderAnalysis | undefined): Promise<void> {
    if (!analysis) return void vscode.window.showErrorMessage('Open the folder of a project to run its tests.');
    if (!(await mayRunTests(this))) return;
    const command = commandFor(analysis);
    if (command) await this.execute(analysis, [command]);
    else askForCommand();
  }

  /**
   * Runs commands one after another, and shows the sum of their counts. Resolves to their exit codes, or to undefined if the
   * run was cancelled or did not start. Whoever takes the output also shows it, and says how the tests went.
   */
  async execute(analysis: FolderAnalysis, launches: Launch[], onOutput?: (text: string) => void): Promise<number[] | undefined> {
    if (!vscode.workspace.isTrusted || isBusy(this)) return undefined;
    const stop = new AbortController();
    this.setRun(stop);
    this.output.clear();
    if (!onOutput) this.output.show(true);
    // The last edit may not be analysed yet.
    const wiring = analysis.observe(analysis.observation).then(() => analysis.snapshot);
    try {
      const outcome = await this.withProgress(launches, !onOutput, (onProgress) => {
        const series = runSeries(launches, {
          root: analysis.folder.uri.fsPath,
          env: environment(),
          preload: this.preload,
          signal: stop.signal,
          onProgress,
          onOutput: (chunk) => {
            this.output.append(stripVTControlCharacters(chunk));
            onOutput?.(chunk);
          },
        });
        this.ended = series.catch(() => undefined);
        return series;
      });
      // Half a run's counts would pass for a whole one's.
      if (!outcome) {
        this.report('Cancelled. The counts are as they were before.');
        return undefined;
      }
      const snapshot = await wiring;
      if (snapshot) noteWiring(outcome.observation, snapshot);
      await analysis.observe(outcome.observation);
      this.announce(analysis, onOutput);
      return outcome.exitCodes;
    } catch (error) {
      this.report(`Beanscope ${causeOf(error)}`);
      return void vscode.window.showErrorMessage(withoutLinks(`Beanscope ${causeOf(error)}`));
    } finally {
      this.setRun(undefined);
    }
  }

  private setRun(run: AbortController | undefined): void {
    this.run = run;
    void vscode.commands.executeCommand('setContext', 'beanscope.running', run !== undefined);
    this.changes.fire();
  }

  private withProgress<T>(
    launches: Launch[],
    isShown: boolean,
    task: (onProgress: (count: number) => void) => Promise<T>,
  ): Thenable<T> {
    if (!isShown) return task(() => undefined);
    const title = withoutLinks(`Beanscope: ${listed(launches.map(({ text }) => text))}`);
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, (progress, cancellation) => {
      cancellation.onCancellationRequested(() => {
        this.cancel();
      });
      return task((count) => {
        progress.report({ message: `${counted(count, 'instance')} so far` });
      });
    });
  }

  private report(message: string): void {
    this.output.appendLine(`\n${message}`);
    this.reports.fire(message);
  }

  private announce({ snapshot }: FolderAnalysis, onOutput?: (text: string) => void): void {
    const run = snapshot?.report.run;
    if (!run) return;
    const created = snapshot.createdOf(snapshot.report.beans.filter(({ external }) => !external)) ?? 0;
    // Of chosen tests there may have been none to run, so a command that ends well has not passed them.
    const outcome =
      run.exitCode === 0
        ? `${run.command} ${onOutput ? 'ended' : 'passed'}.`
        : `${run.command} failed with exit code ${run.exitCode}; see its output.`;
    const counts = run.attached
      ? [`It built ${counted(created, 'instance')} of your beans in ${counted(run.contexts, 'context')}.`]
      : [];
    const message = [outcome, ...counts, ...run.notes].join(' ');
    this.report(message);
    onOutput?.(`\n${inTerminal(message)}\n`);
    if (onOutput) return;
    if (!run.attached) void vscode.window.showWarningMessage(withoutLinks(message));
    else
      void offer(
        vscode.window[run.exitCode === 0 ? 'showInformationMessage' : 'showWarningMessage'](
          withoutLinks(message),
          'Show Bean Graph',
        ),
        COMMANDS.showGraph,
      );
  }

  cancel(): void {
    this.run?.abort();
  }

  /** Resolves when no process of a run is left. */
  async stop(): Promise<void> {
    this.cancel();
    await this.ended;
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
  }
}
