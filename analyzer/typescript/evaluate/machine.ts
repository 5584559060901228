import { ALWAYS, both, type Condition } from '../../model/condition';
import type { Host } from './host';
import { unknown, type FunctionValue, type LibraryValue, type Site, type Value } from './values';

const STEPS = 400_000;
const DEEPEST_CALL = 40;

/** How long a call may run without the host hearing of anything, before it is given up. */
const IDLE_STEPS = 5_000;

/** Of a list or a text. A few lines can double one sixty times. */
export const LONGEST = 200_000;

/** Gives up the evaluation under way for a list that has grown past that. */
export function bounded<T>(items: T[]): T[] {
  if (items.length > LONGEST) throw new RangeError('the list is too long');
  return items;
}

export const TOO_LONG = unknown('it takes too long to work out');

class Exhausted extends Error {}
class Idle extends Exhausted {}

/** The state of the evaluation that is under way. */
export class Machine {
  /** The tests whose outcome the code being evaluated depends on. */
  when: Condition = ALWAYS;
  /** Told of each call into a library. */
  onLibraryCall: ((call: LibraryValue) => void) | null = null;
  /** Collects the functions that the code being evaluated makes. */
  made: FunctionValue[] | null = null;
  /** The calls that are under way, where there is a host. */
  readonly calls: { code: object; site: Site; began: number }[] = [];
  /** The steps taken so far, where there is a host. */
  clock = 0;
  private steps = STEPS;
  private lastProgress = 0;
  /** How many of the calls belong to an evaluation around this one. */
  private floor = 0;
  private readonly hopeless = new Set<object>();
  private excluded: object[] = [];
  private depth = 0;

  /** With a host, code is run in order and for its effects. Without, only what a value needs is worked out. */
  constructor(readonly host: Host | null = null) {}

  step(): void {
    if (--this.steps < 0) throw new Exhausted();
    if (this.host && ++this.clock % IDLE_STEPS === 0) this.dropIdleCall();
  }

  /** Something has happened that matters to the host, so the calls under way are worth their time. */
  progress(): void {
    this.lastProgress = this.clock;
  }

  private dropIdleCall(): void {
    const idle = this.calls.findLast(({ began }) => this.clock - began >= IDLE_STEPS);
    if (!idle || idle.began < this.lastProgress || this.calls.indexOf(idle) < this.floor) return;
    this.hopeless.add(idle.code);
    throw new Idle();
  }

  /** Runs a call for a host. Null if it recurses or takes too long, which costs that call alone. */
  attempt(code: object, site: Site, run: () => Value): Value | null {
    if (this.excluded.includes(code)) return null;
    const repeats = this.calls.reduce((count, call) => count + Number(call.code === code), 0);
    if (repeats > (this.when.length > 0 ? 1 : 8) || this.calls.length > 4 * DEEPEST_CALL || this.hopeless.has(code)) return null;
    this.calls.push({ code, site, began: this.clock });
    try {
      return run();
    } catch (error) {
      if (error instanceof Idle && this.hopeless.has(code)) return null;
      throw error;
    } finally {
      this.calls.pop();
    }
  }

  /** Takes any call of these functions for a recursion, and leaves it out. */
  without<T>(codes: object[], run: () => T): T {
    const outer = this.excluded;
    this.excluded = codes;
    try {
      return run();
    } finally {
      this.excluded = outer;
    }
  }

  isUnderWay(code: object): boolean {
    return this.excluded.includes(code) || this.calls.some((call) => call.code === code);
  }

  under<T>(condition: Condition, run: () => T): T {
    const outer = this.when;
    this.when = both(outer, condition);
    try {
      return run();
    } finally {
      this.when = outer;
    }
  }

  nested<T>(run: () => T): T {
    if (this.depth >= DEEPEST_CALL) throw new Exhausted();
    this.depth += 1;
    try {
      return run();
    } finally {
      this.depth -= 1;
    }
  }

  /** Evaluates with a budget of its own. Running out makes the whole result unknown, because a list left half built would look complete. */
  apart(run: () => Value): Value {
    const { when, onLibraryCall, made, steps, floor, depth } = this;
    this.when = ALWAYS;
    this.onLibraryCall = this.made = null;
    this.steps = STEPS;
    this.depth = 0;
    this.floor = this.calls.length;
    try {
      return run();
    } catch (error) {
      if (error instanceof Exhausted || error instanceof RangeError) return TOO_LONG;
      throw error;
    } finally {
      this.when = when;
      this.onLibraryCall = onLibraryCall;
      this.made = made;
      this.steps = steps;
      this.floor = floor;
      this.depth = depth;
    }
  }
}
