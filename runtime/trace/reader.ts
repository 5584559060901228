import { counted } from '../../analyzer/model/words';
import { checkedEvent } from './checked-event';
import { TRACE_FORMAT, TRACE_VERSION, type TimedEvent } from './events';
import { Lines, LONGEST_LINE } from './lines';

/** Takes the events of one process. It returns false for one that refers to what the trace has not described. */
export type EventTaker = (event: TimedEvent) => boolean;

function parseLine(line: string): Record<string, unknown> | null {
  try {
    const value: unknown = JSON.parse(line.startsWith('{') ? line : line.trim());
    return typeof value === 'object' ? (value as Record<string, unknown> | null) : null;
  } catch {
    return null;
  }
}

/** Streams the events of one trace file, which may still be growing. A last line without its end is left for the next read. */
export class TraceReader {
  /** Why the file, or the rest of it, is not read. */
  refusal: { message: string; isNewer: boolean } | null = null;
  private readonly lines: Lines;
  private line = 0;
  private takeEvent: EventTaker | undefined;
  private firstFault: string | undefined;
  private faults = 0;
  private isCutOff = false;
  private garbledLine: number | undefined;

  /** `name` is what messages call the file. `begin` is called at each header: files that were joined into one have several. */
  constructor(
    file: string,
    private readonly name: string,
    private readonly begin: (startedAt: number) => EventTaker,
  ) {
    this.lines = new Lines(file);
  }

  get notes(): string[] {
    const more = this.faults > 1 ? ` So ${this.faults > 2 ? 'were' : 'was'} ${counted(this.faults - 1, 'more line')}.` : '';
    return [
      this.firstFault && `${this.firstFault} and was left out.${more}`,
      this.isCutOff && `${this.name} is cut off, and was read up to its last whole line.`,
      this.garbledLine && `${this.name}:${this.garbledLine} is not UTF-8, so its names may match no bean.`,
      this.refusal?.message,
    ].filter((note) => typeof note === 'string');
  }

  /** Reads what has been added since the last call. `onProgress` may throw to end the reading. */
  async read(onProgress?: () => void): Promise<void> {
    for await (const lines of this.lines.added()) {
      for (const line of lines) this.take(line);
      if (this.refusal) return;
      onProgress?.();
    }
  }

  /** For a file that will not grow: its last line counts if it lacks only its end. */
  finish(): void {
    const { rest } = this.lines;
    if (this.refusal) return;
    if (rest === null || parseLine(rest)) this.take(rest);
    else if (this.takeEvent) this.isCutOff = rest.trim() !== '';
    else this.refuse(rest.trim() ? 'is cut off in its first line, or is no Beanscope trace.' : 'is empty.');
  }

  refuse(cause: string, isNewer = false): void {
    this.refusal ??= { message: `${this.name} ${cause}`, isNewer };
  }

  private take(text: string | null): void {
    if (this.refusal) return;
    this.line += 1;
    const fields = text ? parseLine(text) : null;
    if (!fields && text?.trim() === '') return;
    if (fields?.format === TRACE_FORMAT) this.takeHeader(fields);
    else if (!this.takeEvent) this.refuse('is no Beanscope trace.');
    else if (text === null) this.fault(`is longer than ${counted(LONGEST_LINE, 'character')}`);
    else {
      if (text.includes('\ufffd')) this.garbledLine ??= this.line;
      const event = fields && checkedEvent(fields);
      if (!event) this.fault('is no trace event');
      else if (!this.takeEvent(event)) this.fault('names a bean that no earlier line describes');
    }
  }

  private fault(cause: string): void {
    this.faults += 1;
    this.firstFault ??= `${this.name}:${this.line} ${cause}`;
  }

  private takeHeader({ version, startedAt }: Record<string, unknown>): void {
    if (typeof version !== 'number') this.refuse('does not give its trace format as a number.');
    else if (version > TRACE_VERSION)
      this.refuse(`has trace format ${version}, and this Beanscope reads up to ${TRACE_VERSION}. Update Beanscope.`, true);
    else this.takeEvent = this.begin(typeof startedAt === 'number' && Number.isFinite(startedAt) ? startedAt : 0);
  }
}
