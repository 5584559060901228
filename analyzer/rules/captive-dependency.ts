import { beanLabel } from '../model/bean';
import { shortestPath } from '../model/cycles';
import { scopeMeaning, type ScopeMeaning } from '../model/scope';
import type { WiredBean, WiredInjection } from '../model/wiring';
import type { Rule, Subject, Verdict } from './rule';
import { builtAtStartup } from './startup';

/** How long a bean is meant to live: as its scope says, or no longer than the container that supplies it. */
function intendedLife(bean: WiredBean, subject: Subject): ScopeMeaning {
  const own = subject.meaning(bean);
  const { suppliedBy } = bean.traits;
  return own.lifetime === 'holder' && suppliedBy !== undefined ? scopeMeaning(subject.wiring.framework, suppliedBy) : own;
}

/** The path from `first` to a bean that should not outlive `holder`, through beans that live as long as whatever holds them. */
function pathToCaptive(holder: WiredBean, first: WiredBean, { askedFrom }: WiredInjection, subject: Subject): WiredBean[] | null {
  const { lifetime } = subject.meaning(holder);
  const follows = (bean: WiredBean): boolean => subject.meaning(bean).lifetime === 'holder';
  const isShorter = (bean: WiredBean): boolean => {
    const own = intendedLife(bean, subject).lifetime;
    // The scope's own object is swapped for one that fits the holder.
    if (lifetime === 'holder' || bean.traits.leakSafe || (bean.external && bean.madeBy === 'value')) return false;
    return own === 'holder' ? holder.traits.refusesCaptives === true : own < lifetime;
  };
  const builtInto = (bean: WiredBean): WiredBean[] =>
    subject.dependenciesOf(bean, (each) => !askedFrom || !each.askedFrom || each.askedFrom.some((id) => askedFrom.includes(id)));
  if (isShorter(first)) return [first];
  if (!follows(first)) return null;
  return (
    shortestPath(first, (bean) => (follows(bean) ? builtInto(bean) : []), isShorter) ?? (first.traits.leakSafe ? null : [first])
  );
}

function howKept({ pinnedBy, point }: WiredInjection, storedIn: string | null, path: WiredBean[], subject: Subject): string {
  if (storedIn !== null) return `, because it stores the result of ${point}() in ${storedIn}`;
  if (pinnedBy !== undefined) return `, because it keeps ${pinnedBy}`;
  return path.length > 2 ? ` through ${subject.spell(path)}` : '';
}

function verdictOn(injection: WiredInjection, subject: Subject): Verdict[] {
  const { from, to, via, lookup, pinnedBy, askedFrom, location } = injection;
  const holder = subject.bean(from);
  const first = subject.bean(to);
  const storedIn = lookup && !lookup.plainGet ? lookup.storedIn : null;
  if (!holder || !first || askedFrom?.length === 0 || (via !== 'direct' && storedIn === null && pinnedBy === undefined))
    return [];
  const { lifetime, instances } = subject.meaning(holder);
  const path = lifetime === 'holder' ? null : pathToCaptive(holder, first, injection, subject);
  const captive = path?.at(-1);
  if (!path || !captive || lifetime === 'holder') return [];
  const supplied = intendedLife(captive, subject);
  const isOutlived = supplied.lifetime !== 'holder' && supplied.lifetime < lifetime;
  const { captive: severities, needsOpenScope, instances: intended } = isOutlived ? supplied : subject.meaning(captive);
  const isRefused = holder.traits.refusesCaptives === true && via === 'direct';
  const severity = isRefused ? 'error' : severities[via === 'direct' && storedIn === null ? 'injected' : 'stored'];
  // Such a holder never gets to keep it: the start fails, which scope-not-active reports.
  const failsAtStartup = needsOpenScope && storedIn === null && builtAtStartup(subject).has(holder);
  if (!severity || failsAtStartup || lifetime <= (severities.onlyAbove ?? -Infinity)) return [];
  const name = beanLabel(captive);
  const how = howKept(injection, storedIn, [holder, ...path], subject);
  const outcome = isRefused ? 'which strict mode refuses with an error' : `so later calls share that ${name}`;
  const advice =
    storedIn === null ? subject.wiring.advice.captive : 'Look it up where it is used, and keep it in a local variable';
  return [
    {
      severity,
      summary: `keeps one ${name}`,
      message: `${subject.named(holder)} keeps one ${subject.named(captive)}${how}. ${name} should have ${intended}, but ${beanLabel(holder)} has ${instances}, ${outcome}. ${advice}.`,
      path: [holder, ...path],
      location,
    },
  ];
}

export const captiveDependency: Rule = {
  name: 'captive-dependency',
  check: (subject) => subject.injections.flatMap((injection) => (injection.isDropped ? [] : verdictOn(injection, subject))),
};
