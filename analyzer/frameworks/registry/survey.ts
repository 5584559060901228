// Follows the program once, and then each bean's own code, noting what is asked of which container. It builds no bean for another.
import { entryOf } from '../../model/collections';
import { escapeRegExp } from '../../model/words';
import type { Project } from '../../project/project';
import { callValue } from '../../typescript/evaluate/calls';
import { functionOf, knownPropertiesOf } from '../../typescript/evaluate/instances';
import { lineageOf, membersOf } from '../../typescript/evaluate/lineage';
import {
  native,
  optionsOf,
  UNDEFINED,
  unknown,
  type ClassValue,
  type FunctionValue,
  type Value,
} from '../../typescript/evaluate/values';
import type { Task } from '../../typescript/run/program';
import type { Uncalled } from '../../typescript/run/uncalled';
import type { Library } from './dialect';
import { Effort } from './effort';
import { make } from './making';
import { Matcher } from './matching';
import { classOf, lineOf, type Ask, type Registration, type Request } from './registrations';
import { World, type Answers } from './world';

/** A factory may make a container whose factories make more. */
const DEEPEST_FACTORY = 5;
const LOADS = new Set(['load', 'loadSync', 'loadAsync']);

export interface Need extends Ask {
  /** Made while the holder is built, and not by a method or function of it. */
  eager: boolean;
  /** Whether it is made only in some branch. */
  guarded: boolean;
  /** The field that keeps the result of a call. */
  storedIn: string | null;
  /** The factory that is called for it, whose own needs say what it gives. */
  through?: Registration;
  /** The methods that are called on the result. */
  calls: Set<string> | null;
}

export interface Reading {
  needs: Need[];
  product: ClassValue | null;
}

export class Survey implements Answers {
  readonly world: World;
  readonly matcher: Matcher;
  /** What code outside the beans asks for, in its order. */
  readonly entries: Need[] = [];
  /** The methods that are called on objects of which nothing is known. */
  readonly blindCalls = new Set<string>();
  private readonly effort: Effort;
  private readonly readings = new Map<Registration, Reading>();
  private readonly results = new Map<Value, Need>();
  private readonly depths = new Map<Task, number>();
  /** The classes that some container builds, and their bases. */
  readonly beanClasses = new Set<ClassValue>();
  private readonly unread: Registration[] = [];
  private current: { registration: Registration; needs: Need[]; eager: boolean } | null = null;
  private shortScopes: boolean | undefined;
  private read = 0;

  constructor(project: Project, library: Library) {
    this.world = new World(project, library, this, false);
    this.matcher = new Matcher(this.world, false);
    const { program, dialect } = this.world;
    this.effort = new Effort(program);
    program.run();
    // What may start the application comes first, as it may load the modules and call the functions that are left.
    this.callUncalled(
      ({ code, home }) => home !== null || (code.facts.parameters.length > 0 && !program.relevance.hasWords(code, LOADS)),
    );
    dialect.loadLeftovers?.();
    this.readAll();
    this.callUncalled(({ home }) => home !== null && this.beanClasses.has(home));
  }

  private callUncalled(waits: (uncalled: Uncalled) => boolean): void {
    const { program } = this.world;
    for (const { code, self } of program.uncalled.take(waits)) {
      program.during({ file: code.env.module.file.path, late: true }, () =>
        program.guarded(program.siteOf(code), () => this.effort.call(code, self)),
      );
      if (this.read > 0) this.readAll();
    }
  }

  private readAll(): void {
    const { registrations } = this.world;
    // What a factory resolves decides whether its holders have to be followed.
    for (const each of registrations.slice(this.read))
      if (each.givesFunction && each.removed !== 'replaced') this.readingOf(each);
    for (let next; (next = this.unread.pop() ?? registrations[this.read]);) {
      if (next === registrations[this.read]) this.read += 1;
      if (next.removed !== 'replaced') this.readingOf(next);
    }
  }

  private note(ask: Ask, through?: Registration): Value {
    const guarded = this.world.program.machine.when.length > 0;
    const need: Need = { ...ask, eager: this.current?.eager ?? false, guarded, storedIn: null, through, calls: null };
    (this.current?.needs ?? this.entries).push(need);
    const result = unknown(`it is what the container gives for ${ask.request.token.name}`);
    this.results.set(result, need);
    return result;
  }

