import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import spawn from 'cross-spawn';
import { causeOf } from '../../analyzer/model/words';
import { TraceCounts } from '../trace/counts';
import { observationOf } from '../trace/observation';
import type { Observation } from '../trace/observed-report';
import { TimelineDraft } from '../trace/timeline-draft';
import { probedEnvironment } from './environment';
import { endProcessTree } from './process-tree';

export interface RunRequest extends Pick<SpawnOptions, 'stdio' | 'shell' | 'detached'> {
  command: [string, ...string[]];
  /** The analysed folder. */
  root: string;
  /** Where the command starts, if not in the root. */
  cwd?: string;
  env: NodeJS.ProcessEnv;
  /** The probes' bundle. */
  preload: string;
  /** Also keep when each instance lived, which takes memory for each. */
  timeline?: boolean;
  /** Called once the command has ended, with the folder of its trace, before that is removed. */
  keepTrace?: (folder: string, outcome: { command: string; exitCode: number }) => void;
}

/** The command could not be started at all. */
export class StartError extends Error {}

/** One run of the user's command with the probes attached. Its traces live in a temporary folder until it has finished. */
export class InstrumentedRun {
  readonly child: ChildProcess;
  /** Rejects with a StartError. */
  readonly finished: Promise<Observation>;
  private readonly counts: TraceCounts;
  private readonly notes: string[] = [];
  private scratch: string | undefined;
  private reading = Promise.resolve();
  private ending = Promise.resolve();

  constructor(private readonly request: RunRequest) {
    const {
      command: [file, ...args],
      root,
      cwd = root,
      stdio,
      shell,
      detached,
    } = request;
    const env = this.environment();
    this.counts = new TraceCounts(join(this.scratch ?? '\0', 'trace'), request.timeline ? new TimelineDraft() : undefined);
    this.child = spawn(file, args, { cwd, env, stdio, shell, detached });
    this.finished = this.observe().finally(() => {
      if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
    });
  }

  /** Without room for a trace the command still runs. */
  private environment(): NodeJS.ProcessEnv {
    const { env, preload, root } = this.request;
    try {
      this.scratch = mkdtempSync(join(tmpdir(), 'beanscope-run-'));
      return probedEnvironment(env, {
        preload,
        root: realpathSync(root),
        traceFolder: join(this.scratch, 'trace'),
        binFolder: join(this.scratch, 'bin'),
      });
    } catch (error) {
      this.notes.push(`The command ran without probes, because no trace could be written: ${causeOf(error)}`);
      return env;
    }
  }

  private exitCode(): Promise<number> {
    return new Promise((resolve, reject) => {
      this.child.once('exit', (code, signal) => {
        resolve(code ?? 128 + (signal ? constants.signals[signal] : 0));
      });
      this.child.once('error', (error: NodeJS.ErrnoException) => {
        const cause =
          error.code === 'ENOENT' ? 'there is no such command' : error.code === 'EACCES' ? 'it is not executable' : error.message;
        reject(new StartError(`cannot run ${this.request.command[0]}: ${cause}`));
      });
    });
  }

  private async observe(): Promise<Observation> {
    const exitCode = await this.exitCode();
    await this.ending;
    await this.instancesSoFar();
    const outcome = { command: this.request.command.join(' '), exitCode };
    if (this.scratch) this.request.keepTrace?.(join(this.scratch, 'trace'), outcome);
    return observationOf(this.counts, { ...outcome, notes: this.notes });
  }

  async instancesSoFar(): Promise<number> {
    this.reading = this.reading.then(() => this.counts.update());
    await this.reading;
    return this.counts.created;
  }

  /** `finished` then resolves once the whole process tree has ended, with what was counted until then. */
  cancel(): void {
    const { pid, exitCode, signalCode } = this.child;
    if (pid !== undefined && exitCode === null && signalCode === null) this.ending = endProcessTree(pid);
  }
}
