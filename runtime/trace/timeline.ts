// Turns a draft into the plain timeline that the panel draws.
import { entryOf } from '../../analyzer/model/collections';
import type { Instance, Moment, Period, Timeline } from '../../analyzer/model/timeline';
import type { ObservedBean, TimedEvent } from './events';
import { ProcessFold, TimelineDraft, type DraftInstance, type DraftMoment, type DraftPeriod } from './timeline-draft';

/** The id of the report's bean, or undefined for one that the report leaves out. */
export type BeanNaming = (bean: ObservedBean) => string | undefined;

/** Numbers periods and instances as their moments come by. */
class Numbering {
  readonly periods = new Map<DraftPeriod, { index: number; period: Period }>();
  readonly instances = new Map<DraftInstance, { index: number; instance: Instance }>();
  private readonly lastOfProcess = new Map<object, number>();
  /** For each context, its startup, until something shows that to be over. */
  private readonly startups = new Map<DraftPeriod | undefined, DraftPeriod>();

  constructor(private readonly idOf: BeanNaming) {}

  /** The index of a period, which now reaches at least to `at`. */
  private reach(draft: DraftPeriod | undefined, at: number): number | null {
    if (!draft) return null;
    const { index, period } = entryOf(this.periods, draft, () => {
      const within = (draft.within && this.periods.get(draft.within)?.index) ?? null;
      return {
        index: this.periods.size,
        period: { kind: draft.kind, name: draft.name, start: at, end: at, ended: false, within },
      };
    });
    if (!period.ended) period.end = at;
    return index;
  }

  private end(draft: DraftPeriod | undefined): void {
    const known = draft && this.periods.get(draft);
    if (known) known.period.ended = true;
  }

  private passPeriod(kind: 'begin' | 'end', draft: DraftPeriod, at: number): number {
    this.reach(draft.context, at);
    const index = this.reach(draft, at) ?? 0;
    if (kind === 'end') this.end(draft);
    if (kind === 'end' && draft.kind === 'shutdown') this.end(draft.context);
    if (draft.kind === 'startup') this.startups.set(draft.context, draft);
    else this.startups.delete(draft.context);
    return index;
  }

  private create(draft: DraftInstance, at: number): void {
    this.reach(this.startups.get(draft.context), at);
    const instance: Instance = {
      bean: this.idOf(draft.bean) ?? '',
      cause: (draft.cause && this.idOf(draft.cause)) ?? null,
      created: at,
      destroyed: null,
      holders: [],
      hooks: [],
      ms: draft.ms,
      context: this.reach(draft.context, at),
      scope: this.reach(draft.scope, at),
      test: this.reach(draft.test, at),
    };
    this.instances.set(draft, { index: this.instances.size, instance });
  }

  /** Returns the index of what the moment is about. */
  pass(moment: DraftMoment, at: number): number {
    this.lastOfProcess.set(('period' in moment ? moment.period : moment.instance).process, at);
    if ('period' in moment) return this.passPeriod(moment.kind, moment.period, at);
    if (moment.kind === 'create') this.create(moment.instance, at);
    const known = this.instances.get(moment.instance);
    if (moment.kind === 'destroy' && known) known.instance.destroyed = at;
    if (moment.kind === 'post-construct' || moment.kind === 'pre-destroy')
      known?.instance.hooks.push({ hook: moment.kind, at, ms: moment.ms });
    return known?.index ?? 0;
  }

  /** Gives what has no end of its own the best that is known. A request or a startup is not stretched, since it is short by nature. */
  finish(): void {
    for (const [draft, { period }] of this.periods) {
      const isLasting =
        draft.kind === 'context' || draft.kind === 'shutdown' || (draft.kind === 'scope' && draft.name !== 'request');
      if (period.ended || !isLasting) continue;
      const context = draft.context && this.periods.get(draft.context)?.period;
      period.end = Math.max(period.end, context?.end ?? this.lastOfProcess.get(draft.process) ?? 0);
    }
    for (const [draft, { instance }] of this.instances) {
      instance.holders = [...draft.holders].flatMap((holder) => this.instances.get(holder)?.index ?? []);
      // A trace names a test only where it builds something, so the test is made to cover the requests that it made.
      const [test, scope] = [draft.test, draft.scope].map((each) => each && this.periods.get(each)?.period);
      if (test && scope?.name === 'request' && scope.start === test.start - 1) test.start = scope.start;
      if (test && scope?.name === 'request' && scope.start >= test.start) test.end = Math.max(test.end, scope.end);
    }
  }
}

export function timelineOf(draft: TimelineDraft, unit: Timeline['unit'], idOf: BeanNaming): Timeline {
  const kept = draft.moments
    .filter((moment) => 'period' in moment || idOf(moment.instance.bean) !== undefined)
    .sort((a, b) => a.t - b.t);
  const origin = unit === 'ms' ? (kept[0]?.t ?? 0) : 0;
  const numbering = new Numbering(idOf);
  const moments = kept.map((moment, at): Moment => ({
    kind: moment.kind,
    of: numbering.pass(moment, at),
    t: Math.round((moment.t - origin) * 100) / 100,
  }));
  numbering.finish();
  return {
    unit,
    moments,
    periods: [...numbering.periods.values()].map(({ period }) => period),
    instances: [...numbering.instances.values()].map(({ instance }) => instance),
    leftOut: { ...draft.leftOut },
  };
}

/** The timeline of a dry run, whose `t` counts steps. A bean without a `declaredId` is left out. */
export function timelineOfEvents(events: TimedEvent[]): Timeline {
  const draft = new TimelineDraft();
  const fold = new ProcessFold(draft);
  for (const event of events) fold.take(event);
  return timelineOf(draft, 'step', ({ declaredId }) => declaredId);
}
