// Follows a project's files in the order in which they run, with a model in the place of one library. No code of the user's is executed.
import { memoized } from '../../model/collections';
import type { Project } from '../../project/project';
import { callValue } from '../evaluate/calls';
import type { Host } from '../evaluate/host';
import { construct } from '../evaluate/instances';
import { TOO_LONG, type Machine } from '../evaluate/machine';
import { execute } from '../evaluate/statements';
import { Slot, UNDEFINED, unknown, type ClassValue, type FunctionValue, type Site, type Value } from '../evaluate/values';
import { namesIn, NOWHERE, type Expr, type FileFacts, type FunctionFacts, type Statement } from '../facts';
import { Linker, ownScripts, type LibraryModel } from '../linker';
import type { SourceModule } from '../source-module';
import { ImportGraph } from './import-graph';
import { Middleware } from './middleware';
import { Relevance } from './relevance';
import { UncalledCode } from './uncalled';

/** What a model of a library is told, and asked. */
export interface Model {
  exports: LibraryModel;
  /** Whether a file's text may set a container up. It is run, and so is every file that imports it. */
  isSeed: (text: string) => boolean;
  words: ReadonlySet<string>;
  /** Whether an expression makes a container below another. */
  opensScope: (expr: Expr) => boolean;
  /** Whether a constructor runs even if nothing is asked of its instance. */
  buildsAll: boolean;
  defines(value: ClassValue): void;
  /** The arguments that a constructor gets, given those of a `new`. */
  argumentsFor(of: ClassValue, args: Slot[], site: Site): Slot[];
  adopts(self: Value, args: Slot[], site: Site): Value | null;
  loses(handles: Value[], site: Site): void;
  givesUp(site: Site): void;
}

/** Code that runs in one go: the top of a file, or a function that nothing is seen to call. */
export interface Task {
  file: string;
  late: boolean;
}

const changingStatements = memoized(({ changes }: FileFacts) => new Set(changes.map(([, index]) => index)));

export class Program implements Host {
  readonly linker: Linker;
  readonly machine: Machine;
  readonly imports: ImportGraph;
  readonly relevance: Relevance;
  readonly middleware: Middleware;
  readonly uncalled: UncalledCode;
  /** The files that are run, each after those that it imports. */
  readonly modules: SourceModule[] = [];
  readonly classes: ClassValue[] = [];
  readonly reached = new Set<Expr>();
  task: Task = { file: '', late: false };
  private readonly active: Set<string>;
  private readonly entered = new Set<Value>();
  private readonly started = new Set<SourceModule>();
  private readonly starters = new Set<object>();
  private readonly undecorated: ClassValue[] = [];
  private readonly spans = new Map<FunctionFacts, Expr>();

  constructor(
    project: Project,
    private readonly model: Model,
  ) {
    this.linker = new Linker(project, model.exports, this);
    this.machine = this.linker.machine;
    const files = ownScripts(project);
    this.imports = new ImportGraph(files, this.linker.resolver);
    this.active = this.imports.withImporters(files.filter((file) => file.ask(model.isSeed)).map(({ path }) => path));
    this.relevance = new Relevance(model.words, (path) => this.active.has(path));
    this.middleware = new Middleware(this.relevance, this.imports, model.opensScope);
    this.uncalled = new UncalledCode(this.relevance, this.middleware, this.entered);
  }

  run(): void {
    const paths = [...this.active].sort();
    for (const path of [...paths.filter((each) => !this.imports.isImported(each)), ...paths]) this.start(path);
  }

  private start(path: string): void {
    const module = this.linker.module(path);
    if (module) this.starts(module);
  }

