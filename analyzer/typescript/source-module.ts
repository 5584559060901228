import { entryOf, groupBy } from '../model/collections';
import { ALWAYS } from '../model/condition';
import { bind } from './evaluate/assignment';
import { Environment } from './evaluate/environment';
import { evaluate, valueOf } from './evaluate/expressions';
import type { Machine } from './evaluate/machine';
import { memberOf } from './evaluate/members';
import { execute } from './evaluate/statements';
import { isNullish, Slot, unknown, type NamespaceValue, type Value } from './evaluate/values';
import {
  namesIn,
  WHOLE_EXPORT,
  type ClassFacts,
  type ExportFacts,
  type Expr,
  type FileFacts,
  type ImportFacts,
  type Statement,
} from './facts';
import type { Linker } from './linker';
import type { Script } from './script';

type Declaration = Statement & { kind: 'declare' };

const UNDEFINED_NAME: Expr = { kind: 'name', name: 'undefined', pos: 0, end: 0 };

/** One file, linked: its top-level names and its exports as values. */
export class SourceModule {
  readonly env: Environment = new Environment(this);
  readonly machine: Machine;
  readonly imports: Map<string, ImportFacts>;
  private readonly exports: Map<string, ExportFacts>;
  private readonly declarations = new Map<string, Declaration>();
  private readonly changes: Map<string, [string, number][]>;
  private readonly bindings = new Map<string, Value | undefined>();
  private readonly patterns = new Map<Declaration, Environment>();
  private readonly exported = new Map<string, Value | undefined>();
  private readonly merged = new Map<string | null, Slot[]>();
  private replayed: Environment | undefined;

  readonly namespace: NamespaceValue = {
    kind: 'namespace',
    member: (name) => this.exportOf(name) ?? unknown(`${this.file.path} does not export ${name}`),
    names: () => this.linker.stars.namesOf(this),
  };

  constructor(
    readonly linker: Linker,
    readonly file: Script,
    readonly facts: FileFacts,
  ) {
    this.machine = linker.machine;
    this.imports = new Map(facts.imports.map((each) => [each.local, each]));
    this.exports = new Map(facts.exports.map((each) => [each.as, each]));
    this.changes = groupBy(facts.changes, ([name]) => name);
    for (const statement of facts.statements) {
      if (statement.kind !== 'declare') continue;
      const { target, value } = statement;
      // A namespace of the same name only adds to a class or function.
      if (typeof target === 'string' && value?.kind === 'namespace')
        entryOf(this.merged, target, () => []).push(new Slot({ env: this.env, expr: value }, () => valueOf(value, this.env)));
      for (const name of namesIn(target))
        if (!this.declarations.has(name) || this.declarations.get(name)?.value?.kind === 'namespace')
          this.declarations.set(name, statement);
    }
    if (this.machine.host) this.declareVariables();
  }

  /** For a host, top-level names are variables that the running code can assign to. Each gets its first value when it is needed. */
  private declareVariables(): void {
    for (const [name, declaration] of this.declarations) {
      const site = { env: this.env, expr: declaration.value ?? UNDEFINED_NAME };
      const [only, second] = declaration.value?.kind === 'namespace' ? (this.merged.get(name) ?? []) : [];
      const first = (): Value =>
        only && second
          ? { kind: 'namespace', member: (member) => this.mergedMember(name, member) ?? unknown(), names: () => null }
          : this.machine.apart(() => this.initial(name, declaration).value);
      this.env.declare(name, new Slot(site, first), ALWAYS);
    }
  }

  /** A member of the namespaces that share their name with a class. */
  mergedMember(owner: string | null, name: string): Value | undefined {
    for (const { value } of this.merged.get(owner) ?? [])
      if (value.kind === 'object' && value.properties.has(name)) return memberOf(value, name);
    return undefined;
  }

  /** What `require` gives for this file. */
  required(): Value {
    return this.binding(WHOLE_EXPORT) ?? this.namespace;
  }

  /** A variable that is still empty may be filled later, so that is not remembered. */
  private remembered(table: Map<string, Value | undefined>, name: string, find: () => Value | undefined): Value | undefined {
    const value = entryOf(table, name, find);
    if (this.machine.host && value && isNullish(value)) table.delete(name);
    return value;
  }

