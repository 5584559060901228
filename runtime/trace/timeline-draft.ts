// Folds trace events into a timeline whose parts still refer to each other as objects, and whose beans are not yet the report's.
import { entryOf } from '../../analyzer/model/collections';
import type { Hook, Moment, Period } from '../../analyzer/model/timeline';
import type { ObservedBean, TimedEvent } from './events';

/** The most instances that a timeline keeps, and the most contexts, scopes and tests. */
export const TIMELINE_BOUND = 20_000;

/** The most times that a timeline records one instance as holding another. */
const MOST_HOLDS = 10 * TIMELINE_BOUND;

export interface DraftPeriod {
  kind: Period['kind'];
  name: string;
  /** Stands for the trace file that it came from. */
  process: object;
  context?: DraftPeriod | undefined;
  within?: DraftPeriod | undefined;
  ended?: boolean;
}

export interface DraftInstance {
  bean: ObservedBean;
  cause: ObservedBean | undefined;
  process: object;
  context: DraftPeriod | undefined;
  scope: DraftPeriod | undefined;
  test: DraftPeriod | undefined;
  holders: Set<DraftInstance>;
  ms: number;
  /** What has happened to it. Each kind counts once, which bounds the moments by the instances. */
  passed: Moment['kind'][];
}

export type DraftMoment = { t: number } & (
  { kind: 'begin' | 'end'; period: DraftPeriod } | { kind: 'create' | Hook | 'destroy'; instance: DraftInstance; ms: number }
);

export class TimelineDraft {
  /** In order within each process. */
  readonly moments: DraftMoment[] = [];
  readonly leftOut = { instances: 0, periods: 0 };
  holds = 0;
  private readonly kept = { instances: 0, periods: 0 };

  constructor(private readonly bound = TIMELINE_BOUND) {}

  /** Once anything is left out nothing new begins, so no instance lacks its scope. What has begun is still followed to its end. */
  admits(what: 'instances' | 'periods'): boolean {
    const hasRoom = !this.isCut && this.kept[what] < this.bound;
    (hasRoom ? this.kept : this.leftOut)[what] += 1;
    return hasRoom;
  }

  get isCut(): boolean {
    return this.leftOut.instances + this.leftOut.periods > 0;
  }
}

type EventOf<T extends TimedEvent['type']> = TimedEvent & { type: T };

/** Adds the events of one trace file to a draft. Ids hold only within that file. */
export class ProcessFold {
  private readonly beans = new Map<number | undefined, ObservedBean>();
  private readonly periods = new Map<number | undefined, DraftPeriod>();
  /** The startup or shutdown that each context is in. */
  private readonly stages = new Map<DraftPeriod, DraftPeriod>();
  private readonly instances = new Map<number, DraftInstance>();
  /** By the id of what is held, which in a cycle is created after its holder. */
  private readonly holders = new Map<number, Set<DraftInstance>>();
  private now = 0;

  constructor(private readonly draft: TimelineDraft) {}

  name(id: number, bean: ObservedBean): void {
    this.beans.set(id, bean);
  }

  /** `startedAt` puts the file on the clock that all files share. */
  take(event: TimedEvent, startedAt = 0): void {
    // Never backward, so that sorting by time keeps a file's own order.
    if (startedAt + event.t > this.now) this.now = startedAt + event.t;
    switch (event.type) {
      case 'bean':
        this.name(event.id, event);
        break;
      case 'context':
      case 'scope':
      case 'test':
        if (this.draft.admits('periods')) this.open(event);
        break;
      case 'started':
      case 'closing':
      case 'close':
        this.reach(this.periods.get(event.context), event.type);
        break;
      case 'scope-end':
        this.end(this.periods.get(event.id));
        break;
      case 'create':
        this.create(event);
        break;
      case 'hold':
        this.hold(this.instances.get(event.holder), event.holds);
        break;
      case 'phase':
        if (['post-construct', 'pre-destroy'].includes(event.phase)) this.pass(event.id, event.phase, event.ms);
        break;
      case 'destroy':
        this.pass(event.id, 'destroy', 0);
        break;
      default:
    }
  }

  private begin(period: DraftPeriod): DraftPeriod {
    this.draft.moments.push({ kind: 'begin', period, t: this.now });
    return period;
  }

  private end(period: DraftPeriod | undefined): void {
    if (!period || period.ended) return;
    period.ended = true;
    this.draft.moments.push({ kind: 'end', period, t: this.now });
  }

  private open(event: EventOf<'context' | 'scope' | 'test'>): void {
    if (event.type === 'scope') {
      const [context, within] = [this.periods.get(event.context), this.periods.get(event.within)];
      this.periods.set(event.id, this.begin({ kind: 'scope', name: event.scope, process: this, context, within }));
    } else if (event.type === 'test') {
      this.periods.set(event.id, { kind: 'test', name: event.name || `setup of ${event.file ?? 'a test file'}`, process: this });
    } else {
      const context: DraftPeriod = { kind: 'context', name: event.name, process: this };
      this.periods.set(event.id, context);
      this.stages.set(context, this.begin({ ...context, kind: 'startup', context, within: context }));
    }
  }

  private reach(context: DraftPeriod | undefined, stage: 'started' | 'closing' | 'close'): void {
    if (!context || context.ended) return;
    const current = this.stages.get(context);
    if (stage === 'started') {
      if (current?.kind === 'startup') this.end(current);
    } else if (stage === 'closing') {
      if (current?.kind !== 'shutdown')
        this.stages.set(context, this.begin({ ...context, kind: 'shutdown', context, within: context }));
    } else this.end(current?.kind === 'shutdown' ? current : context);
  }

  private create({ id, bean: beanId, cause, context, scope, test, holds, ms }: EventOf<'create'>): void {
    const bean = this.beans.get(beanId);
    if (!bean || !this.draft.admits('instances')) return;
    const instance: DraftInstance = {
      bean,
      ms,
      process: this,
      passed: [],
      cause: this.beans.get(cause),
      holders: entryOf(this.holders, id, () => new Set()),
      context: this.periods.get(context),
      scope: this.periods.get(scope),
      test: this.periods.get(test),
    };
    this.instances.set(id, instance);
    this.pass(id, 'create', ms);
    this.hold(instance, holds);
  }

  private hold(holder: DraftInstance | undefined, held: number[] | undefined): void {
    if (!holder || !Array.isArray(held)) return;
    for (const id of held)
      if ((!this.draft.isCut || this.holders.has(id)) && ++this.draft.holds <= MOST_HOLDS)
        entryOf(this.holders, id, () => new Set()).add(holder);
  }

  private pass(id: number, kind: 'create' | Hook | 'destroy', ms: number): void {
    const instance = this.instances.get(id);
    if (!instance || instance.passed.includes(kind)) return;
    instance.passed.push(kind);
    this.draft.moments.push({ kind, instance, ms, t: this.now });
  }
}
