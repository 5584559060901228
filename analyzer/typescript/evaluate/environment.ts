import type { Condition } from '../../model/condition';
import type { SourceModule } from '../source-module';
import type { ClassValue, Slot, Value } from './values';

export interface Variable {
  slot: Slot;
  /** The condition under which it was declared. */
  born: Condition;
}

/** `this`, and the class whose method is running. */
export interface Receiver {
  self: Value;
  home: ClassValue | null;
}

/** One lexical scope. The outermost falls back on its module's top-level names. */
export class Environment {
  private variables: Map<string, Variable> | undefined;

  constructor(
    readonly module: SourceModule,
    private readonly parent: Environment | null = null,
    readonly receiver: Receiver | null = parent?.receiver ?? null,
    /** The function whose call this is the scope of. */
    private readonly code: object | null = null,
  ) {}

  child(receiver: Receiver | null = this.receiver, code: object | null = null): Environment {
    return new Environment(this.module, this, receiver, code);
  }

  /** The functions that this scope is written in. */
  enclosing(): object[] {
    return [...(this.code ? [this.code] : []), ...(this.parent?.enclosing() ?? [])];
  }

  declare(name: string, slot: Slot, born: Condition): void {
    (this.variables ??= new Map()).set(name, { slot, born });
  }

  local(name: string): Variable | undefined {
    return this.variables?.get(name) ?? this.parent?.local(name);
  }

  declared(): [string, Slot][] {
    return [...(this.variables ?? [])].map(([name, { slot }]) => [name, slot]);
  }
}
