// What a framework hands to the rules: the graph of one application, with the facts that no view needs.
import type { Bean, Injection } from './bean';
import { ALWAYS, type Condition } from './condition';
import type { Gap, Severity } from './finding';
import type { Location } from './location';
import type { Plan } from './plan';
import type { FrameworkInfo, Scope } from './scope';

/** Something that the framework calls on a bean of its own accord. */
export interface Duty {
  kind: 'start-hook' | 'destroy-hook' | 'job' | 'handler';
  /** "@Cron job run()". */
  name: string;
  /** What becomes of it, by effective scope, where that differs from what the scope table says of hooks: "never runs". */
  lostIn: Partial<Record<Scope, string>>;
  /** For a destroy hook that is never called for a reason other than the scope table's. `why` follows the bean's name. */
  neverCalled?: { why: string; advice: string };
  location: Location;
}

export interface Traits {
  when: Condition;
  /** Equal for beans of one class. */
  classId: string | null;
  /** Equal for two registrations of a class when either could stand in for the other. */
  configuration: string;
  /** The framework makes such copies by design. */
  copiedByDesign: boolean;
  duties: Duty[];
  /** The name of a field that changes after construction. */
  mutableField: string | null;
  /** The private constructor of a class that keeps a static instance of itself. */
  guardedConstructor: Location | null;
  /** Set when the container needs the bean before any scope is open. */
  neededAtStartup: { as: string; otherwise: string; advice: string } | null;
  /** For a container that does not adapt scopes: whether it builds the bean at startup, or was told not to. */
  start: 'eager' | 'lazy' | null;
  /** Lookup methods that the container cannot override. */
  ignoredLookups: { method: string; reason: string; location: Location }[];
  /** Set when the container must subclass a class that allows none. `is`: "final". `need`: "for its scoped proxy". */
  unsubclassable?: { is: string; need: string };
  /** The scope of the container that registers it, where that is shorter than the application's. */
  suppliedBy?: Scope;
  /** It is declared fit to be kept by any holder. */
  leakSafe?: boolean;
  /** Its container throws when it would keep a shorter-lived bean. */
  refusesCaptives?: boolean;
  /** Its effective scope comes from how or where it is registered, and not from a dependency. */
  scopedByRegistration?: boolean;
}

export const NO_TRAITS: Traits = {
  when: ALWAYS,
  classId: null,
  configuration: '',
  copiedByDesign: false,
  duties: [],
  mutableField: null,
  guardedConstructor: null,
  neededAtStartup: null,
  start: null,
  ignoredLookups: [],
};

export interface WiredBean extends Bean {
  location: Location;
  registration: Location;
  traits: Traits;
}

/** A call that asks the container for a bean. */
export interface Lookup {
  /** The framework's plain `get`, which cannot build scoped beans. Holds the advice for where it fails. */
  plainGet: { advice: string } | null;
  /** The field that keeps the result. */
  storedIn: string | null;
  /** Set when the call opens a scope that has no request behind it. Holds the advice. */
  emptyScope: { advice: string } | null;
}

/** Something that the holder does with a proxy or provider. */
export type Use = { location: Location } & (
  | { kind: 'write-then-read'; write: string; read: string }
  /** `what` follows the holder's name: "reads the field total". */
  | { kind: 'bypass'; what: string }
  | { kind: 'at-startup' }
);

export interface WiredInjection extends Injection {
  /** The container can build a cycle through this injection. */
  breaksCycle: boolean;
  /** The holder is written to cope with getting nothing. */
  toleratesAbsence: boolean;
  /** Set only when it is certain that nothing supplies the token. */
  missing: { reason: string; severity: Severity } | null;
  /** Set when it cannot be known what supplies the token. */
  gap: string | null;
  lookup: Lookup | null;
  /** Set when several beans match and nothing picks one. */
  ambiguous?: { candidates: string[]; advice: string };
  uses?: Use[];
  /** The holder uses it while it is built, and does not keep it. */
  isDropped?: boolean;
  /** Where what a token gives depends on the container that is asked: those for which this is certain to be the answer. */
  askedFrom?: string[];
  /** For a later lookup that always goes to the scope in which the holder was built: what it keeps of that scope. */
  pinnedBy?: string;
}

/** A lookup made by code that is no bean, such as the application's entry point. */
export interface OutsideLookup extends Lookup {
  bean: string;
  point: string;
  location: Location;
  /** Set when `bean` is one of several that match. */
  ambiguous?: { token: string; candidates: string[]; advice: string };
}

/** `new` on a class that the container could build. */
export interface Construction {
  className: string;
  /** The bean whose code does it. */
  by: string | null;
  /** A bean of that class. */
  of: string | null;
  /** Injected members that `new` leaves empty. */
  emptyMembers: string[];
  /** What becomes of those: "left undefined". */
  fate: string;
  /** Set when it is not `new` but a plain call of a bean's factory method. `why` says why the container does not intercept it. */
  factory?: { method: string; why: string };
  location: Location;
}

/** A second context in the same process that loads containers which the first one has too. */
export interface RepeatedContext {
  containerIds: string[];
  /** Where only some of their beans are loaded again. */
  beanIds?: string[];
  first: Location;
  second: Location;
  /** The bean that is the configuration, where a configuration is one. */
  configuration?: string;
}

/** Code that runs where no scope is open, and gets to a bean that needs one. */
export interface ScopelessUse {
  /** "in its @Scheduled job run()". */
  where: string;
  /** Bean ids, from the one whose code it is to the scoped one. */
  path: string[];
  location: Location;
}

export interface Wiring {
  name: string;
  framework: FrameworkInfo;
  /** False for containers that no entry point is seen to load: whatever does load them may supply more. */
  complete: boolean;
  beans: WiredBean[];
  injections: WiredInjection[];
  outsideLookups: OutsideLookup[];
  constructions: Construction[];
  repeatedContexts: RepeatedContext[];
  scopelessUses?: ScopelessUse[];
  /** What to do about a cycle, a captive and a singleton that is registered twice in one container, in this framework. */
  advice: { cycle: string; captive: string; duplicate: string; duplicateAcross?: string };
  gaps: Gap[];
  /** What a dry run needs. It is worked out only when one is asked for. */
  plan: () => Plan;
}
