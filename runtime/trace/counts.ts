import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { entryOf } from '../../analyzer/model/collections';
import type { InstanceCount } from '../../analyzer/model/report';
import { causeOf } from '../../analyzer/model/words';
import { TRACE_SUFFIX, type ObservedBean, type TimedEvent } from './events';
import { TraceReader } from './reader';
import { ProcessFold, type TimelineDraft } from './timeline-draft';

export interface Tally extends InstanceCount {
  bean: ObservedBean;
}

/** Counts folded from the traces in a folder. It keeps one tally for each bean, and nothing for each instance unless it is given a timeline to fill. */
export class TraceCounts {
  contexts = 0;
  created = 0;
  /** The frameworks that a probe attached to. */
  readonly attached = new Set<string>();
  private readonly probeNotes = new Set<string>();
  private readonly byBean = new Map<string, Tally>();
  private readonly readers = new Map<string, TraceReader>();

  constructor(
    private readonly folder: string,
    readonly timeline?: TimelineDraft,
  ) {}

  get tallies(): Tally[] {
    return [...this.byBean].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, tally]) => tally);
  }

  get processes(): number {
    return this.readers.size;
  }

  get notes(): string[] {
    return [...this.probeNotes, ...[...this.readers.values()].flatMap(({ problem }) => problem ?? [])];
  }

  /** Takes in what has been written since the last call. Calls must not overlap. */
  async update(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      if (!name.endsWith(TRACE_SUFFIX)) continue;
      const reader = entryOf(this.readers, name, () => new TraceReader(join(this.folder, name), this.folding()));
      await reader.read().catch((error: unknown) => (reader.problem = `${name} was not read: ${causeOf(error)}`));
    }
  }

  private folding(): (event: TimedEvent, startedAt: number) => void {
    const beans = new Map<number, Tally>();
    const fold = this.timeline && new ProcessFold(this.timeline);
    return (event, startedAt) => {
      switch (event.type) {
        case 'create':
        case 'destroy': {
          const tally = beans.get(event.bean);
          if (tally) tally[event.type === 'create' ? 'created' : 'destroyed'] += 1;
          if (tally && event.type === 'create') this.created += 1;
          break;
        }
        case 'bean': {
          const key = JSON.stringify({ ...event, id: 0, t: 0 });
          const tally = entryOf(this.byBean, key, () => ({ bean: event, created: 0, destroyed: 0 }));
          beans.set(event.id, tally);
          // The timeline shares the tally's object, so that one matching names the beans of both.
          fold?.name(event.id, tally.bean);
          return;
        }
        case 'context':
          this.contexts += 1;
          break;
        case 'attach':
          this.attached.add(event.framework);
          break;
        case 'note':
          this.probeNotes.add(event.message);
          break;
        default:
      }
      fold?.take(event, startedAt);
    };
  }
}
