import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { TRACE_FORMAT, TRACE_VERSION, type TimedEvent, type TraceHeader } from './events';

const NEWLINE = 0x0a;

function parseLine(line: string): Record<string, unknown> | null {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' ? (value as Record<string, unknown> | null) : null;
  } catch {
    return null;
  }
}

/** Streams the events of one trace file, which may still be growing. A last line without its end is left for the next read. */
export class TraceReader {
  /** What is wrong with the file, if anything. */
  problem: string | null = null;
  private offset = 0;
  private line = 0;
  private startedAt = 0;
  private refused = false;

  constructor(
    private readonly file: string,
    private readonly onEvent: (event: TimedEvent, startedAt: number) => void,
  ) {}

  /** Reads what has been added since the last call. */
  async read(): Promise<void> {
    let rest = Buffer.alloc(0);
    for await (const chunk of createReadStream(this.file, { start: this.offset }) as AsyncIterable<Buffer>) {
      const bytes = Buffer.concat([rest, chunk]);
      const end = bytes.lastIndexOf(NEWLINE) + 1;
      for (const line of bytes.toString('utf8', 0, end).split('\n').slice(0, -1)) this.take(line);
      if (this.refused) return;
      this.offset += end;
      rest = bytes.subarray(end);
    }
  }

  private take(text: string): void {
    if (this.refused) return;
    this.line += 1;
    const record = parseLine(text);
    if (this.line === 1) this.checkHeader(record);
    else if (typeof record?.type === 'string') this.onEvent(record as TimedEvent, this.startedAt);
    else if (text.trim()) this.problem ??= `${basename(this.file)}:${this.line} is no trace event and was left out.`;
  }

  private checkHeader(header: Partial<TraceHeader> | null): void {
    if (header?.format !== TRACE_FORMAT || header.version === undefined)
      this.problem = `${basename(this.file)} is no Beanscope trace.`;
    else if (header.version > TRACE_VERSION) {
      this.problem = `${basename(this.file)} has trace format ${header.version}, and this Beanscope reads up to ${TRACE_VERSION}. Update Beanscope.`;
    }
    this.startedAt = Number(header?.startedAt) || 0;
    this.refused = this.problem !== null;
  }
}
