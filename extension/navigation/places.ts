// What stands at a place in the source, and where one goes from it.
import type * as vscode from 'vscode';
import type { Bean, Injection } from '../../analyzer/model/bean';
import { groupBy, memoized, uniqueBy } from '../../analyzer/model/collections';
import { contains, formatLocation, type Location } from '../../analyzer/model/location';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import type { Snapshot } from '../analysis/snapshot';

/** Of a range as long as a call with its options, only the first lines answer. */
const LONGEST_RANGE = 2;

const indexOf = memoized(({ report }: Snapshot) => {
  const own = report.beans.filter(({ external }) => !external);
  return {
    declared: groupBy(own, ({ location }) => location?.file),
    registered: groupBy(own, ({ registration }) => registration?.file),
    injections: groupBy(report.injections, ({ location }) => location.file),
  };
});

export interface Place {
  declared: Bean[];
  registered: Bean[];
  injections: Injection[];
}

export function covers(location: Location | null, { line, character }: vscode.Position): boolean {
  return location !== null && line < location.line + LONGEST_RANGE && contains(location, line + 1, character + 1);
}

export function whatIsAt(analysis: FolderAnalysis, uri: vscode.Uri, position: vscode.Position): Place {
  const index = analysis.snapshot && indexOf(analysis.snapshot);
  const file = analysis.fileOf(uri) ?? '';
  return {
    declared: index?.declared.get(file)?.filter(({ location }) => covers(location, position)) ?? [],
    registered: index?.registered.get(file)?.filter(({ registration }) => covers(registration, position)) ?? [],
    injections: index?.injections.get(file)?.filter(({ location }) => covers(location, position)) ?? [],
  };
}

const distinct = (analysis: FolderAnalysis, locations: Location[]): vscode.Location[] =>
  uniqueBy(locations, formatLocation).map((location) => analysis.place(location));

export function suppliedAt(analysis: FolderAnalysis, { injections }: Place): Bean[] {
  return injections.flatMap(({ to }) => analysis.snapshot?.graph.bean(to) ?? []);
}

/** A library's bean has no source here. */
export function declarationsOf(analysis: FolderAnalysis, beans: Bean[]): vscode.Location[] {
  return distinct(
    analysis,
    beans.flatMap(({ location, external }) => (location && !external ? location : [])),
  );
}

export function injectionsOf(analysis: FolderAnalysis, beans: Bean[]): vscode.Location[] {
  const injections = beans.flatMap((bean) => analysis.snapshot?.graph.injectionsOf(bean) ?? []);
  return distinct(
    analysis,
    injections.map(({ location }) => location),
  );
}