  ask(ask: Ask): Value {
    const result = this.note(ask);
    for (const container of lineOf(ask.container)) {
      container.served += 1;
      if (!this.current) container.asked += 1;
    }
    const { found } = this.matcher.match(ask.container, ask.request, { chain: [], whole: false });
    const [only] = found.length === 1 && !ask.request.many ? found : [];
    if (only?.implicit && !this.readings.has(only)) this.unread.push(only);
    if (only?.provider.kind === 'value') {
      // A registered container is still that container. Other values may differ by the time that they are asked for.
      const { value } = only.provider.slot;
      if (this.world.program.relevance.holdsHandle(value)) return value;
    }
    const resolvesLater =
      only?.givesFunction && (this.readings.get(only)?.needs.some(({ eager, relative }) => !eager && relative) ?? true);
    if (!resolvesLater || !this.mayStoreFrom(ask.request)) return result;
    return this.world.handle(
      native((_args, _self, site) => this.note({ ...ask, request: { ...ask.request, site, call: true } }, only)),
    );
  }

  /** Whether the class that is being read assigns the result of calling what it is given. Following every call of a factory would be costly. */
  private mayStoreFrom({ member }: Request): boolean {
    const own = this.current && classOf(this.current.registration);
    if (!own || member === undefined) return false;
    const stores = new RegExp(`=\\s*(?:await\\s+)?(?:this\\.)?${escapeRegExp(member)}\\(`);
    return this.hasShortScopes() && lineageOf(own).classes.some(({ env }) => env.module.file.has(stores));
  }

  private hasShortScopes(): boolean {
    return (this.shortScopes ??= this.world.registrations.some(({ scope }) => scope === 'resolution'));
  }

  release(): void {
    // Nothing is built here, so nothing is destroyed.
  }

  calls(self: Value, method: string): void {
    const need = this.results.get(self);
    (need ? (need.calls ??= new Set()) : this.blindCalls).add(method);
  }

  readingOf(registration: Registration): Reading {
    return entryOf(this.readings, registration, () => {
      const { program } = this.world;
      const reading: Reading = { needs: [], product: null };
      const depth = (this.depths.get(registration.task) ?? 0) + 1;
      if (registration.provider.kind === 'alias' || depth > DEEPEST_FACTORY) return reading;
      const task = { file: registration.site.env.module.file.path, late: true };
      this.depths.set(task, depth);
      this.current = { registration, needs: reading.needs, eager: true };
      program.during(task, () => program.guarded(registration.site, () => this.build(registration, reading)));
      this.current = null;
      return reading;
    });
  }

  private build(registration: Registration, reading: Reading): Value {
    const { program, dialect } = this.world;
    const { relevance, machine } = program;
    const { container, site, givesFunction } = registration;
    const functions: FunctionValue[] = (machine.made = []);
    const own = classOf(registration);
    const classes = own ? lineageOf(own).classes : [];
    for (const each of classes) this.beanClasses.add(each);
    const inputs = dialect.inputsOf(registration, container);
    const given = [...inputs.args, ...(inputs.fields ?? []).map(([, slot]) => slot)];
    const matters = given.some(({ value }) => relevance.holdsHandle(value)) || classes.some((each) => relevance.touches(each));
    const made = make(this.world, registration, container, inputs, !matters);
    if (made.kind === 'instance') reading.product = made.of;
    if (this.current) this.current.eager = false;
    if (givesFunction && made.kind === 'native') callValue(made, [], UNDEFINED, site);
    const holdsHandle = made.kind === 'instance' && relevance.holdsHandle(made);
    if (made.kind === 'instance' && (own || (holdsHandle && dialect.pin !== undefined)))
      for (const { member, owner } of membersOf(made.of)) {
        const method = member.kind === 'constructor' ? null : functionOf(member, owner);
        if (method && (relevance.readsHandle(method, made) || relevance.touches(method))) this.effort.call(method, () => made);
      }
    const seen = new Set<FunctionValue['facts']>();
    for (const code of functions) {
      if (seen.has(code.facts) || program.hasRun(code) || !relevance.touches(code)) continue;
      seen.add(code.facts);
      this.effort.call(code, () => made);
    }
    if (own) this.noteStored(made);
    return UNDEFINED;
  }

  private noteStored(instance: Value): void {
    for (const [field, slot] of knownPropertiesOf(instance) ?? [])
      for (const { value } of optionsOf(slot.value)) {
        const need = this.results.get(value);
        if (need && (need.request.call || !need.eager)) need.storedIn = field;
      }
  }
}
