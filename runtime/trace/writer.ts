import { ftruncateSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { threadId } from 'node:worker_threads';
import { TRACE_FORMAT, TRACE_SUFFIX, TRACE_VERSION, type TraceEvent, type TraceHeader } from './events';

// Taken now, because tests replace timers and mock fs.
const now = performance.now.bind(performance);
const [open, write, truncate, stringify] = [openSync, writeSync, ftruncateSync, JSON.stringify];
const clock = process.hrtime.bigint.bind(process.hrtime);

/** Milliseconds since this thread started, to the microsecond. */
export function elapsed(since = 0): number {
  return Math.round((now() - since) * 1000) / 1000;
}

export function isStackOverflow(error: unknown): boolean {
  return (error as Partial<Error> | null)?.message === 'Maximum call stack size exceeded';
}

const CUT_SHORT = 'A trace could not be written to its end, so counts are too low';
/** The room that is taken back from a trace that cannot grow, to say so. */
const LAST_WORDS = 200;

/** Appends events to a file of its own. Each is written at once, since test runners kill their workers. It never throws. */
export class TraceWriter {
  private descriptor: number | 'unopened' | 'failed' = 'unopened';

  private size = 0;
  /** The starts of two lines. Once there is a first, it is at least LAST_WORDS bytes from the end. */
  private lineStarts: [number | undefined, number | undefined] = [undefined, undefined];

  constructor(private readonly folder: string) {}

  write(event: TraceEvent): void {
    try {
      if (this.descriptor === 'unopened') this.start();
      this.append(`${stringify(event).slice(0, -1)},"t":${elapsed()}}\n`);
    } catch (error) {
      if (!isStackOverflow(error)) this.giveUp(error);
    }
  }

  private append(line: string): void {
    if (typeof this.descriptor !== 'number') return;
    const written = write(this.descriptor, line);
    // The write after a short one tells the cause.
    this.size += written < line.length ? written + write(this.descriptor, Buffer.from(line), written) : written;
    const [, later] = this.lineStarts;
    if (later === undefined || this.size - later >= LAST_WORDS) this.lineStarts = [later, this.size];
  }

  private start(): void {
    const header: TraceHeader = {
      format: TRACE_FORMAT,
      version: TRACE_VERSION,
      pid: process.pid,
      startedAt: performance.timeOrigin,
    };
    this.descriptor = open(join(this.folder, `${process.pid}-${threadId}-${clock().toString(36)}${TRACE_SUFFIX}`), 'ax');
    this.append(`${stringify(header)}\n`);
  }

  private giveUp(error: unknown): void {
    const { descriptor, lineStarts } = this;
    this.descriptor = 'failed';
    if (typeof descriptor !== 'number' || lineStarts[0] === undefined) return;
    try {
      truncate(descriptor, lineStarts[0]);
      const message = `${CUT_SHORT} (${(error as NodeJS.ErrnoException).code ?? 'unknown cause'}).`;
      write(descriptor, `${stringify({ type: 'note', message, t: elapsed() })}\n`);
    } catch {
      // The tests go on all the same.
    }
  }
}
