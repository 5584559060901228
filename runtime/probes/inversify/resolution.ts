import { types } from 'node:util';
import { entryOf } from '../../../analyzer/model/collections';
import { elapsed } from '../../trace/writer';
import type { Recorder } from '../recorder';
import { cacheOf, type Planned } from './internals';
import { beanOf, lifetimeOf, placeOfOwner, singletonOf, watchedOf, type Watched } from './watched-bindings';

interface Step {
  planned: Planned;
  asker: Watched | undefined;
}

/** One `get`. An activation handler is told neither who asked nor what was injected, so both are read from the plan. */
export class Resolution {
  /** The instances that the plan has yet to build. */
  private steps = new Map<Watched, Step[]>();
  private rootsLeft = 0;
  /** The ids of what it has built. A transient is taken off by its holder. */
  private readonly built = new Map<Watched, number[]>();
  private since = elapsed();

  constructor(private readonly roots: () => Planned[]) {}

  record(binding: Watched, instance: unknown, recorder: Recorder, realm: object): void {
    const ms = elapsed(this.since);
    // 7 and 8 plan some nodes only when they reach them.
    if (!this.steps.get(binding)?.length) this.readPlan();
    const step = this.steps.get(binding)?.shift();
    const id = binding.isAlias ? recorder.instanceId(instance) : this.create(binding, step, { instance, ms, realm }, recorder);
    if (id !== undefined) entryOf(this.built, binding, () => []).push(id);
    const scope = step && !step.asker && --this.rootsLeft === 0 ? recorder.known(this) : undefined;
    if (scope !== undefined) recorder.writer.write({ type: 'scope-end', id: scope });
    this.since = elapsed();
  }

  private create(
    binding: Watched,
    step: Step | undefined,
    { instance, ms, realm }: { instance: unknown; ms: number; realm: object },
    recorder: Recorder,
  ): number {
    const bean = beanOf(binding, recorder);
    const { context, scope: child } = placeOfOwner(binding.owner, recorder);
    const scope = lifetimeOf(binding) === 'resolution' ? recorder.scope(this, context, 'resolution', child) : child;
    const holds = step?.planned.needs().flatMap((need) => this.take(need, recorder) ?? []);
    const cause = step?.asker && beanOf(step.asker, recorder);
    const id = recorder.create({ instance, ms, realm, bean, context, scope, cause, given: [], holds });
    binding.latest = { id, bean };
    return id;
  }

  private take({ binding }: Planned, recorder: Recorder): number | undefined {
    const need = watchedOf(binding);
    if (!need) return undefined;
    const ids = this.built.get(need);
    if (need.isAlias || lifetimeOf(need) === 'prototype') return ids?.pop();
    return ids?.at(-1) ?? singletonOf(binding, recorder)?.id;
  }

  private readPlan(): void {
    this.steps = new Map();
    this.rootsLeft = 0;
    const path = new Set<object>();
    const visit = (planned: Planned, asker: Watched | undefined): void => {
      const binding = watchedOf(planned.binding);
      const cache = cacheOf(planned.binding);
      if (!binding || path.has(binding) || (cache && !binding.isAlias && !types.isPromise(cache.value))) return;
      if (lifetimeOf(binding) !== 'prototype' && (this.steps.has(binding) || this.built.has(binding))) return;
      entryOf(this.steps, binding, () => []).push({ planned, asker });
      if (!asker) this.rootsLeft += 1;
      path.add(binding);
      for (const need of planned.needs()) visit(need, binding);
      path.delete(binding);
    };
    for (const root of this.roots()) visit(root, undefined);
  }
}
