// Reads traces that were kept, from any number of runs and machines, as one run.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { UNKNOWN_EXIT_CODE } from '../../analyzer/model/report';
import { causeOf, counted, listed } from '../../analyzer/model/words';
import { copiesIn } from './copies';
import { TraceCounts } from './counts';
import { TRACE_SUFFIX } from './events';
import { observationOf } from './observation';
import type { Observation } from './observed-report';
import { TimelineDraft } from './timeline-draft';

/** The traces cannot be opened. Its message is the one line that the user sees. */
export class TraceError extends Error {}

export interface OpenOptions {
  /** Also keep when each instance lived, up to the timeline's bound. */
  timeline?: boolean;
  signal?: AbortSignal;
  /** Called once, with a way to ask how many instances have been read so far. */
  onStart?: (instancesSoFar: () => number) => void;
}

/** Links to folders are not followed. */
async function filesBelow(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (entry.name !== 'node_modules' && entry.name !== '.git') files.push(...(await filesBelow(path)));
    } else if (entry.name.toLowerCase().endsWith(TRACE_SUFFIX) && (await stat(path).catch(() => null))?.isFile())
      files.push(path);
  }
  return files.sort();
}

async function filesAt(path: string): Promise<string[]> {
  const stats = await stat(path).catch(() => null);
  if (!stats) throw new TraceError(`${path}: no such folder or file`);
  if (stats.isFile()) return [path];
  const files = await filesBelow(path).catch((error: unknown) => {
    throw new TraceError(`${path} was not read: ${causeOf(error)}`);
  });
  if (files.length === 0)
    throw new TraceError(`${path} holds no trace (*${TRACE_SUFFIX}). Keep one with: beanscope run --trace DIR -- <command>`);
  return files;
}

/** `paths` are folders or single files. Rejects with a TraceError. */
export async function openTraces(paths: string[], { timeline, signal, onStart }: OpenOptions = {}): Promise<Observation> {
  const files: string[] = [];
  for (const path of paths) files.push(...(await filesAt(path)));
  const distinct = [...new Set(files)];
  const copies = await copiesIn(distinct);
  const originals = distinct.filter((file) => !copies.has(file));
  const counts = new TraceCounts('', timeline ? new TimelineDraft() : undefined);
  onStart?.(() => counts.created);
  const refusals: string[] = [];
  for (const file of originals) {
    const refusal = await counts.add(file, file, signal);
    // The other shards alone would pass for the whole run.
    if (refusal?.isNewer) throw new TraceError(refusal.message);
    if (refusal) refusals.push(refusal.message);
  }
  if (refusals.length === originals.length) throw new TraceError(refusals[0]);

  const runs = [...counts.runs.values()];
  const known = counts.notes;
  const observation = observationOf(counts, {
    command: listed([...new Set(runs.map(({ command }) => command))], 3) || 'the traced command',
    exitCode: runs.find(({ exitCode }) => exitCode !== 0)?.exitCode ?? (runs.length > 0 ? 0 : UNKNOWN_EXIT_CODE),
    runs: runs.length,
    notes: [...new Set(runs.flatMap(({ notes }) => notes))]
      .filter((note) => !known.includes(note))
      .map((note) => (runs.length > 1 ? `In at least one of the runs: ${note}` : note)),
  });
  const repeated = files.length - originals.length;
  if (repeated > 0) observation.summary.notes.push(`Left out as given twice: ${counted(repeated, 'trace file')}.`);
  return observation;
}
