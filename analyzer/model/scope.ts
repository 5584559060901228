import type { Severity } from './finding';

/** `singleton`, `prototype`, `request`, `session`, `application`, `resolution`, `container`, or a custom scope's own name. */
export type Scope = string;

/** What one scope means in one framework. Rules and views ask this; they never test a framework's name. */
export interface ScopeMeaning {
  /** The framework's own word, as an adjective: "request-scoped". */
  word: string;
  /** How many instances there are, to follow "has": "one instance per request". */
  instances: string;
  /** A sentence or two on what that means for the user's code. */
  hint: string;
  /** Longer-lived scopes have higher numbers. `holder` lives as long as whatever holds it. */
  lifetime: number | 'holder';
  /** Whether the container runs lifecycle hooks. `holder`: only where it runs the holder's. */
  runsHooks: boolean | 'holder';
  /** Whether the container's plain `get` can return such a bean. */
  gettable: boolean;
  /** How bad it is when a longer-lived bean keeps one that was injected, or one that it looked up. Null: as intended. `onlyAbove` spares holders up to that lifetime. */
  captive: { injected: Severity | null; stored: Severity | null; onlyAbove?: number };
  /** Asking for such a bean fails while no scope of this kind is open. */
  needsOpenScope?: boolean;
}

/** Keyed by scope, or by a bean's `scopeVariant`. */
export type ScopeTable = Record<string, ScopeMeaning>;

/** The plain data about a framework that travels with a report. */
export interface FrameworkInfo {
  id: string;
  title: string;
  /** What its beans are listed in, where that is no "Container". */
  containerWord?: string;
  /** A registration is a declaration of its own, with a scope, and gets a lens as the class does. */
  lensOnRegistration?: boolean;
  scopes: ScopeTable;
}

export function scopeMeaning(framework: FrameworkInfo | undefined, scope: Scope): ScopeMeaning {
  const known = framework && Object.hasOwn(framework.scopes, scope) ? framework.scopes[scope] : undefined;
  return (
    known ?? {
      word: `${scope}-scoped`,
      instances: `one instance per ${scope}`,
      hint: 'The application decides when this scope begins and ends.',
      lifetime: 0,
      runsHooks: true,
      gettable: true,
      captive: { injected: null, stored: null },
    }
  );
}
