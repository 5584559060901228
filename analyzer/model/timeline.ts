// When each instance of a run lived. A place in time is an index into `moments`; instances and periods are named by index too.

export type Hook = 'post-construct' | 'pre-destroy';

/** One step of a run. `of` is a period for `begin` and `end`, and otherwise an instance. */
export interface Moment {
  kind: 'begin' | 'end' | 'create' | Hook | 'destroy';
  of: number;
  /** In the timeline's unit. */
  t: number;
}

export interface Period {
  kind: 'context' | 'startup' | 'shutdown' | 'scope' | 'test';
  /** The context's name, also for its startup and shutdown; the scope's, such as "request"; or the test's. */
  name: string;
  start: number;
  end: number;
  /** False when the trace has no end for it. `end` is then the last that is known of it. */
  ended: boolean;
  /** The HTTP session of a request, or the context of a startup or shutdown. */
  within: number | null;
}

export interface Instance {
  /** The id of the report's bean. */
  bean: string;
  created: number;
  destroyed: number | null;
  context: number | null;
  /** The scope that keeps it. For a prototype, the request that was under way. */
  scope: number | null;
  test: number | null;
  /** The id of the bean whose need made the container build it. */
  cause: string | null;
  /** The instances that it was injected into. */
  holders: number[];
  /** The time that its constructor or factory took. */
  ms: number;
  hooks: { hook: Hook; at: number; ms: number }[];
}

export interface Timeline {
  /** A dry run has no clock, and counts steps. */
  unit: 'ms' | 'step';
  moments: Moment[];
  periods: Period[];
  /** In the order of their creation. */
  instances: Instance[];
  /** What the run had beyond the timeline's bounds. */
  leftOut: { instances: number; periods: number };
}
