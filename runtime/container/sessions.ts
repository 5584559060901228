import { BeanDefinitionError } from './errors';
import type { ContainerObserver } from './observer';
import type { SessionOptions } from './options';
import { outsideRequests } from './requests';
import { ScopeInstances } from './scope-instances';

/** setTimeout takes anything longer for one millisecond. */
const LONGEST_TIMER = 2 ** 31 - 1;

export class Session extends ScopeInstances {
  /** The requests under way in it. While there is one it is not idle. */
  requests = 0;
  lastUsed = Date.now();
  ending = false;

  constructor(readonly id: string) {
    super();
  }

  async end(report: (error: unknown) => void): Promise<void> {
    this.ending = true;
    await this.destroyAll(report);
  }
}

interface SessionHost {
  context: object;
  observer: ContainerObserver | undefined;
  report: (error: unknown) => void;
}

/** The HTTP sessions of one context. */
export class Sessions {
  /** The least recently used comes first. */
  private readonly live = new Map<string, Session>();
  private readonly ending = new Set<Promise<void>>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly timeoutMs: number;
  private readonly max: number;

  constructor(
    private readonly host: SessionHost,
    { timeoutMs = 30 * 60_000, max = 10_000 }: SessionOptions = {},
  ) {
    if (!(timeoutMs > 0 && max >= 1)) {
      throw new BeanDefinitionError(
        `The sessions have timeoutMs ${timeoutMs} and max ${max}.`,
        'Give a positive timeoutMs and a max of at least 1.',
      );
    }
    this.timeoutMs = timeoutMs;
    this.max = max;
  }

  find(id: string): Session | undefined {
    const session = this.live.get(id);
    if (!session || !this.hasExpired(session)) return session;
    void this.end(session);
    return undefined;
  }

  /** Finds the session, or starts it. */
  open(id: string): Session {
    const found = this.find(id);
    if (found) return found;
    if (this.live.size >= this.max) void this.end(this.longestIdle() ?? (this.live.values().next().value as Session));
    const session = new Session(id);
    this.live.set(id, session);
    this.host.observer?.scopeOpened(this.host.context, session, 'session', null);
    return session;
  }

  /** A request has left the session, whose idle time starts now. */
  release(session: Session): void {
    session.requests--;
    if (session.ending) return;
    session.lastUsed = Date.now();
    this.live.delete(session.id);
    this.live.set(session.id, session);
    this.timer ??= this.sweepIn(this.timeoutMs);
  }

  end(session: Session): Promise<void> {
    if (session.ending) return Promise.resolve();
    this.live.delete(session.id);
    // One visitor's request may evict another's session, whose hooks must not see that request's beans.
    const ended: Promise<void> = outsideRequests(() => session.end(this.host.report)).then(() => {
      this.ending.delete(ended);
      this.host.observer?.scopeEnded(session);
    });
    this.ending.add(ended);
    return ended;
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    for (const session of this.live.values()) await this.end(session);
    await Promise.all(this.ending);
  }

  private hasExpired(session: Session): boolean {
    return session.requests === 0 && Date.now() - session.lastUsed >= this.timeoutMs;
  }

  private longestIdle(): Session | undefined {
    for (const session of this.live.values()) if (session.requests === 0) return session;
    return undefined;
  }

  private sweepIn(ms: number): ReturnType<typeof setTimeout> {
    return outsideRequests(() => setTimeout(this.sweep.bind(this), Math.min(ms, LONGEST_TIMER)).unref());
  }

  private sweep(): void {
    let next = this.longestIdle();
    for (; next && this.hasExpired(next); next = this.longestIdle()) void this.end(next);
    this.timer = next && this.sweepIn(next.lastUsed + this.timeoutMs - Date.now());
  }
}
