// Works out how long each instance stayed in use, which a trace tells only for those that were destroyed.
import { entryOf } from '../../analyzer/model/collections';
import type { Instance, Period, Timeline } from '../../analyzer/model/timeline';

export interface Life {
  instance: Instance;
  /** Its place among the instances of its bean, from 1. */
  number: number;
  end: number;
  /** The period whose end bounds it: its own scope or context, or else that of its longest-lived holder. */
  bound: Period | null;
  holders: Life[];
  /** The holder that it ends with, if one keeps it longer than it would last by itself. */
  keeper: Life | null;
  /** From when, and by whom, it is kept although it should be gone. */
  captive: { from: number; holder: Life } | null;
}

export interface BeanTraits {
  /** Whether it lives as long as whatever holds it. */
  isPrototype: (bean: string) => boolean;
  /** Whether the report warns that `holder` keeps `bean`. */
  isWarned: (holder: string, bean: string) => boolean;
}

export function periodAt({ periods }: Timeline, index: number | null): Period | null {
  return index === null ? null : (periods[index] ?? null);
}

/** How long it would last if nothing held it. */
function ownLife(instance: Instance, number: number, timeline: Timeline, { isPrototype }: BeanTraits): Life {
  const [scope, context] = [periodAt(timeline, instance.scope), periodAt(timeline, instance.context)];
  const bound = isPrototype(instance.bean) ? (instance.holders.length > 0 ? null : scope) : (scope ?? context);
  const end = instance.destroyed ?? Math.max(bound?.end ?? 0, instance.hooks.at(-1)?.at ?? instance.created);
  return { instance, number, end, bound, holders: [], keeper: null, captive: null };
}

/** Passes each end down to what is held. Going from the latest end, an instance is first reached from its longest-lived holder. */
function extendToHolders(lives: Life[], { isPrototype }: BeanTraits): void {
  const held = new Map<Life, Life[]>();
  for (const life of lives) for (const holder of life.holders) entryOf(held, holder, () => []).push(life);
  for (const root of lives.filter((life) => held.has(life)).sort((a, b) => b.end - a.end)) {
    const pending = root.keeper ? [] : [root];
    for (const holder of pending) {
      for (const life of held.get(holder) ?? []) {
        // Within one scope or context the order of destruction is no news.
        const { bean, scope, destroyed } = life.instance;
        const isOwnAffair = isPrototype(bean) ? destroyed !== null : scope === null || life.bound === holder.bound;
        if (isOwnAffair || holder.end <= life.end) continue;
        Object.assign(life, { end: holder.end, bound: holder.bound, keeper: holder });
        pending.push(life);
      }
    }
  }
}

function captivityOf(life: Life, timeline: Timeline, startups: Period[], traits: BeanTraits): Life['captive'] {
  const { instance, keeper, end, bound } = life;
  const scope = periodAt(timeline, instance.scope);
  if (traits.isPrototype(instance.bean)) {
    const holder = life.holders.find((each) => traits.isWarned(each.instance.bean, instance.bean));
    const madeIn = holder && (scope ?? startups.findLast(({ start }) => start <= instance.created));
    return holder
      ? { holder, from: madeIn && madeIn.end < end ? Math.max(madeIn.end, instance.created) : instance.created }
      : null;
  }
  // A request that ends its own HTTP session still holds the session's beans for a moment, and that is as intended.
  const isOwnRequest = bound !== null && periodAt(timeline, bound.within) === scope;
  return keeper && scope?.ended && end > scope.end && !isOwnRequest
    ? { holder: keeper, from: instance.destroyed ?? scope.end }
    : null;
}

/** One life for each instance, in the same order. */
export function livesOf(timeline: Timeline, traits: BeanTraits): Life[] {
  const numbers = new Map<string, number>();
  const lives = timeline.instances.map((instance) => {
    const number = (numbers.get(instance.bean) ?? 0) + 1;
    numbers.set(instance.bean, number);
    return ownLife(instance, number, timeline, traits);
  });
  for (const life of lives) life.holders = life.instance.holders.flatMap((index) => lives[index] ?? []);
  extendToHolders(lives, traits);
  const startups = timeline.periods.filter(({ kind }) => kind === 'startup');
  for (const life of lives) life.captive = captivityOf(life, timeline, startups, traits);
  return lives;
}
