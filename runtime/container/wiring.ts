import type { ApplicationInstances } from './application-scope';
import { ContextClosedError } from './errors';
import type { Kept } from './hooks';
import type { ContainerObserver } from './observer';
import type { CustomScope } from './options';
import type { Registry } from './registry';
import type { Sessions } from './sessions';
import { resolutionPath, type WiredBean } from './wired-bean';

/** The state behind an ApplicationContext. */
export interface Wiring {
  readonly context: object;
  readonly name: string;
  readonly registry: Registry;
  readonly observer: ContainerObserver | undefined;
  readonly application: ApplicationInstances;
  readonly sessions: Sessions;
  readonly scopes: ReadonlyMap<string, CustomScope>;
  /** The custom scopes that the observer has been told of. */
  readonly openScopes: Set<CustomScope>;
  /** In the order in which they were finished. */
  readonly singletons: Kept[];
  /** Takes a failure that has no caller to be thrown to. */
  readonly report: (error: unknown) => void;
  stage: 'starting' | 'started' | 'closing' | 'closed';
}

export function contextClosed(wiring: Wiring, wanted?: WiredBean): ContextClosedError {
  const problem = `The context '${wiring.name}' is ${wiring.stage}${wanted ? `, so it cannot make ${wanted.label}` : ''}.`;
  return new ContextClosedError(problem, 'Finish the work that uses its beans before you call close().', resolutionPath(wanted));
}
