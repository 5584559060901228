// The functions and methods that may use a container and that nothing is seen to call: handlers, callbacks and exports.
import { entryOf } from '../../model/collections';
import { construct, functionOf } from '../evaluate/instances';
import { Slot, unknown, type ClassValue, type FunctionValue, type Value } from '../evaluate/values';
import { NOWHERE, type FunctionFacts } from '../facts';
import type { Relevance } from './relevance';

/** A function that makes itself anew would never end. */
const MOST_ROUNDS = 200;
const MOST_ARGUMENTS = 32;

export interface Uncalled {
  code: FunctionValue;
  self: () => Value;
  /** The class of an instance method. */
  home: ClassValue | null;
}

export class UncalledCode {
  /** The last instance that the program has made of each class. */
  readonly instances = new Map<ClassValue, Value>();
  private pending: Uncalled[] = [];
  private readonly classes = new Set<ClassValue>();
  private readonly rounds = new Map<FunctionFacts, number>();

  constructor(
    private readonly relevance: Relevance,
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
      if (code) this.pending.push(member.static ? { code, self: () => home, home: null } : { code, self: instance, home });
    }
    // Its constructor and fields may be all that uses a container, and they run when an instance is wanted.
    this.pending.push({ code: { kind: 'function', facts: { parameters: [], body: [] }, env: home.env }, self: instance, home });
  }

  private instanceOf(home: ClassValue): Value {
    const site = { env: home.env, expr: NOWHERE };
    const blank = new Slot(site, unknown('its caller is not seen'));
    return entryOf(this.instances, home, () => construct(home, Array<Slot>(MOST_ARGUMENTS).fill(blank), site));
  }

  private matters({ code, home }: Uncalled): boolean {
    const { relevance } = this;
    if (!home) return relevance.touches(code);
    if (relevance.readsHandle(code, this.instances.get(home))) return true;
    const isEmpty = (): boolean => code.env.module.file.skim(code.facts, ({ body }) => body.length === 0);
    return relevance.touches(home) && (isEmpty() || relevance.touches(code));
  }

  /** All but those that `waits` keeps for another time. Callers tend to be defined after what they call, so the last comes first. */
  *take(waits: (uncalled: Uncalled) => boolean): Generator<Uncalled> {
    const waiting: Uncalled[] = [];
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      const rounds = this.rounds.get(next.code.facts) ?? 0;
      if (this.entered.has(next.code) || rounds >= MOST_ROUNDS) continue;
      if (waits(next)) waiting.push(next);
      else if (this.matters(next)) {
        this.rounds.set(next.code.facts, rounds + 1);
        yield next;
      }
    }
    this.pending = waiting.reverse();
  }
}
