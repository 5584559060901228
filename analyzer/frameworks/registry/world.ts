// The containers of a project, as its program makes and fills them.
import { entryOf } from '../../model/collections';
import { beyond, both, exclusive, negation, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Project } from '../../project/project';
import {
  choiceOf,
  isNullish,
  locate,
  optionsOf,
  Slot,
  unknown,
  type NamespaceValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { Program, type Task } from '../../typescript/run/program';
import type { Dialect, Library } from './dialect';
import { modelOf } from './model';
import { variableAt } from './names';
import { isOneTooMany, type Ask, type Container, type Group, type Provider, type Registration } from './registrations';
import { tokenOf, type Token } from './tokens';
import { asTried } from './tried';

/** Answers the program when it asks a container: the analysis notes the question, and a dry run builds. */
export interface Answers {
  ask(ask: Ask): Value;
  /** `only` where single registrations are taken out, and not the container disposed. */
  release(container: Container, only?: Registration[]): void;
  /** The container drops its cached instances without destroying them. */
  forget?(container: Container): void;
  /** A method is called on something whose code is not seen. */
  calls?(self: Value, method: string): void;
}

export type Draft = Pick<Registration, 'token' | 'provider' | 'scope' | 'role'> & Partial<Registration>;

export class World {
  readonly dialect: Dialect;
  readonly program: Program;
  readonly containers: Container[] = [];
  readonly registrations: Registration[] = [];
  readonly gaps: Gap[] = [];
  /** The module whose registrations are being made. */
  module: Group | null = null;
  /** Why any container may have more registrations than those seen. */
  open: string | null = null;
  /** The handles that can only be read from, each with the gap that it leaves where that is not followed. */
  readonly readOnly = new Map<Value, string>();
  private readonly behind = new Map<Value, Container>();
  private readonly adopted = new Map<Task, Container>();

  constructor(
    project: Project,
    readonly library: Library,
    readonly answers: Answers,
    buildsAll: boolean,
  ) {
    this.program = new Program(project, modelOf(this, buildsAll));
    this.dialect = library.speak(this);
  }

  gap(message: string, site: Site): void {
    this.gaps.push({ message, location: locate(site) });
  }

  /** Notes that something is registered here that the source does not show. */
  leaveOpen(container: Container, what: string, site: Site): void {
    const reason = `${what} in ${site.env.module.file.path} is only known at run time`;
    container.open ??= reason;
    if (container.origin === 'adopted') this.open ??= reason;
    this.gap(
      `${what.charAt(0).toUpperCase()}${what.slice(1)} is only known at run time, so ${container.name} may have more beans than are shown.`,
      site,
    );
  }

  container(site: Site, traits: Partial<Container> = {}): Container {
    const { task, machine } = this.program;
    machine.progress();
    // The container of a subclass is made by its `super(…)`, and named where the subclass is built.
    const isBase = site.expr.kind === 'call' && site.expr.callee.kind === 'super';
    const built = isBase ? machine.calls.findLast((call) => call.site.expr.kind === 'new')?.site : undefined;
    const container: Container = {
      name: traits.name ?? variableAt(built ?? site),
      site,
      origin: 'seen',
      parent: null,
      registrations: new Map(),
      open: null,
      task,
      when: machine.when,
      calls: machine.calls.map((call) => call.site),
      strict: traits.parent?.strict ?? false,
      disposed: false,
      asked: 0,
      served: 0,
      ...traits,
    };
    this.containers.push(container);
    if (!container.parent && container.origin === 'seen' && !container.global) this.program.startsApplication();
    return container;
  }

  /** The container that the running code was handed. */
  adoptedAt(site: Site): Container {
    return entryOf(this.adopted, this.program.task, () =>
      this.container(site, { origin: 'adopted', name: variableAt({ ...site, expr: { ...site.expr, pos: 0 } }), when: [] }),
    );
  }

  /** Marks a value as the program's way to a container. */
  handle<V extends Value>(value: V, container?: Container): V {
    this.program.relevance.handles.add(value);
    if (container) this.behind.set(value, container);
    return value;
  }

  /** A library's object with these members. Any other member is not known. */
  objectFor(
    container: Container,
    member: NamespaceValue['member'],
    set: NamespaceValue['set'] = () => undefined,
  ): NamespaceValue {
    return this.handle({ kind: 'namespace', member, set, names: () => null }, container);
  }

  containerBehind(value: Value): Container | undefined {
    const [handle] = this.program.relevance.handlesIn(value);
    return handle && this.behind.get(handle);
  }

  /** Keeps a function that the library will call from being read as one that nothing calls. */
  claim(slot: Slot | undefined): void {
    for (const { value } of optionsOf(slot?.value ?? unknown())) if (value.kind === 'function') this.program.enters(value);
  }

  private conditionIn(container: Container): Condition {
    const { task, machine } = this.program;
    const when = beyond(machine.when, container.when);
    const isUncalled = task.late && task !== container.task && container.origin === 'seen';
    return isUncalled ? both(when, [{ subject: `something calls into ${task.file}`, holds: true }]) : when;
  }

  /** A registration that is in no container's table. */
  draft(container: Container, site: Site, draft: Draft): Registration {
    const { task } = this.program;
    const made: Registration = {
      container,
      site,
      module: null,
      when: [],
      task,
      removed: false,
      servedBefore: container.served,
      ...draft,
    };
    return asTried(made, this.library.trial);
  }

  /** One registration for each token and class that a conditional may give. */
  register(container: Container, site: Site, draft: Draft): Registration[] {
    if (draft.token.value.kind === 'choice')
      return this.forEachOption(draft.token, site, (token) => this.register(container, site, { ...draft, token })).flat();
    this.program.machine.progress();
    if (draft.token.key === null) this.leaveOpen(container, `the token ${draft.token.name}`, site);
    const { provider } = draft;
    if (provider.kind === 'factory') this.claim(provider.slot);
    const options: { when: Condition; provider: Provider }[] =
      provider.kind === 'class'
        ? optionsOf(provider.slot.value).map(({ when, value }) => ({
            when,
            provider: { ...provider, slot: new Slot(provider.slot.site, value) },
          }))
        : [{ when: [], provider }];
    const possible = options.filter(({ when }) => !exclusive(this.program.machine.when, when));
    return possible.flatMap((option) => {
      const when = both(this.conditionIn(container), option.when);
      const registration = this.draft(container, site, { module: this.module, ...draft, provider: option.provider, when });
      const earlier = entryOf(container.registrations, draft.token.key, () => []);
      if (isOneTooMany(registration, earlier)) return [];
      earlier.push(registration);
      this.registrations.push(registration);
      return registration;
    });
  }

  private forEachOption<T>({ value, name }: Token, site: Site, run: (token: Token) => T): T[] {
    const { machine } = this.program;
    return optionsOf(value)
      .filter((option) => !exclusive(machine.when, option.when) && !isNullish(option.value))
      .map((option) => {
        const token = tokenOf(new Slot(site, option.value));
        return machine.under(option.when, () => run(token.key === null ? { ...token, name } : token));
      });
  }

  /** Whether two pieces of code are seen to run in one process. */
  together(a: Task, b: Task): boolean {
    return a === b || (!a.late && !b.late && this.program.imports.runTogether(a.file, b.file));
  }

  /** Takes registrations out. Under a condition they stay, for when it does not hold. */
  remove(container: Container, registrations: Registration[], replaced: boolean): void {
    const { task } = this.program;
    const when = this.conditionIn(container);
    const present = registrations.filter((old) => !old.removed && !exclusive(when, old.when));
    this.answers.release(container, present);
    for (const old of present) {
      const only = beyond(when, old.when);
      const isUnused = container.served === old.servedBefore;
      if (only.length === 0 && this.together(old.task, task)) old.removed = replaced || isUnused ? 'replaced' : 'used';
      else if (only.length > 0 && (replaced || (isUnused && !task.late))) old.when = both(old.when, negation(only));
    }
  }

  own(container: Container, token?: Token): Registration[] {
    return token ? (container.registrations.get(token.key) ?? []) : [...container.registrations.values()].flat();
  }

  /** Whether a token is registered, where that is certain. */
  has(containers: Container[], token: Token): boolean | undefined {
    const found = containers.flatMap((each) => this.own(each, token)).filter(({ removed }) => !removed);
    if (token.key === null) return undefined;
    if (found.some(({ when }) => beyond(when, this.program.machine.when).length === 0)) return true;
    return found.length > 0 || containers.some(({ open, origin }) => open !== null || origin !== 'seen') ? undefined : false;
  }

  ask(ask: Ask): Value {
    this.program.machine.progress();
    const { request } = ask;
    if (request.token.value.kind !== 'choice') return this.answers.ask(ask);
    const options = this.forEachOption(request.token, request.site, (token) => ({
      when: this.program.machine.when,
      value: this.answers.ask({ ...ask, request: { ...request, token } }),
    }));
    return choiceOf(options);
  }

  dispose(container: Container): void {
    container.disposed = true;
    this.answers.release(container);
  }
}
