// Which code can reach a library's objects, so that the rest need not be run.
import { entryOf, memoized } from '../../model/collections';
import type { Environment } from '../evaluate/environment';
import { knownPropertiesOf, libraryPartOf } from '../evaluate/instances';
import type { ClassValue, FunctionValue, Value } from '../evaluate/values';
import type { ClassFacts, Expr, FunctionFacts } from '../facts';
import { walkExpression, walkStatements } from '../walk';

const DEEPEST = 3;

interface Mentions {
  names: Set<string>;
  /** The names of the functions and methods that are called. */
  calls: Set<string>;
  /** The members of `this`. */
  fields: Set<string>;
}

export function calledName(expr: Expr): string | null {
  const callee = expr.kind === 'call' ? expr.callee : null;
  return callee?.kind === 'name' || callee?.kind === 'member' ? callee.name : null;
}

const mentionsIn = memoized((facts: FunctionFacts | ClassFacts): Mentions => {
  const mentions: Mentions = { names: new Set(), calls: new Set(), fields: new Set() };
  const visit = (expr: Expr): void => {
    if (expr.kind === 'name') mentions.names.add(expr.name);
    else if (expr.kind === 'member' && expr.of.kind === 'this') mentions.fields.add(expr.name);
    else if (expr.kind === 'this') mentions.names.add('this');
    else if (expr.kind === 'call') mentions.calls.add(calledName(expr) ?? '');
  };
  if ('body' in facts) walkStatements(facts.body, visit);
  const parts =
    'body' in facts ? facts.parameters.map(({ fallback }) => fallback) : [facts.base, ...facts.members.map(({ value }) => value)];
  for (const part of parts) if (part) walkExpression(part, visit);
  return mentions;
});

export class Relevance {
  /** The library's objects and functions that lead to a container. */
  readonly handles = new Set<Value>();
  private readonly known = new Map<Value, boolean>();

  /** `words` are the names of calls that matter whatever they are made on. */
  constructor(
    private readonly words: ReadonlySet<string>,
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

  /** Whether a method reads a field in which an instance has a handle. */
  readsHandle({ facts }: FunctionValue, instance: Value | undefined): boolean {
    const fields = instance && knownPropertiesOf(instance);
    if (!fields) return false;
    return (
      libraryPartOf(instance)?.kind === 'namespace' ||
      [...mentionsIn(facts).fields].some((name) => this.handlesIn(fields.get(name)?.ready).length > 0)
    );
  }

  hasWords({ facts }: FunctionValue | ClassValue, words = this.words): boolean {
    const { calls } = mentionsIn(facts);
    for (const word of words) if (calls.has(word)) return true;
    return false;
  }

  /** Whether running a function, or the code of a class, may use a container. */
  touches(code: FunctionValue | ClassValue): boolean {
    const isTopLevel = code.env === code.env.module.env;
    if (isTopLevel && !this.isActive(code.env.module.file.path)) return false;
    return entryOf(this.known, code, () => {
      this.known.set(code, false);
      if (this.hasWords(code) || (code.kind === 'function' && this.readsHandle(code, code.env.receiver?.self))) return true;
      for (const name of mentionsIn(code.facts).names) if (this.leadsOn(this.valueNamed(name, code.env), DEEPEST)) return true;
      return false;
    });
  }

  private leadsOn(value: Value | undefined, depth: number): boolean {
    if (!value || depth === 0) return false;
    if (this.handlesIn(value).length > 0) return true;
    if (value.kind === 'function' || value.kind === 'class') return this.touches(value);
    if (value.kind === 'instance') return this.touches(value.of);
    if (value.kind === 'namespace') return value.names()?.some((name) => this.leadsOn(value.member(name), depth - 1)) ?? false;
    return value.kind === 'object' && [...value.properties.values()].some((slot) => this.leadsOn(slot.value, depth - 1));
  }

  /** What a name stands for, if that may lead to a container. */
  valueNamed(name: string, env: Environment): Value | undefined {
    if (name === 'this') return env.receiver?.self.kind === 'class' ? env.receiver.self : undefined;
    const { module } = env;
    const variable = env.local(name);
    if (variable) return variable === module.env.local(name) ? variable.slot.ready : variable.slot.value;
    const imported = module.imports.get(name);
    const target = imported && module.linker.resolver.resolve(imported.specifier, module.file.path);
    const mayLead = target?.kind === 'library' || (target?.kind === 'file' && this.isActive(target.path));
    return mayLead ? module.binding(name) : undefined;
  }
}
