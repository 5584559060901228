import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const GRACE_MS = 2000;
const POLL_MS = 50;

interface Running {
  pid: number;
  parent: number;
  group: number;
}

/** Each line is a state, then a parent and a group, after the process id. */
async function processLines(): Promise<string[]> {
  if (process.platform !== 'linux')
    return (await promisify(execFile)('ps', ['-A', '-o', 'pid=,state=,ppid=,pgid='])).stdout.split('\n');
  const pids = (await readdir('/proc')).filter((name) => /^\d+$/.test(name));
  return Promise.all(
    pids.map(async (pid) => (await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '')).replace(/\(.*\)/s, '')),
  );
}

async function runningProcesses(): Promise<Running[]> {
  return (await processLines().catch(() => [])).flatMap((line) => {
    const [pid, state, parent, group] = line.trim().split(/\s+/);
    return state && !state.startsWith('Z') ? { pid: Number(pid), parent: Number(parent), group: Number(group) } : [];
  });
}

/** Adds the descendants and group members of the known processes, and returns those that still run. */
async function survivors(known: Set<number>): Promise<number[]> {
  const running = await runningProcesses();
  for (const pid of known) for (const each of running) if (each.parent === pid || each.group === pid) known.add(each.pid);
  return running.filter(({ pid }) => known.has(pid)).map(({ pid }) => pid);
}

function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended meanwhile.
    }
  }
}

/** Ends a process and all that it started, also what left its process group. What ignores the polite signal is killed. */
export async function endProcessTree(root: number): Promise<void> {
  if (process.platform === 'win32') {
    await promisify(execFile)('taskkill', ['/pid', String(root), '/T', '/F']).catch(() => undefined);
    return;
  }
  const known = new Set([root]);
  let left = await survivors(known);
  signalAll([...new Set([root, ...left])], 'SIGTERM');
  for (let waited = 0; left.length > 0 && waited < 2 * GRACE_MS; waited += POLL_MS) {
    if (waited >= GRACE_MS) signalAll(left, 'SIGKILL');
    await sleep(POLL_MS);
    left = await survivors(known);
  }
}
