import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import { causeOf } from '../../analyzer/model/words';
import { TraceCounts } from '../trace/counts';
import { observationOf } from '../trace/observation';
import type { Observation } from '../trace/observed-report';
import { TimelineDraft } from '../trace/timeline-draft';
import { CommandOutput } from './command-output';
import { probedEnvironment } from './environment';
import { missingJvmTool, startsJvm } from './jvm-command';
import { withJvmProbe } from './jvm-environment';
import { ProcessTree } from './process-tree';

export interface RunRequest extends Pick<SpawnOptions, 'stdio' | 'shell' | 'detached'> {
  command: [string, ...string[]];
  /** The analysed folder. */
  root: string;
  /** Where the command starts, if not in the root. */
  cwd?: string;
  env: NodeJS.ProcessEnv;
  /** The probes' bundle. The JVM probe is in the folder `jvm` beside it. */
  preload: string;
  /** Takes what the command writes to a pipe. */
  onOutput?: (text: string) => void;
  /** Also keep when each instance lived, which takes memory for each. */
  timeline?: boolean;
  /** Called once the command has ended, with the folder of its trace, before that is removed. */
  keepTrace?: (folder: string, outcome: { command: string; exitCode: number }) => void;
}

/** The empty file that the JVM probe leaves when a write fails. */
const INCOMPLETE_MARK = 'incomplete';
const INCOMPLETE = 'The counts are incomplete: a JVM could not write all of its trace. Is the temporary folder full?';
const NO_SPRING =
  'No probe attached, so there are no counts. No JVM of this command started a Spring context; a build tool may have skipped the tests as up to date.';

/** The command could not be started at all. */
export class StartError extends Error {}

/** One run of the user's command with the probes attached. Its traces live in a temporary folder until it has finished. */
export class InstrumentedRun {
  /** Unset while the JVM probe is being made ready, and if the command cannot start. */
  child: ChildProcess | undefined;
  /** Rejects with a StartError. */
  readonly finished: Promise<Observation>;
  private readonly counts: TraceCounts;
  private readonly notes: string[] = [];
  private scratch: string | undefined;
  private reading = Promise.resolve();
  private ending = Promise.resolve();
  private tree: ProcessTree | undefined;
  private isCancelled = false;
  private hasJvmProbe = false;

  constructor(private readonly request: RunRequest) {
    const env = this.environment();
    this.counts = new TraceCounts(join(this.scratch ?? '\0', 'trace'), request.timeline ? new TimelineDraft() : undefined);
    this.finished = this.observe(env).finally(() => {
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

  private async jvmEnvironment(env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
    if (this.scratch === undefined || env === this.request.env) return env;
    try {
      return await withJvmProbe(env, join(dirname(this.request.preload), 'jvm'), this.scratch);
    } catch (error) {
      this.notes.push(`The command ran without the JVM probe, which takes a JDK 17 or later to build: ${causeOf(error)}`);
      return env;
    }
  }

  /** Resolves to the exit code. */
  private async execute(probed: NodeJS.ProcessEnv): Promise<number> {
    const { command, root, cwd = root, stdio, shell, detached, onOutput } = this.request;
    const [file, ...args] = command;
    const isJvm = startsJvm(command, cwd, probed);
    const program = shell ? file.trim().replace(/\s.*/s, '') : file;
    const missing = isJvm ? missingJvmTool(program, probed) : undefined;
    if (missing !== undefined) throw new StartError(`cannot run ${program}: ${missing}`);
    const env = isJvm ? await this.jvmEnvironment(probed) : probed;
    if (this.isCancelled) return 128 + constants.signals.SIGTERM;

    this.hasJvmProbe = env !== probed;
    const output = new CommandOutput(stdio, this.hasJvmProbe, this.scratch, onOutput);
    this.child = spawn(file, args, { cwd, env, stdio: output.stdio, shell, detached });
    if (this.child.pid !== undefined) this.tree = new ProcessTree(this.child.pid);
    output.follow(this.child);
    const exitCode = await this.exitCodeOf(this.child).finally(() => this.tree?.release());
    await this.ending;
    await output.drained();
    return exitCode;
  }

  private exitCodeOf(child: ChildProcess): Promise<number> {
    return new Promise((resolve, reject) => {
      child.once('exit', (code, signal) => {
        resolve(code ?? 128 + (signal ? constants.signals[signal] : 0));
      });
      child.once('error', (error: NodeJS.ErrnoException) => {
        const cause =
          error.code === 'ENOENT' ? 'there is no such command' : error.code === 'EACCES' ? 'it is not executable' : error.message;
        reject(new StartError(`cannot run ${this.request.command[0]}: ${cause}`));
      });
    });
  }

  private async observe(env: NodeJS.ProcessEnv): Promise<Observation> {
    const exitCode = await this.execute(env);
    await this.instancesSoFar();
    if (this.scratch && existsSync(join(this.scratch, 'trace', INCOMPLETE_MARK))) this.notes.push(INCOMPLETE);
    const sawNothing = this.counts.processes === 0 && this.notes.length === 0;
    if (this.hasJvmProbe && sawNothing) this.notes.push(NO_SPRING);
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
    this.isCancelled = true;
    const { exitCode, signalCode } = this.child ?? {};
    if (this.tree && exitCode === null && signalCode === null) this.ending = this.tree.end();
  }
}
