import type { RunSummary } from '../../analyzer/model/report';
import type { TraceCounts } from './counts';
import type { Observation } from './observed-report';

const NOT_ATTACHED =
  'No probe attached, so there are no counts. The command loaded no supported framework from node_modules in a Node process, or in a JVM, on its own machine; a bundle that inlines the framework is out of reach.';
const NO_CONTEXT = 'The framework was loaded but no container was started, so there are no counts.';
const BREAKDOWN_CUT = 'The counts by test and by context cover only the first part of this long run. The totals cover all of it.';

export function observationOf(
  counts: TraceCounts,
  run: Pick<RunSummary, 'command' | 'exitCode' | 'notes' | 'runs'>,
): Observation {
  const { contexts, processes, attached, started, tallies, timeline, breakdown } = counts;
  const notes = [...run.notes, ...counts.notes];
  if (contexts === 0 && notes.length === 0) notes.push(attached.size > 0 ? NO_CONTEXT : NOT_ATTACHED);
  if (breakdown.room < 0 && !notes.includes(BREAKDOWN_CUT)) notes.push(BREAKDOWN_CUT);
  return {
    tallies,
    timeline,
    breakdown,
    frameworks: { attached: [...attached], started: [...started] },
    summary: { ...run, attached: contexts > 0, processes, contexts, notes },
  };
}
