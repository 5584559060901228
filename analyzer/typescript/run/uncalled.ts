// The functions and methods that may use a container and that nothing is seen to call: handlers, callbacks and exports.
import { entryOf } from '../../model/collections';
import { construct, functionOf } from '../evaluate/instances';
import { Slot, unknown, type ClassValue, type FunctionValue, type Value } from '../evaluate/values';
import { NOWHERE, type FunctionFacts } from '../facts';
import { mentionsIn } from './mentions';
import type { Middleware } from './middleware';
import type { Relevance } from './relevance';

/** A function that makes itself anew would never end. */
const MOST_ROUNDS = 200;
const MOST_ARGUMENTS = 32;

export interface Uncalled {
  code: FunctionValue;
  self: () => Value;
  /** The class of an instance method. */
  home: ClassValue | null;
  /** That of a method. */
  name?: string;
  /** It puts a container on its argument, or registers in one that it finds there. */
  isMiddleware?: boolean;
}

export class UncalledCode {
  /** The last instance that the program has made of each class. */
  readonly instances = new Map<ClassValue, Value>();
  private pending: Uncalled[] = [];
  /** Those that did not matter when their turn came. */
  private readonly passed: Uncalled[] = [];
  private readonly postponed = new Set<Uncalled>();
  private readonly classes = new Set<ClassValue>();
  private readonly rounds = new Map<FunctionFacts, number>();

  constructor(
    private readonly relevance: Relevance,
    private readonly middleware: Middleware,
    private readonly entered: ReadonlySet<Value>,
  ) {}

  addFunction(code: FunctionValue): void {
    this.pending.push({ code, self: () => code.env.receiver?.self ?? unknown(), home: null });
  }

  addClass(home: ClassValue): void {
    if (this.classes.has(home)) return;
    this.classes.add(home);
    const instance = (): Value => this.instanceOf(home);
    for (const member of home.facts.members) {
      const code = member.kind === 'constructor' ? null : functionOf(member, home);
      const { name } = member;
      if (code)
        this.pending.push(member.static ? { code, name, self: () => home, home: null } : { code, name, self: instance, home });
    }
    // Its constructor and fields may be all that uses a container, and they run when an instance is wanted.
    this.pending.push({ code: { kind: 'function', facts: { parameters: [], body: [] }, env: home.env }, self: instance, home });
  }

  private instanceOf(home: ClassValue): Value {
    const site = { env: home.env, expr: NOWHERE };
    const blank = new Slot(site, unknown('its caller is not seen'));
    return entryOf(this.instances, home, () => construct(home, Array<Slot>(MOST_ARGUMENTS).fill(blank), site));
  }

  /** Middleware goes first, in the order of its definitions. */
  private sortPending(waits: (uncalled: Uncalled) => boolean): void {
    const { middleware, relevance } = this;
    const left = this.pending.filter(({ code }) => !this.entered.has(code));
    const opening = new Set(left.filter((each) => !waits(each) && middleware.isOpenedBy(each.code)));
    if (opening.size > 0) left.unshift(...this.passed.splice(0));
    const filling = left.filter((each) => !opening.has(each) && middleware.isReadBy(each.code) && relevance.hasWords(each.code));
    const first = [...opening, ...filling];
    for (const each of first) each.isMiddleware = true;
    this.pending = [...left.filter(({ isMiddleware }) => !isMiddleware), ...first.reverse()];
  }

  private matters({ code, home, isMiddleware }: Uncalled): boolean {
    const { relevance } = this;
    if (isMiddleware === true || this.middleware.isReadBy(code)) return true;
    if (!home) return relevance.touches(code);
    if (relevance.readsHandle(code, this.instances.get(home))) return true;
    const isEmpty = (): boolean => code.env.module.file.skim(code.facts, ({ body }) => body.length === 0);
    return relevance.touches(home) && (isEmpty() || relevance.touches(code));
  }

  /** A helper that is written below its caller must not run first, or what it makes would be made twice. */
  private putBehindCaller(helper: Uncalled): boolean {
    const { code, name, isMiddleware } = helper;
    const { module } = code.env;
    if (isMiddleware || this.postponed.has(helper)) return false;
    const written = name ?? code.env.declared().find(([, { ready }]) => ready === code)?.[0];
    if (written === undefined) return false;
    const caller = this.pending.findIndex(
      ({ code: other }) =>
        other.env.module === module &&
        !this.entered.has(other) &&
        module.file.skim(other.facts, (each) => mentionsIn(each)[name === undefined ? 'names' : 'fields'].has(written)),
    );
    if (caller < 0) return false;
    this.postponed.add(helper);
    this.pending.splice(caller, 0, helper);
    return true;
  }

  /** All but those that `waits` keeps for another time. Callers tend to be defined after what they call, so the last comes first. */
  *take(waits: (uncalled: Uncalled) => boolean): Generator<Uncalled> {
    const waiting: Uncalled[] = [];
    this.sortPending(waits);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const rounds = this.rounds.get(next.code.facts) ?? 0;
      if (this.entered.has(next.code) || rounds >= MOST_ROUNDS) continue;
      if (waits(next)) waiting.push(next);
      else if (!this.matters(next)) this.passed.push(next);
      else if (!this.putBehindCaller(next)) {
        this.rounds.set(next.code.facts, rounds + 1);
        const known = this.pending.length;
        yield next;
        // A function that sets a server up has just defined its middleware and routes.
        if (this.pending.slice(known).some((each) => !waits(each) && this.middleware.isOpenedBy(each.code)))
          this.sortPending(waits);
      }
    }
    this.pending = waiting.reverse();
  }
}
