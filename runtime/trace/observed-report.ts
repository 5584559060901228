// Lays the counts of a run over the beans that the source declares.
import type { Bean } from '../../analyzer/model/bean';
import { entryOf } from '../../analyzer/model/collections';
import type { InstanceCount, Report, RunSummary } from '../../analyzer/model/report';
import type { Breakdown } from './breakdown';
import type { Tally } from './counts';
import type { ObservedBean } from './events';
import { BeanMatcher } from './matching';
import { reportedBreakdown } from './observed-breakdown';
import { isLibraryFile, ObservedSources } from './observed-sources';
import { timelineOf } from './timeline';
import type { TimelineDraft } from './timeline-draft';

export interface Observation {
  summary: RunSummary;
  tallies: Tally[];
  /** Those that a probe attached to, and those that started a container. */
  frameworks?: { attached: string[]; started: string[] };
  breakdown?: Breakdown;
  /** Only where the run was asked for one. */
  timeline?: TimelineDraft | undefined;
}

function observedOnlyBean(seen: ObservedBean, sources: ObservedSources): Bean {
  const { framework, name, className, container, role, madeBy, declaredScope, effectiveScope } = seen;
  const file = seen.file ?? seen.containerFile;
  const ofClass = seen.file === null ? null : sources.locate(seen.file, className);
  const location = ofClass ?? (seen.containerFile === null ? null : sources.locate(seen.containerFile, container));
  const external = seen.external ?? isLibraryFile(file);
  return {
    id: `${framework}:observed/${container}/${className && className !== name ? `${name}=${className}` : name}${external || !location ? '' : `@${location.file}`}`,
    name,
    className,
    framework,
    container,
    containerId: `observed/${container}`,
    importedBy: null,
    role,
    madeBy,
    declaredScope,
    effectiveScope,
    scopeVariant: null,
    scopeCause: null,
    condition: null,
    external,
    observedOnly: true,
    location,
    registration: null,
  };
}

function notesOnUnseen({ beans, frameworks }: Report, seen: Set<string>, attached: string[]): string[] {
  return frameworks
    .filter(({ id }) => !seen.has(id) && beans.some(({ framework, external }) => framework === id && !external))
    .map(({ id, title }) =>
      attached.includes(id)
        ? `${title} was loaded but started no container, so its beans have no counts.`
        : `No probe attached to ${title}, so its beans have no counts.`,
    );
}

/**
 * `root` is the folder that both the report and the trace are relative to, and `files` are its source files.
 * Without a probe there are no counts, and no zeros either.
 */
export function withObservation(report: Report, observation: Observation, root: string, files: string[] = []): Report {
  const { summary, tallies, timeline, breakdown, frameworks } = observation;
  if (!summary.attached) return { ...report, run: summary };
  const declaring = report.beans.flatMap(({ location, registration }) => [location?.file ?? [], registration?.file ?? []].flat());
  const sources = new ObservedSources(root, [...declaring, ...files]);
  const matcher = new BeanMatcher(report.beans, sources);
  const watched = new Set([...(frameworks?.started ?? []), ...tallies.map(({ bean }) => bean.framework)]);
  const observedOnly = new Map<string, Bean>();
  const ids = new Map<ObservedBean, string>();
  const instances = new Map<string, InstanceCount>();
  const lookAlikes = new Set<Bean>();
  for (const { id, madeBy, external, framework } of report.beans)
    if (madeBy !== 'value' && !external && watched.has(framework)) instances.set(id, { created: 0, destroyed: 0 });

  for (const { bean: seen, created, destroyed } of tallies) {
    const [declared, ...others] = matcher.match(seen);
    if (!declared && seen.role === 'module') continue;
    const bean = declared ?? observedOnlyBean(seen, sources);
    ids.set(seen, bean.id);
    // A bean may be in the trace only as the cause of another.
    if (created === 0) continue;
    if (!declared) observedOnly.set(bean.id, bean);
    for (const other of others) lookAlikes.add(other);
    const count = entryOf(instances, bean.id, () => ({ created: 0, destroyed: 0 }));
    count.created += created;
    count.destroyed += destroyed;
  }
  // Their instances may be among those that went to the first of their kind, so zero is not known.
  for (const { id } of lookAlikes) if (instances.get(id)?.created === 0) instances.delete(id);

  const idOf = (seen: ObservedBean): string | undefined => ids.get(seen);
  const unseen = frameworks ? notesOnUnseen(report, watched, frameworks.attached) : [];
  return {
    ...report,
    beans: [...report.beans, ...observedOnly.values()],
    instances: Object.fromEntries(instances),
    run: unseen.length > 0 ? { ...summary, notes: [...summary.notes, ...unseen] } : summary,
    ...(breakdown && reportedBreakdown(breakdown, idOf, sources)),
    ...(timeline && { timelines: { ...report.timelines, observed: timelineOf(timeline, 'ms', idOf) } }),
  };
}
