import * as vscode from 'vscode';
import { uniqueBy } from '../analyzer/model/collections';
import { causeOf, counted } from '../analyzer/model/words';
import type { Observation } from '../runtime/trace/observed-report';
import { openTraces } from '../runtime/trace/open-traces';
import type { Snapshot } from './analysis/snapshot';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import { withoutLinks } from './plain-text';

const PROGRESS_MS = 500;

/** Null when the user cancels. */
function read(traces: vscode.Uri[]): Thenable<Observation | null> {
  const options = { location: vscode.ProgressLocation.Notification, title: 'Beanscope: reading the trace', cancellable: true };
  return vscode.window.withProgress(options, async (progress, cancellation) => {
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    cancellation.onCancellationRequested(() => {
      stop.abort();
    });
    const onStart = (instancesSoFar: () => number): void => {
      timer = setInterval(() => {
        progress.report({ message: `${counted(instancesSoFar(), 'instance')} so far` });
      }, PROGRESS_MS);
    };
    try {
      return await openTraces(
        traces.map(({ fsPath }) => fsPath),
        { timeline: true, signal: stop.signal, onStart },
      );
    } catch (error) {
      if (stop.signal.aborted) return null;
      throw error;
    } finally {
      clearInterval(timer);
    }
  });
}

async function announce(snapshot: Snapshot, folder: vscode.Uri): Promise<void> {
  const { run, beans, timelines } = snapshot.report;
  if (!run) return;
  const created = snapshot.createdOf(beans.filter(({ external }) => !external)) ?? 0;
  const { instances = [], leftOut = { instances: 0, periods: 0 } } = timelines?.observed ?? {};
  const sentences = [
    run.attached &&
      `The trace of ${run.command} has ${counted(created, 'instance')} of your beans in ${counted(run.contexts, 'context')}.`,
    leftOut.instances + leftOut.periods > 0 &&
      `The timeline shows the first ${counted(instances.length, 'instance')}; the counts cover all.`,
    ...run.notes,
  ];
  const show = run.notes.length > 0 ? 'showWarningMessage' : 'showInformationMessage';
  if (await vscode.window[show](withoutLinks(sentences.filter(Boolean).join(' ')), ...(run.attached ? ['Show Bean Graph'] : [])))
    await vscode.commands.executeCommand(COMMANDS.showBean, folder);
}

/** Resolves once the counts are shown. A trace that cannot be opened leaves them as they were. */
async function openTrace(workspace: Workspace, given: vscode.Uri[]): Promise<void> {
  const analysis = await workspace.current();
  if (!analysis) {
    if (workspace.analyses.length === 0)
      void vscode.window.showErrorMessage('Open the folder of the project that the trace is from.');
    return;
  }
  const traces =
    given.length > 0
      ? given
      : await vscode.window.showOpenDialog({
          title: 'Open the folder of a trace, or of several',
          openLabel: 'Open Trace',
          defaultUri: analysis.folder.uri,
          canSelectFiles: false,
          canSelectFolders: true,
          canSelectMany: true,
        });
  try {
    const observation = traces && (await read(traces));
    if (!observation) return;
    await analysis.observe(observation);
    if (analysis.snapshot) void announce(analysis.snapshot, analysis.folder.uri);
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(`Beanscope could not open the trace. ${causeOf(error)}`));
  }
}

/** The command takes Uris, singly or in lists. A menu passes the clicked one and then the whole selection. */
export function registerOpenTrace(workspace: Workspace): vscode.Disposable {
  return vscode.commands.registerCommand(COMMANDS.openTrace, (...args: unknown[]) => {
    const uris = args.flat().filter((each) => each instanceof vscode.Uri);
    return openTrace(workspace, uniqueBy(uris, String));
  });
}
