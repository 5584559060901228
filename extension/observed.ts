// How far the observed counts can be relied on: whether the wiring has changed since, and where a dry run contradicts them.
import type { Bean } from '../analyzer/model/bean';
import { entryOf, memoized } from '../analyzer/model/collections';
import { disagreementsOf, type Disagreement } from '../analyzer/model/disagreement';
import { wiringSignature } from '../analyzer/model/wiring-signature';
import type { Observation } from '../runtime/trace/observed-report';
import type { FolderAnalysis } from './analysis/folder-analysis';
import type { Snapshot } from './analysis/snapshot';

export const STALE = 'The wiring has changed since these counts were observed. Run the tests again.';

export const wiringOf = memoized(({ report }: Snapshot) => wiringSignature(report));
const disagreementsIn = memoized(({ report }: Snapshot) => disagreementsOf(report));
const countedWiring = new WeakMap<Observation, string>();

/** An edit made while the tests run is not in their counts, so a run says which wiring it began with. */
export function noteWiring(observation: Observation, snapshot: Snapshot): void {
  countedWiring.set(observation, wiringOf(snapshot));
}

/** A trace that was opened is taken to be of the wiring that it is first shown with. */
export function countedWiringOf({ observation, snapshot }: FolderAnalysis): string | undefined {
  if (!observation || !snapshot?.report.run?.attached) return undefined;
  return entryOf(countedWiring, observation, () => wiringOf(snapshot));
}

export function isStale(analysis: FolderAnalysis): boolean {
  const counted = countedWiringOf(analysis);
  return counted !== undefined && analysis.snapshot !== undefined && counted !== wiringOf(analysis.snapshot);
}

export function disagreementsOn(snapshot: Snapshot, beans: Bean[]): Disagreement[] {
  return beans.flatMap(({ id }) => disagreementsIn(snapshot).get(id) ?? []);
}

/** The disagreements that the load does not explain. Stale counts are of other wiring than the prediction, and have none. */
export function surprisesOn(analysis: FolderAnalysis, beans: Bean[]): Disagreement[] {
  if (!analysis.snapshot || isStale(analysis)) return [];
  return disagreementsOn(analysis.snapshot, beans).filter(({ isSurprise }) => isSurprise);
}

/** What follows an observed count in a lens or a row. */
export function remarkOn(analysis: FolderAnalysis, beans: Bean[]): string {
  if (isStale(analysis)) return ' (stale)';
  return surprisesOn(analysis, beans).length > 0 ? ' (not as predicted)' : '';
}
