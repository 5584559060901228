import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { entryOf } from '../../analyzer/model/collections';
import type { InstanceCount } from '../../analyzer/model/report';
import { causeOf, counted } from '../../analyzer/model/words';
import { BreakdownFold, emptyBreakdown } from './breakdown';
import { TRACE_SUFFIX, type ObservedBean, type RunOutcome, type TimedEvent } from './events';
import { TraceReader, type EventTaker } from './reader';
import { ProcessFold, type TimelineDraft } from './timeline-draft';

/** The most different registrations that are counted. */
export const MOST_BEANS = 50_000;
const MOST_NOTES = 20;

export interface Tally extends InstanceCount {
  bean: ObservedBean;
}

function atMost(notes: string[], what: string): string[] {
  return notes.length > MOST_NOTES ? [...notes.slice(0, MOST_NOTES), `More notes on ${what} are left out.`] : notes;
}

/** Counts folded from trace files. It keeps one tally for each bean, and nothing for each instance unless it is given a timeline to fill. */
export class TraceCounts {
  contexts = 0;
  created = 0;
  processes = 0;
  /** The frameworks that a probe attached to. */
  readonly attached = new Set<string>();
  /** The frameworks that started a container. */
  readonly started = new Set<string>();
  /** How the runs of kept traces ended, by their ids. */
  readonly runs = new Map<string, RunOutcome>();
  readonly breakdown = emptyBreakdown();
  private readonly probeNotes = new Set<string>();
  private readonly fileNotes: string[] = [];
  private readonly byBean = new Map<string, Tally>();
  private readonly growing = new Map<string, TraceReader>();

  /** `folder` is where `update` looks. */
  constructor(
    private readonly folder: string,
    readonly timeline?: TimelineDraft,
  ) {}

  get tallies(): Tally[] {
    return [...this.byBean].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, tally]) => tally);
  }

  get notes(): string[] {
    return [
      ...atMost([...this.probeNotes], 'the probes'),
      ...atMost([...this.fileNotes, ...[...this.growing.values()].flatMap(({ notes }) => notes)], 'trace files'),
    ];
  }

  /** Takes in what has been written since the last call. Calls must not overlap. */
  async update(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      if (!name.endsWith(TRACE_SUFFIX)) continue;
      const reader = entryOf(this.growing, name, () => this.readerOf(join(this.folder, name), name));
      await reader.read().catch((error: unknown) => {
        reader.refuse(`was not read: ${causeOf(error)}`);
      });
    }
  }

  /** Takes in a file that will not grow, and says why if it was refused. */
  async add(file: string, name: string, signal?: AbortSignal): Promise<TraceReader['refusal']> {
    const reader = this.readerOf(file, name);
    try {
      await reader.read(() => signal?.throwIfAborted());
      reader.finish();
    } catch (error) {
      signal?.throwIfAborted();
      reader.refuse(`was not read: ${causeOf(error)}`);
    }
    this.fileNotes.push(...reader.notes);
    return reader.refusal;
  }

  private readerOf(file: string, name: string): TraceReader {
    return new TraceReader(file, name, (startedAt) => this.folding(startedAt));
  }

  private note(message: string): void {
    if (this.probeNotes.size <= MOST_NOTES) this.probeNotes.add(message);
  }

  private tallyOf(event: TimedEvent & { type: 'bean' }): Tally | undefined {
    const key = JSON.stringify({ ...event, id: 0, t: 0 });
    if (this.byBean.size < MOST_BEANS || this.byBean.has(key))
      return entryOf(this.byBean, key, () => ({ bean: event, created: 0, destroyed: 0 }));
    this.note(`The trace describes more than ${counted(MOST_BEANS, 'bean')}. The rest are not counted.`);
    return undefined;
  }

  private folding(startedAt: number): EventTaker {
    const beans = new Map<number, Tally>();
    const fold = this.timeline && new ProcessFold(this.timeline);
    let parts: BreakdownFold | undefined;
    return (event) => {
      if (event.type === 'run') {
        this.runs.set(event.id, event);
        return true;
      }
      parts ??= new BreakdownFold(this.breakdown, ++this.processes, startedAt);
      switch (event.type) {
        case 'create':
        case 'destroy': {
          const tally = beans.get(event.bean);
          if (!tally) return this.byBean.size >= MOST_BEANS;
          if (event.type === 'destroy') tally.destroyed += 1;
          else {
            tally.created += 1;
            this.created += 1;
            parts.create(tally.bean, event);
          }
          break;
        }
        case 'bean': {
          const tally = this.tallyOf(event);
          if (tally) beans.set(event.id, tally);
          // The timeline shares the tally's object, so that one matching names the beans of both.
          if (tally) fold?.name(event.id, tally.bean);
          return true;
        }
        case 'context':
          this.contexts += 1;
          this.started.add(event.framework);
          parts.context(event);
          break;
        case 'test':
          parts.test(event);
          break;
        case 'shares':
          parts.shares(event.test, event.context);
          break;
        case 'attach':
          this.attached.add(event.framework);
          break;
        case 'note':
          this.note(event.message);
          break;
        default:
      }
      fold?.take(event, startedAt);
      return true;
    };
  }
}
