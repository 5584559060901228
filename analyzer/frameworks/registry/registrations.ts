// The words that Inversify, tsyringe and Awilix have in common.
import { implies, type Condition } from '../../model/condition';
import type { Scope } from '../../model/scope';
import type { ClassValue, Site, Slot } from '../../typescript/evaluate/values';
import type { Task } from '../../typescript/run/program';
import type { Token } from './tokens';

/** A container, or a module that registers into one: what a bean is shown under. */
export interface Group {
  name: string;
  site: Site;
}

export interface Container extends Group {
  /** `unloaded` holds a module that nothing is seen to load. `adopted` stands for one that code is handed from who knows where. */
  origin: 'seen' | 'unloaded' | 'adopted';
  parent: Container | null;
  registrations: Map<Token['key'], Registration[]>;
  /** Why it may have more registrations than those seen. */
  open: string | null;
  task: Task;
  when: Condition;
  /** The calls that led to its making, outermost first. */
  calls: Site[];
  /** The library's own, which is in no file. */
  global?: boolean;
  strict: boolean;
  disposed: boolean;
  /** How often code outside the beans has asked it, or a child of it, for something. */
  asked: number;
  /** The same, and what beans have asked. */
  served: number;
}

export type Provider =
  | { kind: 'class' | 'factory' | 'value'; slot: Slot }
  /** `anew`: it opens a resolution of its own. `forwards`: it passes on the request as it is. `delayed`: it gives a proxy. */
  | { kind: 'alias'; target: Token; anew?: boolean; forwards?: boolean; delayed?: boolean };

/** What a request must be like for a registration to answer it. Undefined: that depends on more than is known. */
export interface Constraint {
  text: string;
  accepts: (request: Request, ancestors: Ancestors) => boolean | undefined;
}

/** The requests that led to one, nearest first. `whole` if there are no more than these. */
export interface Ancestors {
  chain: { registration: Registration; request: Request | null }[];
  whole: boolean;
}

export interface Registration {
  token: Token;
  provider: Provider;
  scope: Scope;
  /** The scope that a factory gives its results by caching them itself. */
  caches?: Scope;
  container: Container;
  module: Group | null;
  site: Site;
  when: Condition;
  task: Task;
  /** The library's word: "binding". */
  role: string;
  /** `used`: taken out after its container had served requests, as at a shutdown. */
  removed: false | 'replaced' | 'used';
  servedBefore: number;
  /** Made by the library because a class was asked for. */
  implicit?: boolean;
  /** A factory whose result is a function for holders to call. */
  givesFunction?: boolean;
  constraint?: Constraint;
  /** It is set up in a way of its own, so another registration of its class is no copy of it. */
  customized?: boolean;
  leakSafe?: boolean;
  disposer?: Slot;
}

export interface Request {
  token: Token;
  site: Site;
  /** "constructor", "get". */
  point: string;
  /** A call in the user's code, as opposed to a declared need. */
  call?: boolean;
  /** The parameter or field that it fills. */
  member?: string;
  many?: boolean;
  optional?: boolean;
  /** `many` from every ancestor too. */
  chained?: boolean;
  tags?: Map<Token['key'], Token>;
  /** It takes all registrations, whatever they demand. */
  unconstrained?: boolean;
  autobind?: boolean;
  /** Gives a proxy that resolves when it is first used. */
  delayed?: boolean;
  /** It belongs to the resolution under way, and opens none of its own. */
  continues?: boolean;
  /** Why it fails whatever is registered. */
  fault?: string;
  /** Why something other than a registration may answer it. */
  doubt?: string;
}

export interface Ask {
  request: Request;
  container: Container;
  /** Made through what the container handed to a bean, so it goes to whichever container builds that bean. */
  relative: boolean;
}

/** What an alias asks for, to answer a request. */
export function redirected(request: Request, { target, forwards }: Provider & { kind: 'alias' }): Request {
  return forwards ? { ...request, token: target } : { token: target, site: request.site, point: request.point };
}

export function rootOf(container: Container): Container {
  let root = container;
  while (root.parent) root = root.parent;
  return root;
}

export function lineOf(container: Container): Container[] {
  const line = [container];
  for (let { parent } = container; parent; parent = parent.parent) line.push(parent);
  return line;
}

export function classOf({ provider }: Registration): ClassValue | null {
  const value = provider.kind === 'class' ? provider.slot.value : null;
  return value?.kind === 'class' ? value : null;
}

export function siteKey({ env, expr }: Site): string {
  return `${env.module.file.path}:${expr.pos}-${expr.end}`;
}

const MOST_REPEATS = 8;

/** Code that registers something on first use does so on each path that leads there. Past a few, another adds only work to every request. */
export function isOneTooMany({ when, site, provider }: Registration, earlier: Registration[]): boolean {
  if (when.length === 0 || earlier.length < MOST_REPEATS || provider.kind === 'alias') return false;
  const { slot } = provider;
  const isAlike = ({ provider: other, ...rest }: Registration): boolean =>
    rest.site.expr === site.expr &&
    !rest.removed &&
    !implies(when, rest.when) &&
    other.kind === provider.kind &&
    other.slot.site.expr === slot.site.expr &&
    (provider.kind !== 'class' || other.slot.value === slot.value);
  return earlier.filter(isAlike).length >= MOST_REPEATS;
}
