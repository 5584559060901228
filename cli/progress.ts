import { writeSync } from 'node:fs';

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line on standard error that says how long work is going. It appears only on a terminal, and only after a second. */
class Progress {
  private describe: (() => string) | undefined;
  private began = 0;
  private nextDraw = Infinity;
  private isShown = false;
  private timer: NodeJS.Timeout | undefined;

  /** Runs `work`, and takes the line away before anything else is printed. */
  async during<T>(describe: () => string, work: () => Promise<T>): Promise<T> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work();
    this.describe = describe;
    this.began = performance.now();
    this.nextDraw = this.began + QUIET_MS;
    this.timer = setInterval(this.tick, REDRAW_MS).unref();
    try {
      return await work();
    } finally {
      clearInterval(this.timer);
      this.nextDraw = Infinity;
      if (this.isShown) this.write('');
    }
  }

  /** Work that never yields to a timer calls this as it goes. */
  readonly tick = (): void => {
    if (this.nextDraw === Infinity || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    const seconds = Math.floor((performance.now() - this.began) / 1000);
    this.write(`${this.describe?.() ?? ''} (${seconds} s)`.slice(0, (process.stderr.columns || 80) - 1));
  };

  private write(line: string): void {
    this.isShown = line !== '';
    try {
      writeSync(process.stderr.fd, CLEAR_LINE + line);
    } catch {
      // A terminal that is busy or gone misses one line.
    }
  }
}

export const progress = new Progress();
