// Lays the counts of a run over the beans that the source declares.
import { beanLabel, type Bean } from '../../analyzer/model/bean';
import { entryOf, groupBy } from '../../analyzer/model/collections';
import type { InstanceCount, Report, RunSummary } from '../../analyzer/model/report';
import type { Tally } from './counts';
import type { ObservedBean } from './events';
import { isLibraryFile, ObservedSources } from './observed-sources';
import { timelineOf } from './timeline';
import type { TimelineDraft } from './timeline-draft';

export interface Observation {
  summary: RunSummary;
  tallies: Tally[];
  /** Only where the run was asked for one. */
  timeline?: TimelineDraft | undefined;
}

/** How many path segments two files share at their ends, whatever their extensions: `dist/a/b.js` and `src/a/b.ts` share two. */
function likeness(a: string | undefined, b: string | null): number {
  if (a === undefined || b === null) return 0;
  const [left = [], right = []] = [a, b].map((file) => file.replace(/\.\w+$/, '').split('/'));
  let end = 0;
  while (end < left.length && left.at(-1 - end) === right.at(-1 - end)) end += 1;
  let start = 0;
  while (start < left.length && left[start] === right[start]) start += 1;
  return end === 0 ? 0 : end + start;
}

function isSameKind(bean: Bean, seen: ObservedBean, source: string | null): boolean {
  if (bean.madeBy === 'library') return seen.madeBy === 'factory' || source === null || isLibraryFile(source);
  if (bean.madeBy !== seen.madeBy) return false;
  if (seen.madeBy === 'factory') return true;
  // A class of the same name in another source file, such as a test's stand-in, is another class. Compiled files may be bundles.
  const isOther =
    source !== null && (isLibraryFile(source) || /\.[cm]?tsx?$/.test(source)) && likeness(bean.location?.file, source) === 0;
  return !isOther && (bean.className === seen.className || bean.className === null);
}

/** A test often builds a class in a module of its own, so everything but the class only breaks ties. */
function score(bean: Bean, seen: ObservedBean, source: string | null): number {
  const inOrder = [
    bean.container === seen.container,
    bean.role === seen.role,
    bean.name === seen.name,
    bean.importedBy !== null && seen.importers.includes(bean.importedBy),
    bean.effectiveScope === seen.effectiveScope,
  ];
  const file = Math.min(likeness(bean.location?.file, source), 99);
  return (
    inOrder.reduce((total, agrees) => total * 2 + Number(agrees), file) * 100 +
    likeness(bean.registration?.file, seen.containerFile)
  );
}

function observedOnlyBean(seen: ObservedBean, sources: ObservedSources): Bean {
  const { framework, name, className, container, role, madeBy, declaredScope, effectiveScope } = seen;
  const file = seen.file ?? seen.containerFile;
  const location = file === null ? null : sources.locate(file, seen.file === null ? container : className);
  const external = isLibraryFile(file);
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

/** `root` is the folder that both the report and the trace are relative to. Without a probe there are no counts, and no zeros either. */
export function withObservation(report: Report, { summary, tallies, timeline }: Observation, root: string): Report {
  if (!summary.attached) return { ...report, run: summary };
  const sources = new ObservedSources(root);
  const byLabel = groupBy(report.beans, (bean) => `${bean.framework} ${beanLabel(bean)}`);
  const observedOnly = new Map<string, Bean>();
  const ids = new Map<ObservedBean, string>();
  const instances = new Map<string, InstanceCount>();
  for (const bean of report.beans)
    if (bean.madeBy !== 'value' && !bean.external) instances.set(bean.id, { created: 0, destroyed: 0 });

  for (const { bean: seen, created, destroyed } of tallies) {
    const source = seen.file && sources.sourceOf(seen.file);
    const candidates = [...new Set([seen.className, seen.name])].flatMap(
      (label) => byLabel.get(`${seen.framework} ${label}`) ?? [],
    );
    const [declared] = candidates
      .filter((bean) => isSameKind(bean, seen, source))
      .sort((a, b) => score(b, seen, source) - score(a, seen, source));
    if (!declared && seen.role === 'module') continue;
    const bean = declared ?? observedOnlyBean(seen, sources);
    ids.set(seen, bean.id);
    // A bean may be in the trace only as the cause of another.
    if (created === 0) continue;
    if (!declared) observedOnly.set(bean.id, bean);
    const count = entryOf(instances, bean.id, () => ({ created: 0, destroyed: 0 }));
    count.created += created;
    count.destroyed += destroyed;
  }
  const observed = {
    ...report,
    beans: [...report.beans, ...observedOnly.values()],
    instances: Object.fromEntries(instances),
    run: summary,
  };
  return timeline
    ? { ...observed, timelines: { ...report.timelines, observed: timelineOf(timeline, 'ms', (seen) => ids.get(seen)) } }
    : observed;
}
