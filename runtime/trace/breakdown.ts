// Counts by test and by context, whose beans are not yet the report's.
import type { ObservedBean, TimedEvent } from './events';

/** The most that a breakdown keeps. A count for one bean in one test or context takes one, and a test or a context takes ten. */
export const BREAKDOWN_BOUND = 300_000;
const ENTRY_SIZE = 10;

export interface SeenTest {
  name: string;
  file: string | null;
  instances: Map<ObservedBean, number>;
}

export interface SeenContext {
  framework: string;
  name: string;
  parent: SeenContext | undefined;
  setUp: string[];
  /** Equal for the contexts of one process. */
  process: number;
  /** Milliseconds since the epoch. */
  startedAt: number;
  tests: Set<SeenTest>;
  instances: Map<ObservedBean, number>;
}

export interface Breakdown {
  /** By file and name, so that a test that was run again counts as one. */
  tests: Map<string, SeenTest>;
  contexts: SeenContext[];
  /** Below zero once something was left out. */
  room: number;
}

export function emptyBreakdown(): Breakdown {
  return { tests: new Map(), contexts: [], room: BREAKDOWN_BOUND };
}

/** Adds the events of one process to a breakdown. */
export class BreakdownFold {
  private readonly tests = new Map<number | undefined, SeenTest>();
  private readonly contexts = new Map<number | undefined, SeenContext>();

  constructor(
    private readonly breakdown: Breakdown,
    private readonly process: number,
    private readonly startedAt: number,
  ) {}

  private admits(size: number): boolean {
    return (this.breakdown.room -= size) >= 0;
  }

  test({ id, name, file }: TimedEvent & { type: 'test' }): void {
    const key = `${file}\0${name}`;
    const known = this.breakdown.tests.get(key);
    if (!this.admits(known ? 1 : ENTRY_SIZE)) return;
    const test = known ?? { name, file, instances: new Map() };
    this.breakdown.tests.set(key, test);
    this.tests.set(id, test);
  }

  context({ id, framework, name, parent, test, setUp = [], t }: TimedEvent & { type: 'context' }): void {
    if (!this.admits(ENTRY_SIZE + setUp.length)) return;
    const context: SeenContext = {
      framework,
      name,
      setUp,
      parent: this.contexts.get(parent),
      process: this.process,
      startedAt: this.startedAt + t,
      tests: new Set(),
      instances: new Map(),
    };
    this.breakdown.contexts.push(context);
    this.contexts.set(id, context);
    this.shares(test, id);
  }

  shares(testId: number | undefined, contextId: number): void {
    const test = this.tests.get(testId);
    const context = test && this.contexts.get(contextId);
    if (context && !context.tests.has(test) && this.admits(1)) context.tests.add(test);
  }

  create(bean: ObservedBean, { test, context }: TimedEvent & { type: 'create' }): void {
    this.count(bean, this.tests.get(test));
    this.count(bean, this.contexts.get(context));
    this.shares(test, context);
  }

  private count(bean: ObservedBean, within: SeenTest | SeenContext | undefined): void {
    if (!within) return;
    const before = within.instances.get(bean) ?? 0;
    if (before > 0 || this.admits(1)) within.instances.set(bean, before + 1);
  }
}
