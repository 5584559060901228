import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const GRACE_MS = 2000;
const POLL_MS = 50;
const WATCH_MS = 1000;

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

function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended meanwhile.
    }
  }
}

/** A process and all that it has started. It keeps watch, because a process whose parent has ended no longer shows whose it was. */
export class ProcessTree {
  private readonly known: Set<number>;
  private readonly watch: NodeJS.Timeout | undefined;

  constructor(private readonly root: number) {
    this.known = new Set([root]);
    if (process.platform !== 'win32') this.watch = setInterval(() => void this.survivors(), WATCH_MS).unref();
  }

  /** Adds the descendants and group members of the known processes, and returns those that still run. */
  private async survivors(): Promise<number[]> {
    const { known } = this;
    const before = [...known];
    const running = await runningProcesses();
    for (const pid of known) for (const each of running) if (each.parent === pid || each.group === pid) known.add(each.pid);
    // An id that is no longer in use may be given to a stranger.
    const inUse = new Set(running.flatMap(({ pid, group }) => [pid, group]));
    for (const pid of before) if (running.length > 0 && !inUse.has(pid)) known.delete(pid);
    return running.filter(({ pid }) => known.has(pid)).map(({ pid }) => pid);
  }

  /** Stops watching, and leaves the processes be. */
  release(): void {
    clearInterval(this.watch);
  }

  /** Ends them all, also what left the process group. What ignores the polite signal is killed. */
  async end(): Promise<void> {
    this.release();
    if (process.platform === 'win32') {
      await promisify(execFile)('taskkill', ['/pid', String(this.root), '/T', '/F']).catch(() => undefined);
      return;
    }
    let left = await this.survivors();
    signalAll(this.known.has(this.root) ? [...new Set([this.root, ...left])] : left, 'SIGTERM');
    for (let waited = 0; left.length > 0 && waited < 2 * GRACE_MS; waited += POLL_MS) {
      if (waited >= GRACE_MS) signalAll(left, 'SIGKILL');
      await sleep(POLL_MS);
      left = await this.survivors();
    }
  }
}
