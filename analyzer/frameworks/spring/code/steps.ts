// What a piece of code does with beans, in order. Dry runs and the rules on proxies and scopes read these.
import type { Expr, Span } from '../../../java/facts';
import type { JavaClass } from '../../../java/java-file';
import type { Method } from '../../../java/members';
import type { Type } from '../../../java/types';
import type { Location } from '../../../model/location';
import type { Point } from '../points';

/** A bean, or with `isWrapped` a collection, stream or `Optional` of beans. */
export interface Held {
  kind: 'held';
  point: Point;
  /** Its name in a dry run. That changes when it is put into a field. */
  holder: { name: string };
  isWrapped: boolean;
  obtained: Obtain | null;
}

/** `self` is the bean whose code this is, and `owner` the configuration whose `@Bean` method builds it. */
export type Value = Held | { kind: 'provider'; point: Point } | { kind: 'class-of'; held: Held } | { kind: 'self' | 'owner' } | null;

export interface Circumstances {
  flow: 'always' | 'branch' | 'loop';
  /** The arm of each `if` and `switch` around it. */
  arms: ReadonlyMap<Expr, Expr>;
  /** A `try` may catch its failure, or a test that is not in sight may prevent it. */
  isShielded: boolean;
  /** In a lambda that other code runs: at a time of its choosing, or on another thread. */
  lambda: 'later' | 'other-thread' | null;
}

export interface Site extends Circumstances {
  owner: JavaClass;
  span: Span;
}

export interface Obtain {
  kind: 'obtain';
  site: Site;
  point: Point;
  holder: { name: string };
  /** "getObject", "stream", "getBean". */
  method: string;
  /** They go to the constructor, in place of beans. */
  hasArguments: boolean;
  /** The field that gets the result. `isOnce`: only if it is still null. */
  stored: { field: string; isOnce: boolean } | null;
}

export type Step =
  | Obtain
  /** With no `on`, a call of the bean's own method. `count` is the number of arguments, or null for a method reference. */
  | { kind: 'call'; site: Site; on: Held | null; name: string; count: number | null }
  | { kind: 'field'; site: Site; on: Held; name: string }
  | { kind: 'cast' | 'instanceof'; site: Site; on: Held; type: Type }
  | { kind: 'class-comparison'; site: Site; on: Held }
  /** A call of a `@Bean` method that Spring does not intercept. */
  | { kind: 'plain-call'; site: Site; method: Method };

export const locationOfSite = ({ owner, span }: Site): Location => owner.locate(span);

export function areExclusive({ arms: a }: Site, { arms: b }: Site): boolean {
  return [...a].some(([choice, arm]) => (b.get(choice) ?? arm) !== arm);
}
