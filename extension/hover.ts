import * as vscode from 'vscode';
import type { Location } from '../analyzer/model/location';
import { rangeOf, type FolderAnalysis } from './analysis/folder-analysis';
import type { Snapshot } from './analysis/snapshot';
import type { Workspace } from './analysis/workspace';
import { HoverText } from './hover-text';
import { covers, whatIsAt } from './navigation/places';
import { isStale } from './observed';
import { inMarkdown } from './plain-text';

export function hoverTextOf(analysis: FolderAnalysis, snapshot: Snapshot): HoverText {
  const linkTo = ({ file, line, column }: Location): string =>
    analysis
      .uriOf(file)
      .with({ fragment: `L${line},${column}` })
      .toString();
  return new HoverText(snapshot, linkTo, isStale(analysis));
}

export const markdownOf = (lines: string[]): vscode.MarkdownString => new vscode.MarkdownString(lines.join('\n\n'), true);

function hoverAt({ uri }: vscode.TextDocument, position: vscode.Position, workspace: Workspace): vscode.Hover | undefined {
  const analysis = workspace.analysisOf(uri);
  const snapshot = analysis?.snapshot;
  if (!snapshot) return undefined;
  const writer = hoverTextOf(analysis, snapshot);
  const hover = (lines: string[], location: Location): vscode.Hover => new vscode.Hover(markdownOf(lines), rangeOf(location));

  const { declared, registered, injections } = whatIsAt(analysis, uri, position);
  if (declared[0]?.location) return hover(writer.ofBeans(declared), declared[0].location);

  // A guard is registered where it is used, and a global one is used where it is registered.
  if (injections[0] && !registered.some(({ id }) => id === injections[0]?.to))
    return hover(writer.ofInjections(injections), injections[0].location);
  if (registered[0]?.registration) return hover(writer.ofBeans(registered), registered[0].registration);

  const file = analysis.fileOf(uri);
  const gap = snapshot.report.gaps.find(({ location }) => location.file === file && covers(location, position));
  return gap && hover([`$(question) ${inMarkdown(gap.message)}`], gap.location);
}

export function registerHover(workspace: Workspace): vscode.Disposable {
  return vscode.languages.registerHoverProvider(
    { scheme: 'file' },
    { provideHover: (document, position) => hoverAt(document, position, workspace) },
  );
}
