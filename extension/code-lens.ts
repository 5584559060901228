import * as vscode from 'vscode';
import { describeScope, type Bean } from '../analyzer/model/bean';
import { groupBy } from '../analyzer/model/collections';
import { formatLocation, type Location } from '../analyzer/model/location';
import { counted, describeLoad } from '../analyzer/model/words';
import { rangeOf, type FolderAnalysis } from './analysis/folder-analysis';
import type { Snapshot } from './analysis/snapshot';
import type { Workspace } from './analysis/workspace';
import { COMMANDS } from './commands';
import { isStale, remarkOn, STALE, surprisesOn } from './observed';
import { withoutIcons } from './plain-text';
import { canTryScopes } from './what-if-offer';

/** The parts of the lens over one class or provider. `beans` are its registrations. */
function partsOf(beans: Bean[], location: Location, snapshot: Snapshot, analysis: FolderAnalysis): vscode.Command[] {
  const here = analysis.place(location);
  const scopes = [...new Set(beans.map((bean) => describeScope(snapshot.frameworkOf(bean), bean)))].join(' or ');
  const parts: vscode.Command[] = [
    {
      title: withoutIcons(beans.length > 1 ? `${scopes}, registered ${beans.length} times` : scopes),
      tooltip: 'Explain this scope',
      command: COMMANDS.explainAt,
      arguments: [here],
    },
  ];
  const inGraph = { command: COMMANDS.showBean, arguments: [analysis.folder.uri, beans[0]?.id] };

  const injections = beans
    .flatMap((bean) => snapshot.graph.injectionsOf(bean))
    .map((injection) => analysis.place(injection.location));
  const title = counted(snapshot.holdersOf(beans).length, 'holder');
  if (injections.length > 0)
    parts.push({
      title,
      tooltip: 'Show where it is injected',
      command: 'editor.action.showReferences',
      arguments: [here.uri, here.range.start, injections],
    });
  else if (!beans.every(({ observedOnly }) => observedOnly))
    parts.push({ title, tooltip: 'Show it in the bean graph', ...inGraph });

  const warnings = snapshot.findingsOn(beans).filter(({ severity }) => severity !== 'info');
  const [worst] = warnings;
  if (worst) {
    const more = new Set(warnings.map(({ summary }) => summary)).size - 1;
    const text = `$(${worst.severity})\u00a0${withoutIcons(worst.summary)}${more > 0 ? ` (and ${more} more)` : ''}`;
    parts.push({ title: text, tooltip: worst.message, command: COMMANDS.explainAt, arguments: [analysis.place(worst.location)] });
  }

  const { prediction } = snapshot.report;
  const predicted = snapshot.predictedOf(beans);
  if (prediction && predicted !== undefined) {
    const caveats = snapshot.caveatsOn(beans).map(({ message }) => message);
    parts.push({
      title: `${caveats.length > 0 ? 'about ' : ''}${predicted} predicted`,
      tooltip: [`A dry run of ${describeLoad(prediction)}.`, ...caveats].join(' '),
      ...inGraph,
    });
  }

  const created = snapshot.createdOf(beans);
  if (created !== undefined)
    parts.push({
      title: `${counted(created, 'instance')}${predicted === undefined ? '' : ' observed'}${remarkOn(analysis, beans)}`,
      tooltip: isStale(analysis)
        ? STALE
        : (surprisesOn(analysis, beans)[0]?.message ?? 'Built in the last test run. Show it in the bean graph'),
      ...inGraph,
    });

  const tried = beans.find(canTryScopes);
  if (tried)
    parts.push({
      title: 'what if…',
      tooltip: 'Try another scope, without editing',
      command: COMMANDS.whatIf,
      arguments: [analysis.folder.uri, tried.id],
    });
  return parts;
}

function lensesIn(document: vscode.TextDocument, workspace: Workspace): vscode.CodeLens[] {
  const analysis = workspace.analysisOf(document.uri);
  const snapshot = analysis?.snapshot;
  if (!snapshot || !vscode.workspace.getConfiguration('beanscope', document).get<boolean>('codeLens', true)) return [];
  const file = analysis.fileOf(document.uri);
  const here = snapshot.report.beans.flatMap((bean) => {
    const places = snapshot.frameworkOf(bean)?.lensOnRegistration ? [bean.location, bean.registration] : [bean.location];
    return places.flatMap((location) => (location?.file === file && !bean.external ? { bean, location } : []));
  });
  return [...groupBy(here, ({ location }) => formatLocation(location)).values()].flatMap((group) => {
    const location = group[0]?.location;
    const beans = [...new Set(group.map(({ bean }) => bean))];
    return location
      ? partsOf(beans, location, snapshot, analysis).map((part) => new vscode.CodeLens(rangeOf(location), part))
      : [];
  });
}

async function explainAt({ uri, range }: vscode.Location): Promise<void> {
  await vscode.window.showTextDocument(uri, { selection: new vscode.Range(range.start, range.start) });
  await vscode.commands.executeCommand('editor.action.showHover');
}

export function registerCodeLens(workspace: Workspace): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  return vscode.Disposable.from(
    changes,
    workspace.onDidUpdate(() => {
      changes.fire();
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('beanscope')) changes.fire();
    }),
    vscode.commands.registerCommand(COMMANDS.explainAt, explainAt),
    vscode.languages.registerCodeLensProvider(
      { scheme: 'file' },
      { onDidChangeCodeLenses: changes.event, provideCodeLenses: (document) => lensesIn(document, workspace) },
    ),
  );
}
