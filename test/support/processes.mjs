import { readFileSync } from 'node:fs';
import { isRunning } from './cli.mjs';

/** Unlike `isRunning`, false for one that has ended and is not yet reaped, which in a container may be for good. */
export function isAlive(pid) {
  if (process.platform !== 'linux') return isRunning(pid);
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
