import type { RunSummary } from '../../analyzer/model/report';
import type { TraceCounts } from './counts';
import type { Observation } from './observed-report';

const NOT_ATTACHED =
  'No probe attached, so there are no counts. The command loaded no supported framework from node_modules in a Node process on this machine; a bundle that inlines the framework is out of reach.';
const NO_CONTEXT = 'The framework was loaded but no container was started, so there are no counts.';

export function observationOf(counts: TraceCounts, run: Pick<RunSummary, 'command' | 'exitCode' | 'notes'>): Observation {
  const { contexts, processes, attached, tallies, timeline } = counts;
  const notes = [...run.notes, ...counts.notes];
  if (contexts === 0 && notes.length === 0) notes.push(attached.size > 0 ? NO_CONTEXT : NOT_ATTACHED);
  return { tallies, timeline, summary: { ...run, attached: contexts > 0, processes, contexts, notes } };
}
