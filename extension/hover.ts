import * as vscode from 'vscode';
import { contains, type Location } from '../analyzer/model/location';
import { rangeOf } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { HoverText, text } from './hover-text';

/** Of a range as long as a call with its options, only the first lines answer. */
const LONGEST_RANGE = 2;

function hoverAt(document: vscode.TextDocument, position: vscode.Position, workspace: Workspace): vscode.Hover | undefined {
  const analysis = workspace.analysisOf(document.uri);
  const snapshot = analysis?.snapshot;
  if (!snapshot) return undefined;
  const file = analysis.fileOf(document.uri);
  const isHere = (location: Location | null): location is Location =>
    location?.file === file &&
    position.line < location.line + LONGEST_RANGE &&
    contains(location, position.line + 1, position.character + 1);
  const writer = new HoverText(snapshot, ({ file: target, line, column }) =>
    analysis
      .uriOf(target)
      .with({ fragment: `L${line},${column}` })
      .toString(),
  );
  const hover = (lines: string[], location: Location): vscode.Hover =>
    new vscode.Hover(new vscode.MarkdownString(lines.join('\n\n'), true), rangeOf(location));

  const { beans, injections, gaps } = snapshot.report;
  const own = beans.filter(({ external }) => !external);
  const declared = own.filter(({ location }) => isHere(location));
  if (declared[0]?.location) return hover(writer.ofBeans(declared), declared[0].location);

  const registered = own.filter(({ registration }) => isHere(registration));
  const written = injections.filter(({ location }) => isHere(location));
  // A guard is registered where it is used, and a global one is used where it is registered.
  if (written[0] && !registered.some(({ id }) => id === written[0]?.to))
    return hover(writer.ofInjections(written), written[0].location);
  if (registered[0]?.registration) return hover(writer.ofBeans(registered), registered[0].registration);

  const gap = gaps.find(({ location }) => isHere(location));
  return gap && hover([`$(question) ${text(gap.message)}`], gap.location);
}

export function registerHover(workspace: Workspace): vscode.Disposable {
  return vscode.languages.registerHoverProvider(
    { scheme: 'file' },
    { provideHover: (document, position) => hoverAt(document, position, workspace) },
  );
}
