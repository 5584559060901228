import { destroy, type Kept } from './hooks';
import type { WiredBean } from './wired-bean';

type Slot = WiredBean | string;

/** The instances of one request, HTTP session or application. */
export class ScopeInstances {
  ended = false;
  // A scope keeps few instances, and searching a short array is cheaper than making a Map for each request.
  private slots: Slot[] = [];
  protected kept: Kept[] = [];

  find(slot: Slot): Kept | undefined {
    const { slots } = this;
    for (let index = 0; index < slots.length; index++) if (slots[index] === slot) return this.kept[index];
    return undefined;
  }

  keep(slot: Slot, kept: Kept): Kept {
    this.slots.push(slot);
    this.kept.push(kept);
    return kept;
  }

  /**
   * Destroys the instances from `floor` on, the last built first, which puts holders before what they hold.
   * A hook may still use the scope, and what that builds is destroyed in a further round.
   */
  protected destroyAll(report: (error: unknown) => void, floor = 0, top = this.kept.length, next = top - 1): Promise<void> | undefined {
    for (let index = next; index >= floor; index--) {
      const running = destroy(this.kept[index] as Kept, report);
      if (running) return running.then(() => this.destroyAll(report, floor, top, index - 1));
    }
    if (this.kept.length > top) return this.destroyAll(report, top);
    this.ended = true;
    this.forget();
    return undefined;
  }

  /** A timer or socket that was made inside a request keeps the request alive, and must not keep its beans. */
  protected forget(): void {
    this.slots = [];
    this.kept = [];
  }
}
