import type { Expr } from '../facts';
import type { SourceModule } from '../source-module';
import type { ClassValue, FunctionValue, Site, Slot, Value } from './values';

/** What follows a program statement by statement, for a library that is wired by calls and not by declarations. */
export interface Host {
  /** Called whenever something is wanted of a file. The first time, its top-level statements are due. */
  starts(module: SourceModule): void;
  defines(value: ClassValue | FunctionValue, expr: Expr): void;
  enters(code: FunctionValue | ClassValue): void;
  /** The calls that were made of the library's own functions. */
  readonly reached: Set<Expr>;
  constructs(of: ClassValue, args: Slot[], site: Site): Value;
  /** A call of something whose code is not seen. The host may know what it gives. */
  callsUnknown(self: Value, args: Slot[], site: Site): Value | null;
  /** A call that recurses or takes too long. */
  abandons(code: FunctionValue | ClassValue, args: Slot[], site: Site): void;
  /** What is assigned below an argument whose caller is not seen, and what others then read there. */
  readonly middleware: { hang(path: string, value: Value, site: Site): void; at(path: string, site: Site): Value | undefined };
  /** Values that are used in a way that cannot be followed. */
  loses(values: Value[], site: Site): void;
}
