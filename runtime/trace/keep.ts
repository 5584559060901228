import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { TRACE_FORMAT, TRACE_SUFFIX, TRACE_VERSION, type RunOutcome, type TraceEvent, type TraceHeader } from './events';

/**
 * Copies the trace of a finished run into a folder that may hold others. The names start with an id of the run, so
 * that the folders of several machines can be poured into one. The function that it returns writes how the run ended
 * into each file, which then stands alone.
 */
export function keepTrace(from: string, to: string): (outcome: RunOutcome) => void {
  const id = `${new Date().toISOString().replace(/[-:]|\..*/g, '')}-${randomBytes(4).toString('hex')}`;
  const names = existsSync(from) ? readdirSync(from).filter((name) => name.endsWith(TRACE_SUFFIX)) : [];
  mkdirSync(to, { recursive: true });
  const files = names.map((name) => {
    const kept = join(to, `${id}-${name}`);
    copyFileSync(join(from, name), kept, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    return kept;
  });
  return ({ command, exitCode, notes }) => {
    const ending = `${JSON.stringify({ type: 'run', id, command, exitCode, notes } satisfies TraceEvent)}\n`;
    for (const file of files) appendFileSync(file, endsInLine(file) ? ending : `\n${ending}`);
    if (files.length > 0) return;
    const header: TraceHeader = { format: TRACE_FORMAT, version: TRACE_VERSION, pid: process.pid, startedAt: Date.now() };
    writeFileSync(join(to, id + TRACE_SUFFIX), `${JSON.stringify(header)}\n${ending}`, { flag: 'wx' });
  };
}

/** False where a kill cut the last line. */
function endsInLine(file: string): boolean {
  const descriptor = openSync(file, 'r');
  try {
    const last = Buffer.from('\n');
    readSync(descriptor, last, 0, 1, Math.max(fstatSync(descriptor).size - 1, 0));
    return last.toString() === '\n';
  } finally {
    closeSync(descriptor);
  }
}
