import { openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { TRACE_FORMAT, TRACE_SUFFIX, TRACE_VERSION, type TraceEvent, type TraceHeader } from './events';

// Taken now, because tests replace timers and mock fs.
const now = performance.now.bind(performance);
const [open, write, stringify] = [openSync, writeSync, JSON.stringify];

/** Milliseconds since this thread started, to the microsecond. */
export function elapsed(since = 0): number {
  return Math.round((now() - since) * 1000) / 1000;
}

/** Appends events to a file of its own. Each is written at once, since test runners kill their workers. It never throws. */
export class TraceWriter {
  private descriptor: number | 'unopened' | 'failed' = 'unopened';

  constructor(private readonly folder: string) {}

  write(event: TraceEvent): void {
    try {
      if (this.descriptor === 'unopened') this.descriptor = this.start();
      if (this.descriptor !== 'failed') write(this.descriptor, `${stringify({ ...event, t: elapsed() })}\n`);
    } catch {
      this.descriptor = 'failed';
    }
  }

  private start(): number {
    const header: TraceHeader = {
      format: TRACE_FORMAT,
      version: TRACE_VERSION,
      pid: process.pid,
      startedAt: performance.timeOrigin,
    };
    const descriptor = open(join(this.folder, `${process.pid}-${process.hrtime.bigint().toString(36)}${TRACE_SUFFIX}`), 'ax');
    write(descriptor, `${stringify(header)}\n`);
    return descriptor;
  }
}
