import { destroy, type Kept } from './hooks';
import type { WiredBean } from './wired-bean';

type Slot = WiredBean | string;

interface Entry {
  readonly slot: Slot;
  readonly kept: Kept;
  readonly earlier: Entry | null;
}

/** The instances of one request, HTTP session or application. */
export class ScopeInstances {
  ended = false;
  // A scope keeps few instances, and searching a short chain is cheaper than making a Map for each request.
  private latest: Entry | null = null;

  find(slot: Slot): Kept | undefined {
    for (let entry = this.latest; entry !== null; entry = entry.earlier) if (entry.slot === slot) return entry.kept;
    return undefined;
  }

  keep(slot: Slot, kept: Kept): Kept {
    this.latest = { slot, kept, earlier: this.latest };
    return kept;
  }

  /** In the order in which they were finished. */
  protected all(): Kept[] {
    const all: Kept[] = [];
    for (let entry = this.latest; entry !== null; entry = entry.earlier) all.unshift(entry.kept);
    return all;
  }

  /** Destroys the last built first, which puts holders before what they hold. */
  protected destroyAll(report: (error: unknown) => void): Promise<void> | undefined {
    return this.destroyRound(report, this.latest, this.latest, null);
  }

  /** A timer or socket that was made inside a request keeps the request alive, and must not keep its beans. */
  protected forget(): void {
    this.latest = null;
  }

  /** A round goes from `top` down to `floor`. A hook may still use the scope, and what that builds gets a further round. */
  private destroyRound(
    report: (error: unknown) => void,
    next: Entry | null,
    top: Entry | null,
    floor: Entry | null,
  ): Promise<void> | undefined {
    for (let entry = next; entry !== null && entry !== floor; entry = entry.earlier) {
      const running = destroy(entry.kept, report);
      if (running) return running.then(this.destroyRound.bind(this, report, entry.earlier, top, floor));
    }
    if (this.latest !== top) return this.destroyRound(report, this.latest, this.latest, top);
    this.ended = true;
    this.forget();
    return undefined;
  }
}
