// Whether the container runs the lifecycle hooks of a bean's instances.
import { shortestPath } from '../model/cycles';
import type { WiredBean } from '../model/wiring';
import type { Subject } from './rule';

export interface Hookless {
  /** To follow the bean's name: "is transient and held only by Upload (request-scoped)". */
  why: string;
  /** From the bean to its cause. */
  path: [WiredBean, ...WiredBean[]];
}

/** Why a bean's hooks do not run, or null where they do or where it is never built. */
export function withoutHooks(bean: WiredBean, subject: Subject): Hookless | null {
  const { runsHooks, word } = subject.meaning(bean);
  if (runsHooks !== 'holder') return runsHooks ? null : { why: subject.explainScope(bean), path: subject.chainFrom(bean) };

  const follows = (each: WiredBean): boolean => subject.meaning(each).runsHooks === 'holder';
  const holdersOf = (each: WiredBean): WiredBean[] =>
    follows(each)
      ? subject.injectionsOf(each).flatMap(({ from, via }) => (via === 'direct' ? (subject.bean(from) ?? []) : []))
      : [];
  const resolverOf = (each: WiredBean): WiredBean | undefined =>
    subject.bean(subject.injectionsOf(each).find(({ lookup }) => lookup && !lookup.plainGet)?.from ?? null);

  const toResolved = resolverOf(bean)
    ? [bean]
    : shortestPath(bean, holdersOf, (each) => follows(each) && resolverOf(each) !== undefined);
  const resolver = toResolved && resolverOf(toResolved.at(-1) ?? bean);
  if (resolver)
    return {
      why: `is ${word} and built on demand for ${subject.named(resolver)}`,
      path: [bean, ...toResolved.slice(1), resolver],
    };

  if (shortestPath(bean, holdersOf, (each) => subject.meaning(each).runsHooks === true)) return null;
  const toHolder = shortestPath(bean, holdersOf, (each) => !follows(each));
  const holder = toHolder?.at(-1);
  return toHolder && holder
    ? { why: `is ${word} and held only by beans like ${subject.named(holder)}`, path: [bean, ...toHolder.slice(1)] }
    : null;
}
