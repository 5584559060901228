// What each library says for itself. Following the program, matching, the graph and dry runs are shared.
import type { FrameworkInfo } from '../../model/scope';
import type { Duty, Wiring } from '../../model/wiring';
import type { ClassValue, Site, Slot, Value } from '../../typescript/evaluate/values';
import type { Container, Registration, Request } from './registrations';
import type { World } from './world';

/** What a constructor or factory is given. */
export interface Inputs {
  args: Slot[];
  fields?: [name: string, slot: Slot][];
}

/** What the program is seen to do with a registration. */
export interface Usage {
  /** The containers that build it. */
  builders: Container[];
  /** The class of what a factory or value gives. */
  product: ClassValue | null;
  /** The methods that the program calls on objects that are not known, and on this bean. */
  calls: { has: (method: string) => boolean };
}

export interface Library {
  info: FrameworkInfo;
  packageName: string;
  /** Matches the text of a file that may set a container up. */
  seeds: RegExp;
  /** The calls that register. A function that makes one is read even if nothing is seen to call it. */
  registers: ReadonlySet<string>;
  /** Of several registrations for one token: `one` fails unless one alone matches, and `last` takes the last. */
  picks: 'one' | 'last';
  /** Whether a singleton that a child registers belongs to that child. If not, instances are cached by name, and singletons in the root. */
  childOwnsSingletons: boolean;
  advice: Wiring['advice'] & { missing: string };
  speak(world: World): Dialect;
}

export interface Dialect {
  exports(name: string): Value | undefined;
  /** A class declaration has run. */
  defines?(value: ClassValue): void;
  /** The arguments of a `new` once the library has added to them. */
  argumentsFor?(of: ClassValue, args: Slot[], site: Site): Slot[];
  /** Reads a call on something unknown as the library's own, where its name and arguments leave little doubt. */
  adopts(name: string, args: Slot[], site: Site): Value | null;
  /** Makes containers for what the program defines and is not seen to use. */
  loadLeftovers?(): void;
  /** Requests for the classes that a container would build without a registration, if anything asked. */
  leftovers?(): Request[];
  /** Asks `container` for all that a registration's code is given. */
  inputsOf(registration: Registration, container: Container): Inputs;
  /** Runs the hooks that follow construction, and gives what holders get. */
  activate?(registration: Registration, container: Container, made: Value): Value;
  /** The registration that the library makes when none matches. */
  implicit?(request: Request, container: Container): Registration | null;
  /** Whether asking for all of a token fails when there is none. */
  needsOneOfMany(container: Container): boolean;
  /** The injected members that a `new` with so many arguments leaves empty. */
  unfilled(value: ClassValue, given: number, registration: Registration | undefined): { parameters: string[]; fields: string[] };
  dutiesOf(registration: Registration, usage: Usage): Duty[];
  /** The container whose disposal destroys an instance that `builder` has built and `keeper` has cached. */
  disposerOf(registration: Registration, builder: Container, keeper: Container): Container | null;
  /** Whether taking a registration out destroys its instance. */
  destroysOnRemoval?: boolean;
  /** The container that caches a container-scoped instance for `asker`, where that can be another. */
  keeperOf?(registration: Registration, asker: Container): Container;
  /** What a singleton keeps when it reads its dependencies later, where that ties it to one scope. */
  pin?: string;
}
