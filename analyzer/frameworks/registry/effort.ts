// Bounds the work spent on functions that nothing is seen to call. It counts steps, so the result is the same on any machine.
import { DEFAULT_LOAD } from '../../model/plan';
import { UNDEFINED, type FunctionValue, type Value } from '../../typescript/evaluate/values';
import type { FunctionFacts } from '../../typescript/facts';
import type { Program } from '../../typescript/run/program';

/** A method is read once for each registration of its class, and what it registers is read in turn. */
const STEPS_ON_ONE = 20_000;
const STEPS_ON_ALL = 1_000_000;
const STEPS_FOR_EACH_FILE = 200;

export class Effort {
  private readonly spent = new Map<FunctionFacts, number>();
  private total = 0;
  private isOver = false;

  /** `requests` is given for a dry run, which repeats handlers on purpose. */
  constructor(
    private readonly program: Program,
    private readonly requests?: number,
  ) {}

  /** Calls a function with unknown arguments, or leaves a gap if that has cost too much already. */
  call(code: FunctionValue, self: () => Value): Value {
    const { program, requests } = this;
    if (this.isOver) return UNDEFINED;
    const spent = this.spent.get(code.facts) ?? 0;
    const loads = Math.max((requests ?? 0) / DEFAULT_LOAD.requests, 1);
    this.isOver = this.total > loads * (STEPS_ON_ALL + STEPS_FOR_EACH_FILE * program.modules.length);
    if (this.isOver || (requests === undefined && spent > STEPS_ON_ONE)) {
      program.givesUp(program.siteOf(code));
      return UNDEFINED;
    }
    const began = program.machine.clock;
    try {
      return program.callBlindly(code, self());
    } finally {
      const steps = program.machine.clock - began;
      this.spent.set(code.facts, spent + steps);
      this.total += steps;
    }
  }
}
