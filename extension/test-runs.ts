import { dirname } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { causeOf, counted } from '../analyzer/model/words';
import { InstrumentedRun } from '../runtime/launch/instrumented-run';
import { findTestCommand, type TestCommand } from '../runtime/launch/test-command';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';

const PROGRESS_MS = 500;

/** A notification draws `[text](address)` as a link. */
const plain = (text: string): string => text.replaceAll('](', '] (');

function commandFor(analysis: FolderAnalysis): TestCommand | null {
  const root = analysis.folder.uri.fsPath;
  const configured = vscode.workspace.getConfiguration('beanscope', analysis.folder).get('testCommand', '').trim();
  if (configured) return { text: configured, cwd: root };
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

/** Runs the user's tests with the probes attached, one run at a time. */
export class TestRuns implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly output = vscode.window.createOutputChannel('Beanscope Tests');
  private readonly subscriptions: { dispose: () => unknown }[];
  private run: InstrumentedRun | undefined;
  private cancelled = false;

  constructor(
    private readonly preload: string,
    workspace: Workspace,
  ) {
    this.subscriptions = [
      this.changes,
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

  /** Resolves once the counts are shown. */
  async start(analysis: FolderAnalysis | undefined): Promise<void> {
    const { window } = vscode;
    if (!analysis) return void window.showErrorMessage('Open the folder of a project to run its tests.');
    if (!vscode.workspace.isTrusted)
      return void offer(
        window.showWarningMessage('Running tests needs a trusted workspace.', 'Manage Trust'),
        'workbench.trust.manage',
      );
    if (vscode.workspace.getConfiguration('testing').get<boolean>('saveBeforeTest', true)) await vscode.workspace.saveAll(false);
    if (this.isRunning) return void window.showInformationMessage('Beanscope is already running tests.');
    const command = commandFor(analysis);
    if (!command) {
      const message =
        'No package.json here has a test script, and there is no Maven or Gradle build. Set the command that runs your tests.';
      return void offer(
        window.showErrorMessage(message, 'Set Test Command'),
        'workbench.action.openSettings',
        'beanscope.testCommand',
      );
    }
    try {
      await this.execute(command, analysis);
    } catch (error) {
      void window.showErrorMessage(plain(`Beanscope ${causeOf(error)}`));
    } finally {
      this.setRun(undefined);
    }
  }

  private setRun(run: InstrumentedRun | undefined): void {
    this.run = run;
    void vscode.commands.executeCommand('setContext', 'beanscope.running', run !== undefined);
    this.changes.fire();
  }

  private async execute({ text, cwd }: TestCommand, analysis: FolderAnalysis): Promise<void> {
    this.output.replace(`> ${text}\n`);
    this.output.show(true);
    this.cancelled = false;
    const root = analysis.folder.uri.fsPath;
    const run = new InstrumentedRun({
      command: [text],
      shell: true,
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe'],
      root,
      cwd,
      env: environment(),
      preload: this.preload,
      timeline: true,
      onOutput: (chunk) => {
        this.output.append(stripVTControlCharacters(chunk));
      },
    });
    this.setRun(run);

    const options = { location: vscode.ProgressLocation.Notification, title: plain(`Beanscope: ${text}`), cancellable: true };
    const observation = await vscode.window.withProgress(options, (progress, cancellation) => {
      cancellation.onCancellationRequested(() => {
        this.cancel();
      });
      const timer = setInterval(
        () =>
          void run.instancesSoFar().then((count) => {
            progress.report({ message: `${counted(count, 'instance')} so far` });
          }),
        PROGRESS_MS,
      );
      return run.finished.finally(() => {
        clearInterval(timer);
      });
    });
    // Half a run's counts would pass for a whole one's.
    if (this.wasCancelled()) this.output.appendLine('\nCancelled. The counts are as they were before.');
    else {
      await analysis.observe(observation);
      this.announce(analysis);
    }
  }

  private wasCancelled(): boolean {
    return this.cancelled;
  }

  private announce({ snapshot }: FolderAnalysis): void {
    const run = snapshot?.report.run;
    if (!run) return;
    const created = snapshot.createdOf(snapshot.report.beans.filter(({ external }) => !external)) ?? 0;
    const outcome =
      run.exitCode === 0 ? `${run.command} passed.` : `${run.command} failed with exit code ${run.exitCode}; see its output.`;
    const counts = run.attached
      ? [`It built ${counted(created, 'instance')} of your beans in ${counted(run.contexts, 'context')}.`]
      : [];
    const message = [outcome, ...counts, ...run.notes].join(' ');
    this.output.appendLine(`\n${message}`);
    if (!run.attached) void vscode.window.showWarningMessage(plain(message));
    else
      void offer(
        vscode.window[run.exitCode === 0 ? 'showInformationMessage' : 'showWarningMessage'](plain(message), 'Show Bean Graph'),
        COMMANDS.showGraph,
      );
  }

  cancel(): void {
    this.cancelled = true;
    this.run?.cancel();
  }

  /** Resolves when no process of a run is left. */
  async stop(): Promise<void> {
    this.cancel();
    await this.run?.finished.catch(() => undefined);
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
  }
}