  /** Without recursion, so that a long chain of imports cannot overflow the stack. */
  starts(first: SourceModule): void {
    if (this.started.has(first)) return;
    const open = (module: SourceModule): { module: SourceModule; imports: string[] } => {
      this.started.add(module);
      const imports = this.active.has(module.file.path) ? this.imports.importsOf(module.file) : [];
      return { module, imports: imports.flatMap(({ path, first }) => (first && this.active.has(path) ? path : [])).reverse() };
    };
    const pending = [open(first)];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      const path = top.imports.pop();
      const next = path === undefined ? null : this.linker.module(path);
      if (next && !this.started.has(next)) pending.push(open(next));
      if (path !== undefined) continue;
      pending.pop();
      this.runTop(top.module);
    }
  }

  private runTop(module: SourceModule): void {
    const { file, facts, env } = module;
    const isActive = this.active.has(file.path);
    this.during({ file: file.path, late: this.task.late }, () => {
      facts.statements.forEach((statement, index) => {
        // Of any other file, only what completes its values matters.
        if (!isActive && (statement.kind === 'declare' || !changingStatements(facts).has(index))) return;
        this.guarded({ env, expr: ('value' in statement ? statement.value : null) ?? NOWHERE }, () =>
          this.perform(statement, module),
        );
        for (const value of this.undecorated.splice(0)) this.model.defines(value);
      });
    });
    if (isActive) this.modules.push(module);
  }

  private perform(statement: Statement, { env }: SourceModule): Value {
    if (statement.kind !== 'declare') return execute([statement], env);
    const values = namesIn(statement.target).map((name) => env.local(name)?.slot.value);
    return values.includes(TOO_LONG) ? TOO_LONG : UNDEFINED;
  }

  during<T>(task: Task, run: () => T): T {
    const outer = this.task;
    this.task = task;
    try {
      return run();
    } finally {
      this.task = outer;
    }
  }

  /** Runs with a budget of its own, and tells the model if that was not enough. */
  guarded(site: Site, run: () => Value): Value {
    const result = this.machine.apart(run);
    if (result === TOO_LONG) this.model.givesUp(site);
    return result;
  }

  siteOf({ facts, env }: FunctionValue): Site {
    return {
      env,
      expr:
        this.spans.get(facts) ??
        env.receiver?.home?.facts.members.find(({ value }) => value?.kind === 'function' && value.facts === facts)?.value ??
        NOWHERE,
    };
  }

  /** Calls a function with arguments that are not known. */
  callBlindly(code: FunctionValue, self: Value): Value {
    const site = this.siteOf(code);
    const args = code.facts.parameters.map(
      ({ fallback }) => new Slot(site, fallback ? UNDEFINED : { ...unknown('its caller is not seen'), path: '' }),
    );
    // A callback that starts the application again, as after a change of settings, would only repeat what has been seen.
    const restarts = code.env.enclosing().filter((each) => this.starters.has(each));
    return this.machine.without(restarts, () => callValue(code, args, self, site));
  }

  /** The calls under way make a root container. */
  startsApplication(): void {
    for (const { code } of this.machine.calls) this.starters.add(code);
  }

  givesUp(site: Site): void {
    this.model.givesUp(site);
  }

  defines(value: ClassValue | FunctionValue, expr: Expr): void {
    const isActive = this.active.has(value.env.module.file.path);
    if (value.kind === 'function') {
      this.spans.set(value.facts, expr);
      if (this.machine.made) this.machine.made.push(value);
      else if (isActive || value.env !== value.env.module.env) this.uncalled.addFunction(value);
      return;
    }
    if (!isActive) return;
    this.classes.push(value);
    // A decorator may name its own class, whose variable is set only when the declaration has ended.
    if (value.env === value.env.module.env) this.undecorated.push(value);
    else this.model.defines(value);
    if (!this.machine.made) this.uncalled.addClass(value);
  }

  enters(code: FunctionValue | ClassValue): void {
    this.entered.add(code);
  }

  /** Whether a function has been called, or left to the library to call. */
  hasRun(code: FunctionValue): boolean {
    return this.entered.has(code);
  }

  constructs(of: ClassValue, written: Slot[], site: Site): Value {
    const args = this.model.argumentsFor(of, written, site);
    const isHanded = args.some((slot) => this.relevance.holdsHandle(slot.value));
    const matters = this.model.buildsAll || isHanded || this.relevance.touches(of);
    const instance = construct(of, args, site, !matters);
    // A class that is handed a container may be in any file.
    if (isHanded && !this.machine.made) this.uncalled.addClass(of);
    if (matters) this.uncalled.instances.set(of, instance);
    return instance;
  }

  callsUnknown(self: Value, args: Slot[], site: Site): Value | null {
    const adopted = this.model.adopts(self, args, site);
    if (adopted) return adopted;
    const given = args.map(
      ({ ready, site: { env, expr } }) => ready ?? (expr.kind === 'name' ? this.relevance.valueNamed(expr.name, env) : undefined),
    );
    this.loses(
      given.filter((value) => value !== undefined),
      site,
    );
    return null;
  }

  abandons(code: FunctionValue | ClassValue, args: Slot[], site: Site): void {
    if (!this.machine.isUnderWay(code.facts) && this.relevance.hasWords(code)) this.model.givesUp(site);
    this.loses(
      args.flatMap(({ ready }) => ready ?? []),
      site,
    );
  }

  loses(values: Value[], site: Site): void {
    const handles = values.flatMap((value) => this.relevance.handlesIn(value));
    if (handles.length > 0) this.model.loses(handles, site);
  }
}