  /** The classes that the file declares at its top, by the names that they have there. */
  classes(): [name: string, facts: ClassFacts][] {
    return this.facts.statements.flatMap((statement): [string, ClassFacts][] =>
      statement.kind === 'declare' && typeof statement.target === 'string' && statement.value?.kind === 'class'
        ? [[statement.target, statement.value.facts]]
        : [],
    );
  }

  changesMember(name: string): boolean {
    return this.file.skim(this.facts, ({ changedMembers }) => changedMembers.includes(name));
  }

  exportsItself(name: string): boolean {
    return this.exports.has(name);
  }

  /** The value of a top-level name once the file has run, or undefined if the file has no such name. */
  binding(name: string): Value | undefined {
    this.machine.host?.starts(this);
    const variable = this.env.local(name);
    if (variable) return variable.slot.value;
    return this.remembered(this.bindings, name, () => {
      this.bindings.set(name, unknown('it is defined in terms of itself'));
      const declaration = this.declarations.get(name);
      if (declaration) return this.machine.apart(() => this.declared(name, declaration));
      const imported = this.imports.get(name);
      if (imported) return this.imported(imported.specifier, imported.name);
      return this.facts.types.includes(name) ? { kind: 'type', name } : undefined;
    });
  }

  private initial(name: string, declaration: Declaration): Slot {
    const site = { env: this.env, expr: declaration.value ?? UNDEFINED_NAME };
    const scope = entryOf(this.patterns, declaration, () => {
      const names = this.env.child();
      bind(declaration.target, new Slot(site, evaluate(site.expr, this.env)), names);
      return names;
    });
    return scope.local(name)?.slot ?? new Slot(site, unknown());
  }

  private changesOf(name: string): Statement[] {
    const kind = this.declarations.get(name)?.value?.kind;
    return kind === 'class' || kind === 'function'
      ? []
      : (this.changes.get(name)?.flatMap(([, index]) => this.facts.statements[index] ?? []) ?? []);
  }

  private declared(name: string, declaration: Declaration): Value {
    const changes = this.changesOf(name);
    if (changes.length === 0) return this.initial(name, declaration).value;
    // A declaration that changes it is a function or class, and nothing shows when or how often that is called.
    if (changes.some(({ kind }) => kind === 'declare')) return unknown(`a function changes ${name} at run time`);
    if (!this.replayed) this.replay();
    return this.replayed?.local(name)?.slot.value ?? unknown('it takes too long to work out');
  }

  /** Runs, once and in order, the top-level statements that change top-level names. */
  private replay(): void {
    const working = this.env.child();
    const changed = [...this.declarations].filter(
      ([name]) => this.changesOf(name).length > 0 && this.changesOf(name).every(({ kind }) => kind !== 'declare'),
    );
    for (const [name, declaration] of changed) {
      const site = { env: this.env, expr: declaration.value ?? UNDEFINED_NAME };
      working.declare(name, new Slot(site, () => this.machine.apart(() => this.initial(name, declaration).value)), ALWAYS);
    }
    const statements = new Set(changed.flatMap(([name]) => this.changesOf(name)));
    this.replayed = working;
    try {
      execute(
        this.facts.statements.filter((each) => statements.has(each)),
        working,
      );
    } catch (error) {
      this.replayed = this.env.child();
      throw error;
    }
  }

  imported(specifier: string, name: string): Value {
    return this.linker.importOf(specifier, name, this.file.path);
  }

  exportOf(name: string): Value | undefined {
    return this.remembered(this.exported, name, () => {
      this.exported.set(name, undefined);
      const own = this.exports.get(name);
      if (!own && this.exports.has(WHOLE_EXPORT)) return name === 'default' ? this.required() : memberOf(this.required(), name);
      // An ES module's default import of a CommonJS file is all its exports.
      if (!own && name === 'default' && this.facts.exports.some((each) => each.name.startsWith(WHOLE_EXPORT)))
        return this.namespace;
      if (!own) return this.linker.stars.exportOf(this, name);
      return own.specifier === undefined ? this.binding(own.name) : this.imported(own.specifier, own.name);
    });
  }
}
