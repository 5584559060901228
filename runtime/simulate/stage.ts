// Builds a plan's beans as stubs in Beanscope's container, and lets them act out their calls.
import { entryOf } from '../../analyzer/model/collections';
import { DEEPEST_BUILD, deepestFirst } from '../../analyzer/model/deepest-first';
import { BUILT_IN_SCOPES, type Action, type Plan, type PlannedBean } from '../../analyzer/model/plan';
import { causeOf } from '../../analyzer/model/words';
import { ApplicationContext, bean, inject, proxyFactory, token } from '../container';
import { openRequest, type OpenRequest } from './open-request';

/** All that a stub offers, so that a proxy of it behaves as one of the real bean would. */
export interface Stub {
  call(method: string): void;
}

/** What each holder has: usually one stub, and several where a list or a condition supplies it. */
type Holders = Map<string, Stub[]>;

export interface StageEvents {
  /** An action is under way for as long as `run` runs. `self` is the bean whose code it is. */
  during: (action: Action, self: PlannedBean | null, run: () => void) => void;
  /** A stub has put what it looked up into a field. */
  stored: (holder: Stub, held: Stub[]) => void;
  failed: (action: Action, cause: string) => void;
}

/** Of builds and calls. Forty prototypes that each hold two of the next would never be done. */
export const MOST_STEPS = 500_000;

export class Stage {
  /** The contexts that lookups opened, which the next pause ends. */
  readonly opened: OpenRequest[] = [];
  context: ApplicationContext | undefined;
  private readonly tokens = new Map<string, ReturnType<typeof token<Stub>>>();
  private readonly planned: Map<string, PlannedBean>;
  private readonly building = new Set<string>();
  private readonly calling = new Set<string>();
  private readonly actions = new Map<string, Action[]>();
  /** Methods that asked the container for nothing. They are not run again, which keeps a large call graph cheap. */
  private readonly idle = new Set<string>();
  private effects = 0;
  private stepsLeft = MOST_STEPS;
  private isBuildingAhead = false;

  constructor(
    plan: Plan,
    private readonly events: StageEvents,
  ) {
    this.planned = new Map(plan.beans.map((each) => [each.id, each]));
  }

  /** The stubs then stand still, so that whatever is under way ends at once. */
  get isExhausted(): boolean {
    return this.stepsLeft <= 0;
  }

  /** Startup and each request have steps of their own. */
  begin(actions: Action[]): void {
    if (!this.isExhausted) this.stepsLeft = MOST_STEPS;
    this.perform(actions);
  }

  private tokenOf(id: string): ReturnType<typeof token<Stub>> {
    return entryOf(this.tokens, id, () => token<Stub>(id, { methods: ['call'] }));
  }

  definitions(): ReturnType<typeof bean<Stub>>[] {
    return [...this.planned.values()].map((planned) => {
      const { id, scope, lazy, proxy } = planned;
      if (typeof proxy === 'object') return proxyFactory(this.tokenOf(id), { prototypeTarget: this.tokenOf(proxy.perCall) });
      return bean(this.tokenOf(id), {
        scope: BUILT_IN_SCOPES.includes(scope) ? scope : 'application',
        lazy,
        proxyMode: proxy === 'scoped' ? 'interfaces' : 'no',
        factory: () => this.build(planned),
      });
    });
  }

  private build(planned: PlannedBean): Stub {
    const fields: Holders = new Map();
    const stub: Stub = {
      call: (method) => {
        this.call(planned, fields, method);
      },
    };
    this.context ??= inject(ApplicationContext);
    if (--this.stepsLeft <= 0) return stub;
    this.building.add(planned.id);
    try {
      if (this.building.size >= DEEPEST_BUILD && !this.isBuildingAhead) this.buildAhead(planned);
      for (const { bean: id, into, lazy } of planned.needs) {
        const target = this.planned.get(id);
        // A cycle that the framework can build has one instance of each bean, and the one that closes it is already under way.
        if (!target || (this.building.has(id) && !lazy && target.proxy === 'none')) continue;
        entryOf(fields, into, () => []).push(inject(this.tokenOf(id), { lazy }));
      }
    } finally {
      this.building.delete(planned.id);
    }
    fields.set('this', [stub]);
    this.perform(planned.setUp, planned, fields);
    return stub;
  }

  /** Builds the shared beans that `holder` is about to need. A prototype has to wait for its holder. */
  private buildAhead(holder: PlannedBean): void {
    const neededBy = ({ needs }: PlannedBean): PlannedBean[] =>
      needs.flatMap(({ bean: id, lazy }) => {
        const target = this.planned.get(id);
        return target?.proxy === 'none' && !lazy && !this.building.has(id) ? target : [];
      });
    const shared = deepestFirst(holder, neededBy).filter(({ scope }) => scope !== 'prototype');
    this.isBuildingAhead = true;
    for (const { id } of shared) this.building.add(id);
    try {
      for (const { id } of shared) {
        this.context?.getBean(this.tokenOf(id));
        this.building.delete(id);
      }
    } finally {
      for (const { id } of shared) this.building.delete(id);
      this.isBuildingAhead = false;
    }
  }

  private call(planned: PlannedBean, fields: Holders, method: string): void {
    const key = `${planned.id}\0${method}`;
    // Whatever is not a plain singleton may have been built for this very call.
    if (planned.scope !== 'singleton' || planned.lazy) this.effects += 1;
    if (this.idle.has(key)) return;
    if (this.calling.has(key)) return;
    const before = this.effects;
    this.calling.add(key);
    try {
      this.perform(
        entryOf(this.actions, key, () => planned.actionsOf(method)),
        planned,
        fields,
      );
    } finally {
      this.calling.delete(key);
    }
    if (this.effects === before) this.idle.add(key);
  }

  /** Runs the actions of one method, or with no `self` those of an entry point. */
  private perform(actions: Action[], self: PlannedBean | null = null, fields: Holders = new Map()): void {
    const locals: Holders = new Map();
    const contexts = new Map<string, OpenRequest>();
    const holders = (name: string): Holders =>
      name.startsWith('this') && !/^this[\w\u00aa-\uffff$]/.test(name) ? fields : locals;
    let previous: Action | undefined;
    for (const action of actions) {
      if (--this.stepsLeft <= 0) return;
      this.events.during(action, self, () => {
        try {
          if (action.kind === 'call') for (const stub of holders(action.on).get(action.on) ?? []) stub.call(action.method);
          else
            this.obtain(
              action,
              previous?.kind === 'obtain' && previous.location === action.location,
              holders(action.into),
              contexts,
            );
        } catch (error) {
          this.effects += 1;
          this.events.failed(action, causeOf(error));
        }
      });
      previous = action;
    }
  }

  /** `continues` is true for the second and later beans that one call gives. */
  private obtain(
    { bean: id, into, context: name, once }: Action & { kind: 'obtain' },
    continues: boolean,
    holders: Holders,
    contexts: Map<string, OpenRequest>,
  ): void {
    const { context } = this;
    this.effects += 1;
    if (!context || !this.planned.has(id) || (once && !continues && holders.has(into))) return;
    const get = (): Stub => context.getBean(this.tokenOf(id));
    const request =
      name === null
        ? null
        : entryOf(contexts, name, () => this.opened[this.opened.push(openRequest(context)) - 1] as OpenRequest);
    const stub = request ? request.within(get) : get();
    holders.set(into, [...(continues ? (holders.get(into) ?? []) : []), stub]);
    for (const holder of holders.get('this') ?? []) this.events.stored(holder, [stub]);
  }
}
