import type { Bean, Injection } from './bean';
import type { Finding, Gap } from './finding';
import type { FrameworkInfo } from './scope';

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

/** Everything that a view shows, and what `--format json` prints. */
export interface Report {
  schemaVersion: 1;
  /** Every framework that was looked for. */
  frameworks: FrameworkInfo[];
  beans: Bean[];
  injections: Injection[];
  findings: Finding[];
  gaps: Gap[];
  /** By bean id. A bean that the container never builds, such as a value, has no entry. */
  instances?: Record<string, InstanceCount>;
  run?: RunSummary;
}
