import { ALWAYS, both, type Condition } from '../../model/condition';
import { unknown, type LibraryValue, type Value } from './values';

const STEPS = 400_000;
const DEEPEST_CALL = 40;

class Exhausted extends Error {}

/** The state of the evaluation that is under way. */
export class Machine {
  /** The tests whose outcome the code being evaluated depends on. */
  when: Condition = ALWAYS;
  /** Told of each call into a library. */
  onLibraryCall: ((call: LibraryValue) => void) | null = null;
  private steps = STEPS;
  private depth = 0;

  step(): void {
    if (--this.steps < 0) throw new Exhausted();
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
    const { when, onLibraryCall, steps, depth } = this;
    Object.assign(this, { when: ALWAYS, onLibraryCall: null, steps: STEPS, depth: 0 });
    try {
      return run();
    } catch (error) {
      if (error instanceof Exhausted || error instanceof RangeError) return unknown('it takes too long to work out');
      throw error;
    } finally {
      Object.assign(this, { when, onLibraryCall, steps, depth });
    }
  }
}
