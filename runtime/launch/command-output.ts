import type { ChildProcess, StdioOptions } from 'node:child_process';
import { Socket } from 'node:net';
import { Writable, type Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { JvmNoticeFilter } from './jvm-output';

/** How long a pipe is waited for once the command has ended. Something that it left running may hold the pipe open. */
const QUIET_MS = 500;
const PATIENCE = 20;

type Stdio = Exclude<StdioOptions, string>;

/** Carries a command's output to where it was asked for. Only that of a JVM passes through this process on its way. */
export class CommandOutput {
  readonly stdio: Stdio;
  private readonly targets = new Map<number, Writable>();
  private readonly sources: Socket[] = [];
  private readonly ends: Promise<unknown>[] = [];

  constructor(
    wanted: StdioOptions = 'pipe',
    private readonly isJvm: boolean,
    private readonly onOutput?: (text: string) => void,
  ) {
    this.stdio = typeof wanted === 'string' ? [wanted, wanted, wanted] : [...wanted];
    for (const [index, own] of isJvm
      ? ([
          [1, process.stdout],
          [2, process.stderr],
        ] as const)
      : []) {
      const target = this.stdio[index] === 'inherit' ? own : this.stdio[index];
      // A build tool draws colours and progress only on a terminal, and JVMs print their notice on standard error.
      if (!(target instanceof Writable) || (index === 1 && 'isTTY' in target && target.isTTY)) continue;
      this.targets.set(index, target);
      this.stdio[index] = 'pipe';
    }
  }

  follow(child: ChildProcess): void {
    for (const [index, source] of [
      [1, child.stdout],
      [2, child.stderr],
    ] as const) {
      const target = this.targets.get(index);
      if (!source || !(target ?? this.onOutput)) continue;
      const stream: Readable = this.isJvm ? source.pipe(new JvmNoticeFilter()) : source;
      // A reader that has left, as `head` does, must not leave the command waiting on a full pipe.
      if (target) stream.pipe(target, { end: false }).once('error', () => source.destroy());
      else if (this.onOutput) stream.setEncoding('utf8').on('data', this.onOutput);
      if (source instanceof Socket) this.sources.push(source);
      this.ends.push(finished(stream).catch(() => undefined));
    }
  }

  /** Resolves once all that the ended command wrote has been passed on. */
  async drained(): Promise<void> {
    const ended = Promise.all(this.ends).then(() => true);
    const bytesRead = (): number => this.sources.reduce((total, source) => total + source.bytesRead, 0);
    for (let round = 0, before = -1; round < PATIENCE && before < bytesRead(); round += 1) {
      before = bytesRead();
      const timer = new AbortController();
      const hasEnded = await Promise.race([ended, sleep(QUIET_MS, false, timer).catch(() => false)]);
      timer.abort();
      if (hasEnded) return;
      // A slow reader, such as a pager, has not had it all yet.
      if (this.sources.some((source) => !source.destroyed && source.isPaused())) [round, before] = [0, -1];
    }
    for (const source of this.sources) source.unref();
  }
}
