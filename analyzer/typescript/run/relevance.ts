// Which code can reach a library's objects, so that the rest need not be run.
import { entryOf } from '../../model/collections';
import type { Environment } from '../evaluate/environment';
import { knownPropertiesOf, libraryPartOf } from '../evaluate/instances';
import type { ClassValue, FunctionValue, Slot, Value } from '../evaluate/values';
import { namesIn } from '../facts';
import { mentionsIn } from './mentions';

const DEEPEST = 3;
/** Code that leads on through more is taken to matter. */
const LONGEST_CHAIN = 200;

export class Relevance {
  /** The library's objects and functions that lead to a container. */
  readonly handles = new Set<Value>();
  private readonly known = new Map<Value, boolean>();
  private chain = 0;
  private holding: { fields: Map<string, Slot>; clock: number; names: string[] } | undefined;

  /** `words` are the names of calls that matter whatever they are made on. */
  constructor(
    readonly words: ReadonlySet<string>,
    private readonly isActive: (path: string) => boolean,
  ) {}

  /** The handles in a value, as far as it has been worked out. */
  handlesIn(value: Value | undefined, depth = DEEPEST, found: Value[] = []): Value[] {
    if (!value || depth === 0 || value.kind === 'literal' || value.kind === 'unknown') return found;
    if (this.handles.has(value)) found.push(value);
    else if (value.kind === 'choice') for (const option of value.options) this.handlesIn(option.value, depth, found);
    else if (value.kind === 'array') for (const { slot } of value.items) this.handlesIn(slot.ready, depth - 1, found);
    else {
      this.handlesIn(libraryPartOf(value), depth, found);
      for (const slot of knownPropertiesOf(value)?.values() ?? []) this.handlesIn(slot.ready, depth - 1, found);
    }
    return found;
  }

  /** As `handlesIn`, but it stops at the first. */
  holdsHandle(value: Value | undefined, depth = DEEPEST): boolean {
    if (!value || depth === 0 || value.kind === 'literal' || value.kind === 'unknown') return false;
    if (this.handles.has(value)) return true;
    if (value.kind === 'choice') return value.options.some((option) => this.holdsHandle(option.value, depth));
    if (value.kind === 'instance' && this.holdsHandle(libraryPartOf(value), depth)) return true;
    if (depth === 1) return false;
    if (value.kind === 'array') return value.items.some(({ slot }) => this.holdsHandle(slot.ready, depth - 1));
    for (const slot of knownPropertiesOf(value)?.values() ?? []) if (this.holdsHandle(slot.ready, depth - 1)) return true;
    return false;
  }

  /** The methods of an instance are asked about in a row, and its fields change only when some code runs. */
  private holdingOf(fields: Map<string, Slot>, clock: number): string[] {
    if (this.holding?.fields !== fields || this.holding.clock !== clock) {
      const names: string[] = [];
      for (const [name, slot] of fields) if (this.holdsHandle(slot.ready)) names.push(name);
      this.holding = { fields, clock, names };
    }
    return this.holding.names;
  }

  /** Whether a method reads a field in which an instance has a handle. */
  readsHandle({ facts, env }: FunctionValue, instance: Value | undefined): boolean {
    const fields = instance && knownPropertiesOf(instance);
    if (!fields) return false;
    if (libraryPartOf(instance)?.kind === 'namespace') return true;
    const holding = this.holdingOf(fields, env.module.machine.clock);
    return holding.length > 0 && env.module.file.skim(facts, (code) => holding.some((name) => mentionsIn(code).fields.has(name)));
  }

  hasWords({ facts, env }: FunctionValue | ClassValue, words = this.words): boolean {
    return env.module.file.skim(facts, (code) => {
      const { calls } = mentionsIn(code);
      for (const word of words) if (calls.has(word)) return true;
      return false;
    });
  }

  assignsToParameter({ facts, env }: FunctionValue): boolean {
    const names = facts.parameters.flatMap(({ target }) => namesIn(target));
    return names.length > 0 && env.module.file.skim(facts, (code) => names.some((name) => mentionsIn(code).changed?.has(name)));
  }

  /** Whether running a function, or the code of a class, may use a container. */
  touches(code: FunctionValue | ClassValue): boolean {
    const isTopLevel = code.env === code.env.module.env;
    if (isTopLevel && !this.isActive(code.env.module.file.path)) return false;
    return entryOf(this.known, code, () => {
      this.known.set(code, false);
      if (this.hasWords(code) || (code.kind === 'function' && this.readsHandle(code, code.env.receiver?.self))) return true;
      const { facts, env } = code;
      const names = env.module.file.skim(facts, (each) => [...mentionsIn(each).names].filter((name) => this.mayLead(name, env)));
      return names.some((name) => this.leadsOn(this.valueNamed(name, env), DEEPEST));
    });
  }

  private follows(code: FunctionValue | ClassValue): boolean {
    try {
      return ++this.chain > LONGEST_CHAIN || this.touches(code);
    } finally {
      this.chain -= 1;
    }
  }

  private leadsOn(value: Value | undefined, depth: number): boolean {
    if (!value || depth === 0) return false;
    if (this.holdsHandle(value)) return true;
    if (value.kind === 'function' || value.kind === 'class') return this.follows(value);
    if (value.kind === 'instance') return this.follows(value.of);
    if (value.kind === 'namespace') return value.names()?.some((name) => this.leadsOn(value.member(name), depth - 1)) ?? false;
    return value.kind === 'object' && [...value.properties.values()].some((slot) => this.leadsOn(slot.value, depth - 1));
  }

  /** It evaluates nothing, and once true stays true. */
  private mayLead(name: string, env: Environment): boolean {
    if (name === 'this') return env.receiver?.self.kind === 'class';
    if (env.local(name)) return true;
    const { imports, linker, file } = env.module;
    const imported = imports.get(name);
    const target = imported && linker.resolver.resolve(imported.specifier, file.path);
    return target?.kind === 'library' || (target?.kind === 'file' && this.isActive(target.path));
  }

  /** What a name stands for, if that may lead to a container. */
  valueNamed(name: string, env: Environment): Value | undefined {
    if (!this.mayLead(name, env)) return undefined;
    if (name === 'this') return env.receiver?.self;
    const { module } = env;
    const variable = env.local(name);
    if (!variable) return module.binding(name);
    return variable === module.env.local(name) ? variable.slot.ready : variable.slot.value;
  }
}
