// One run's timeline with its report: what things are called, and how many instances there were at any point.
import { groupBy } from '../../analyzer/model/collections';
import type { Period, Timeline } from '../../analyzer/model/timeline';
import type { Stage } from '../scene';
import { livesOf, type Life } from './lives';

export type Source = 'predicted' | 'observed';

export interface Census {
  created: number;
  alive: number;
}

const HOOK_WORDS = { 'post-construct': 'runs its init hook', 'pre-destroy': 'runs its destroy hook' };

export function scopeWord(name: string): string {
  return name === 'session' ? 'HTTP session' : name;
}

export function duration(ms: number): string {
  return ms < 10_000
    ? `${ms.toLocaleString('en-US', { maximumFractionDigits: ms < 10 ? 2 : 1 })}\u00a0ms`
    : `${(ms / 1000).toFixed(2)}\u00a0s`;
}

/** Lives are worked out when they are first needed, which a picture of the graph never does. */
export class History {
  private known: { lives: Life[]; byBean: Map<string, Life[]> } | undefined;
  private numbered: Map<Period, number> | undefined;

  constructor(
    readonly source: Source,
    readonly timeline: Timeline,
    readonly stage: Stage,
  ) {}

  private workOut(): NonNullable<History['known']> {
    const { beans, findings } = this.stage.report;
    const prototypes = new Set(beans.filter((bean) => bean.effectiveScope === 'prototype').map(({ id }) => id));
    const warnings = findings.filter(({ rule, severity }) => rule === 'captive-dependency' && severity !== 'info');
    const warned = new Set(warnings.map(({ path }) => path.slice(-2).join('\n')));
    const lives = livesOf(this.timeline, {
      isPrototype: (bean) => prototypes.has(bean),
      isWarned: (holder, bean) => warned.has(`${holder}\n${bean}`),
    });
    return { lives, byBean: groupBy(lives, ({ instance }) => instance.bean) };
  }

  get lives(): Life[] {
    return (this.known ??= this.workOut()).lives;
  }

  get byBean(): Map<string, Life[]> {
    return (this.known ??= this.workOut()).byBean;
  }

  /** Each scope's place among those of its name, from 1. */
  get numbers(): Map<Period, number> {
    if (this.numbered) return this.numbered;
    const byName = groupBy(
      this.timeline.periods.filter(({ kind }) => kind === 'scope'),
      ({ name }) => name,
    );
    return (this.numbered = new Map([...byName.values()].flatMap((scopes) => scopes.map((scope, index) => [scope, index + 1]))));
  }

  get length(): number {
    return this.timeline.moments.length;
  }

  /** Once `position` moments have passed. What the run never ended is alive to the last. */
  census(bean: string, position: number): Census {
    const made = (this.byBean.get(bean) ?? []).filter(({ instance }) => instance.created < position);
    const isAlive = ({ instance, end }: Life): boolean => end >= position || instance.created === position - 1;
    return { created: made.length, alive: made.filter(isAlive).length };
  }

  /** The instance that a moment is about. */
  lifeAt(at: number): Life | undefined {
    const moment = this.timeline.moments[at];
    return moment && moment.kind !== 'begin' && moment.kind !== 'end' ? this.lives[moment.of] : undefined;
  }

  beanName(id: string): string {
    return this.stage.nameOf(id);
  }

  /** "Cart #2", or the bare name of a bean's only instance. */
  lifeName({ instance: { bean }, number }: Life): string {
    return `${this.beanName(bean)}${this.byBean.get(bean)?.length === 1 ? '' : ` #${number}`}`;
  }

  periodName(period: Period): string {
    const { kind, name } = period;
    if (kind === 'scope') return `${scopeWord(name)} ${this.numbers.get(period) ?? ''}`;
    return kind === 'test' || kind === 'context' ? name : `${kind} of ${name}`;
  }

  /** "step 4" in a dry run, which has no clock, and "12.5 ms" in a real one. */
  time(at: number): string {
    return this.timeline.unit === 'step'
      ? `step ${(at + 1).toLocaleString('en-US')}`
      : duration(this.timeline.moments[at]?.t ?? 0);
  }

  /** What happens at a moment. */
  event(at: number): string {
    const moment = this.timeline.moments[at];
    if (!moment) return '';
    if (moment.kind === 'begin' || moment.kind === 'end') {
      const period = this.timeline.periods[moment.of];
      return period ? `${this.periodName(period)} ${moment.kind}s` : '';
    }
    const life = this.lives[moment.of];
    if (!life) return '';
    const { cause } = life.instance;
    if (moment.kind === 'create')
      return `${this.lifeName(life)} is created${cause === null ? '' : ` for ${this.beanName(cause)}`}`;
    return `${this.lifeName(life)} ${moment.kind === 'destroy' ? 'is destroyed' : HOOK_WORDS[moment.kind]}`;
  }
}
