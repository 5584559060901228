import type { Bean, Injection } from './bean';
import type { Finding, Gap } from './finding';
import type { Location } from './location';
import type { FrameworkInfo } from './scope';
import type { Timeline } from './timeline';

export interface InstanceCount {
  created: number;
  destroyed: number;
}

/** For a trace that does not say how its run ended. */
export const UNKNOWN_EXIT_CODE = -1;

export interface RunSummary {
  command: string;
  /** Of several runs, the first that is not 0. */
  exitCode: number;
  /** Only for traces that were kept: how many runs they come from, as far as they say. */
  runs?: number;
  /** False when no probe saw a container, so that there are no counts. */
  attached: boolean;
  processes: number;
  contexts: number;
  /** Why counts are absent or incomplete. */
  notes: string[];
}

/** What one test caused to be built. */
export interface TestCounts {
  /** Empty for what a test file built outside any test. */
  name: string;
  file: string | null;
  /** Instances created, by bean id. */
  instances: Record<string, number>;
}

/** One container that a run started. */
export interface ObservedContext {
  id: string;
  framework: string;
  name: string;
  parent: string | null;
  /** What sets it apart, where the framework caches contexts by that: "profiles: mysql". */
  setUp: string[];
  /** Counts from 1. Contexts of different processes can share nothing. */
  process: number;
  /** The names of the tests that started or shared it. A file that used it only outside its tests stands for them. */
  tests: string[];
  /** Instances created in it, by bean id. */
  instances: Record<string, number>;
}

/** Why a predicted count may differ from a real one. */
export interface Caveat {
  /** The beans whose counts it bears on. */
  beans: string[];
  message: string;
  location: Location | null;
}

/** What a dry run gave. No user code ran, so none of it is an observation. */
export interface Prediction {
  /** How many requests went to each handler, and over how many HTTP sessions. */
  requests: number;
  sessions: number;
  instances: Record<string, InstanceCount>;
  caveats: Caveat[];
}

/** The files that configured an analysis. */
export interface ConfigSummary {
  file: string | null;
  baseline: string | null;
  /** What is wrong in them. The rest of each still applies. */
  problems: Gap[];
}

/** Everything that a view shows, and what `--format json` prints. */
export interface Report {
  schemaVersion: 1;
  /** Every framework that was looked for. */
  frameworks: FrameworkInfo[];
  beans: Bean[];
  injections: Injection[];
  findings: Finding[];
  gaps: Gap[];
  config?: ConfigSummary;
  /** How many findings are left out, and how many entries of the baseline stand for none. */
  silenced?: { byComment: number; byBaseline: number; unusedInBaseline: number };
  /** Observed in a run, by bean id. A bean that the container never builds, such as a value, has no entry. */
  instances?: Record<string, InstanceCount>;
  run?: RunSummary;
  tests?: TestCounts[];
  contexts?: ObservedContext[];
  prediction?: Prediction;
  /** For the panel. The JSON report leaves them out. */
  timelines?: { predicted?: Timeline; observed?: Timeline };
}
