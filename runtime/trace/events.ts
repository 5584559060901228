// The trace format: JSON Lines, one file per process or thread. docs/trace-format.md describes it.

export const TRACE_FORMAT = 'beanscope-trace';
export const TRACE_VERSION = 1;
export const TRACE_SUFFIX = '.jsonl';

export interface TraceHeader {
  format: typeof TRACE_FORMAT;
  version: number;
  pid: number;
  /** Milliseconds since the epoch. Each event's `t` counts from here. */
  startedAt: number;
}

/** A bean as the container has it. Files are relative to the folder of the run. */
export interface ObservedBean {
  framework: string;
  name: string;
  className: string | null;
  madeBy: 'class' | 'factory';
  role: string;
  declaredScope: string;
  effectiveScope: string;
  container: string;
  /** The containers that import its container. */
  importers: string[];
  /** The file that was loaded, which may be compiled output. */
  file: string | null;
  containerFile: string | null;
  /** Set where `file` cannot tell whether the class is a library's. */
  external?: boolean;
  /** In a dry run, the id of the report's bean that this one stands in for. */
  declaredId?: string;
}

export interface RunOutcome {
  command: string;
  exitCode: number;
  /** Why its counts are absent or incomplete. */
  notes: string[];
}

/** Ids are numbers that hold within one file. An event refers only to ids of earlier lines, but for held instances. */
export type TraceEvent =
  | { type: 'attach'; framework: string }
  | { type: 'note'; message: string }
  | ({ type: 'run'; id: string } & RunOutcome)
  | { type: 'test'; id: number; name: string; file: string | null }
  | { type: 'context'; id: number; framework: string; name: string; parent?: number; test?: number; setUp?: string[] }
  | { type: 'shares'; test: number; context: number }
  | { type: 'started' | 'closing' | 'close'; context: number }
  | { type: 'scope'; id: number; context: number; scope: string; within?: number }
  | { type: 'scope-end'; id: number }
  | ({ type: 'bean'; id: number } & ObservedBean)
  | {
      type: 'create';
      id: number;
      bean: number;
      context: number;
      scope?: number;
      test?: number;
      cause?: number;
      holds?: number[];
      ms: number;
    }
  | { type: 'phase'; id: number; phase: 'post-construct' | 'pre-destroy'; ms: number }
  | { type: 'hold'; holder: number; holds: number[] }
  | { type: 'destroy'; id: number; bean: number };

export interface EventSink {
  write(event: TraceEvent): void;
}

export type TimedEvent = TraceEvent & { t: number };
