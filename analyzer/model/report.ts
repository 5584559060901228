import type { Bean, Injection } from './bean';
import type { Finding, Gap } from './finding';
import type { Location } from './location';
import type { FrameworkInfo } from './scope';
import type { Timeline } from './timeline';

export interface InstanceCount {
  created: number;
  destroyed: number;
}

export interface RunSummary {
  command: string;
  exitCode: number;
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
  /** The names of the tests that started or shared it. */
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

/** Everything that a view shows, and what `--format json` prints. */
export interface Report {
  schemaVersion: 1;
  /** Every framework that was looked for. */
  frameworks: FrameworkInfo[];
  beans: Bean[];
  injections: Injection[];
  findings: Finding[];
  gaps: Gap[];
  /** Observed in a run, by bean id. A bean that the container never builds, such as a value, has no entry. */
  instances?: Record<string, InstanceCount>;
  run?: RunSummary;
  tests?: TestCounts[];
  contexts?: ObservedContext[];
  prediction?: Prediction;
  /** For the panel. The JSON report leaves them out. */
  timelines?: { predicted?: Timeline; observed?: Timeline };
}
