// What a dry run needs to know of one application: how its beans are built, and what their methods do with each other.
import type { Location } from './location';
import type { Caveat } from './report';

/**
 * One call site. A *holder* is a name for a value: "this", a field such as "this.orders", or anything else for a
 * value that lasts for one call of the method.
 */
export type Action = { flow: 'always' | 'branch' | 'loop'; location: Location } &
  /** Asks the container. `context` names a request scope of its own to do that in; `once` keeps a value that is already there. */
  (
    | { kind: 'obtain'; bean: string; into: string; context: string | null; once: boolean }
    | { kind: 'call'; on: string; method: string }
  );

/** How many requests go to each handler, and over how many HTTP sessions. */
export interface Load {
  requests: number;
  sessions: number;
}

export const DEFAULT_LOAD: Load = { requests: 3, sessions: 2 };

/** The scopes that Beanscope's container has of itself. A dry run gives any other one instance. */
export const BUILT_IN_SCOPES: readonly string[] = ['singleton', 'prototype', 'request', 'session', 'application'];

export interface PlannedNeed {
  bean: string;
  /** The holder that it is put into. */
  into: string;
  lazy: boolean;
}

export interface PlannedBean {
  id: string;
  /** A scope of Beanscope's container that behaves as the bean's own does. */
  scope: string;
  lazy: boolean;
  /** `perCall` makes it a proxy that builds and destroys another bean for each call. */
  proxy: 'none' | 'scoped' | { perCall: string };
  /** `with-startup`: at the close, if it was built at startup. */
  destroyed: 'with-scope' | 'with-startup' | 'never';
  needs: PlannedNeed[];
  /** What its constructor and the hooks that follow at once do. */
  setUp: Action[];
  actionsOf: (method: string) => Action[];
}

/** Something that a container does. Containers and instances are numbered. */
export type Happening =
  | { kind: 'open'; container: number; name: string; parent: number | null }
  | { kind: 'create'; instance: number; bean: string; container: number; cause: string | null; holds: number[] }
  | { kind: 'destroy'; instance: number; bean: string }
  | { kind: 'close'; container: number };

export interface Script {
  happenings: Happening[];
  caveats: Caveat[];
}

export interface Plan {
  name: string;
  /** How many times one process starts it. Requests go to the last. */
  starts: number;
  beans: PlannedBean[];
  /** What runs once it has started. */
  startup: Action[];
  /** What each request handler does. */
  handlers: Action[][];
  /** In place of the above, where the program itself makes containers and says what to resolve from which. */
  script?: (load: Load) => Script;
  caveats: Caveat[];
}

export interface ReportedPlan extends Plan {
  /** The report's id for each bean that this plan has a say on. */
  reportIds: Map<string, string>;
}
