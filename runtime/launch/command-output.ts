import type { ChildProcess, StdioOptions } from 'node:child_process';
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { Writable, type Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as afterPolling, setTimeout as sleep } from 'node:timers/promises';
import { JvmNoticeFilter } from './jvm-output';
import { namedPipe, type NamedPipe } from './named-pipe';

/** How long a pipe is waited for once the command has ended. Something that it left running may hold the pipe open. */
const QUIET_MS = 500;
const PATIENCE = 20;

type Stdio = Exclude<StdioOptions, string>;

/** Carries a command's output to where it was asked for. Only that of a JVM passes through this process on its way. */
export class CommandOutput {
  readonly stdio: Stdio;
  private readonly targets = new Map<number, Writable>();
  private readonly pipes = new Map<number, NamedPipe>();
  private readonly sources: Socket[] = [];
  private readonly ends: Promise<unknown>[] = [];

  constructor(
    wanted: StdioOptions = 'pipe',
    private readonly isJvm: boolean,
    scratch: string | undefined,
    private readonly onOutput?: (text: string) => void,
  ) {
    this.stdio = typeof wanted === 'string' ? [wanted, wanted, wanted] : [...wanted];
    for (const index of isJvm ? [1, 2] : []) {
      const own = index === 1 ? process.stdout : process.stderr;
      const target = this.stdio[index] === 'inherit' ? own : this.stdio[index];
      // A build tool draws colours and progress only on a terminal, and JVMs print their notice on standard error.
      if (!(target instanceof Writable) || (index === 1 && 'isTTY' in target && target.isTTY)) continue;
      this.targets.set(index, target);
      const pipe = scratch === undefined ? undefined : namedPipe(join(scratch, `output-${index}`));
      if (pipe) this.pipes.set(index, pipe);
      this.stdio[index] = pipe?.writer ?? 'pipe';
    }
  }

  follow(child: ChildProcess): void {
    for (const { writer } of this.pipes.values()) closeSync(writer);
    for (const index of [1, 2] as const) {
      const source = this.pipes.get(index)?.reader ?? (index === 1 ? child.stdout : child.stderr);
      const target = this.targets.get(index);
      if (!source || !(target ?? this.onOutput)) continue;
      const stream: Readable = this.isJvm ? source.pipe(new JvmNoticeFilter()) : source;
      // When the reader leaves, as `head` does, the command's pipe is closed too, or it would wait on it for ever.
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
      // If this process was stalled, the timer has fired before the pipe was looked at.
      await afterPolling();
      // A slow reader, such as a pager, has not had it all yet.
      if (this.sources.some((source) => !source.destroyed && source.isPaused())) [round, before] = [0, -1];
    }
    for (const source of this.sources) source.unref();
  }
}
