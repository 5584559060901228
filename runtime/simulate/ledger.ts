import { entryOf } from '../../analyzer/model/collections';
import type { InstanceCount } from '../../analyzer/model/report';
import type { EventSink, TimedEvent, TraceEvent } from '../trace/events';

/** Enough for the largest timeline that is drawn. */
const MOST_EVENTS = 200_000;

/** Takes the events of a dry run, whose time is a count of steps. */
export class Ledger implements EventSink {
  readonly events: TimedEvent[] = [];
  readonly counts = new Map<string, InstanceCount>();
  private readonly beans = new Map<number, string | undefined>();

  constructor(private readonly keepsEvents: boolean) {}

  write(event: TraceEvent): void {
    if (event.type === 'bean') this.beans.set(event.id, event.declaredId);
    const id = event.type === 'create' || event.type === 'destroy' ? this.beans.get(event.bean) : undefined;
    if (id !== undefined)
      entryOf(this.counts, id, () => ({ created: 0, destroyed: 0 }))[event.type === 'create' ? 'created' : 'destroyed'] += 1;
    if (this.keepsEvents && this.events.length < MOST_EVENTS) this.events.push({ ...event, t: this.events.length + 1 });
  }
}
