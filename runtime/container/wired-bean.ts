import type { BeanDefinition } from './definitions';
import type { Hooks } from './hooks';
import { type Constructor, type Key, labelOf } from './keys';
import type { BeanDescription } from './observer';
import type { Wiring } from './wiring';

export const NO_ARGS: readonly unknown[] = [];
export const IDLE = -1;

/** The bean whose constructor, factory or hook is running. Building is synchronous, so one variable serves every context. */
export const building: { bean: WiredBean | null } = { bean: null };

interface Given {
  bean: WiredBean;
  exposed: unknown;
}

/** A definition within one context, with all that the context has learnt about it and made from it. */
export class WiredBean {
  /** What every holder gets, once there is such a thing: the singleton, or the scoped proxy. */
  shared: unknown = undefined;
  /** A finished singleton, in its advice proxy if it has one. It is boxed because a factory may return undefined. */
  singleton: { exposed: unknown } | null = null;
  /** Settles when an async singleton has finished, or is worth another try. */
  pending: Promise<void> | null = null;
  /** The unfinished async singleton that stopped this one's constructor or factory. */
  waitsFor: WiredBean | null = null;

  // A bean is under construction at most once at a time, so its frame lives here and building allocates none.
  /** How many times its constructor or factory has called inject() so far, or IDLE. */
  injections = IDLE;
  caller: WiredBean | null = null;
  /** A singleton whose post-construct hooks are running. What they ask for may inject it, as in Spring. */
  early: unknown = undefined;
  /** Set when this attempt to build it met an unfinished async singleton, in case its constructor catches that error. */
  interruption: Error | null = null;
  /** During startup, the prototypes that this attempt was given, and those that an interrupted attempt left for it. */
  given: Given[] = [];
  spare: Given[] = [];
  /** The real instances injected so far. Null unless there is an observer or the context is starting. */
  holds: unknown[] | null = null;

  // Each instance makes the same inject() calls in the same order, so the last one's answers are tried first.
  readonly injected: { key: Key; bean: WiredBean }[] = [];
  revision = 0;

  /** The beans that injected this one. */
  readonly holders = new Set<WiredBean>();
  /** The beans that reach this one through a provider, a lookup method or a lazy injection point. */
  readonly borrowers = new Set<WiredBean>();
  /** Whether its scoped proxy has been given to someone who is not a bean. */
  fetched = false;

  /** The class to call `new` on, which for lookup methods is a subclass. Null for a factory. */
  construct: Constructor | null = null;
  /** Known after the first instance of a class. A factory may return anything, so its hooks are found each time. */
  hooks: Hooks | null = null;
  /** Whether `new` is all there is to making an instance. */
  plain = false;
  plainPrototype = false;

  readonly name: string;
  readonly scope: string;
  readonly prototype: boolean;
  readonly proxied: boolean;
  readonly args: readonly unknown[];
  readonly description: BeanDescription;

  constructor(
    readonly definition: BeanDefinition,
    readonly wiring: Wiring,
  ) {
    const { name, beanClass, options, file } = definition;
    this.name = name;
    this.scope = options.scope ?? 'singleton';
    this.proxied = (options.proxyMode ?? 'no') !== 'no' || options.prototypeTarget !== undefined;
    this.prototype = this.scope === 'prototype' && !this.proxied;
    this.args = options.args ?? NO_ARGS;
    this.description = { name, beanClass, className: beanClass?.name ?? null, scope: this.scope, file };
  }

  get underConstruction(): boolean {
    return this.injections !== IDLE;
  }

  get label(): string {
    return `${this.definition.beanClass?.name ?? this.name} (${this.scope})`;
  }
}

/** The beans under construction, outermost first, and then `last`. */
export function resolutionPath(last?: WiredBean | Key): string[] {
  const path: string[] = [];
  for (let bean = building.bean; bean; bean = bean.caller) path.unshift(bean.label);
  if (last !== undefined) path.push(last instanceof WiredBean ? last.label : labelOf(last));
  return path;
}
