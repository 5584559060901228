import { beanLabel } from '../model/bean';
import { shortestPath } from '../model/cycles';
import type { WiredBean, WiredInjection } from '../model/wiring';
import type { Rule, Subject, Verdict } from './rule';
import { builtAtStartup } from './startup';

/** The path from `first` to a bean that should not outlive `lifetime`, through beans that live as long as their holder. */
function pathToCaptive(first: WiredBean, lifetime: number, subject: Subject): WiredBean[] | null {
  const follows = (bean: WiredBean): boolean => subject.meaning(bean).lifetime === 'holder';
  const isShorter = (bean: WiredBean): boolean => {
    const own = subject.meaning(bean).lifetime;
    // The scope's own object is swapped for one that fits the holder.
    return own !== 'holder' && own < lifetime && !(bean.external && bean.madeBy === 'value');
  };
  if (!follows(first)) return isShorter(first) ? [first] : null;
  return shortestPath(first, (bean) => (follows(bean) ? subject.dependenciesOf(bean) : []), isShorter) ?? [first];
}

function verdictOn({ from, to, via, lookup, point, location }: WiredInjection, subject: Subject): Verdict[] {
  const holder = subject.bean(from);
  const first = subject.bean(to);
  const storedIn = lookup && !lookup.plainGet ? lookup.storedIn : null;
  if (!holder || !first || (via !== 'direct' && storedIn === null)) return [];
  const { lifetime, instances } = subject.meaning(holder);
  const path = lifetime === 'holder' ? null : pathToCaptive(first, lifetime, subject);
  const captive = path?.at(-1);
  if (!path || !captive || lifetime === 'holder') return [];
  const { captive: severities, needsOpenScope } = subject.meaning(captive);
  const severity = severities[storedIn === null ? 'injected' : 'stored'];
  // Such a holder never gets to keep it: the start fails, which scope-not-active reports.
  const failsAtStartup = needsOpenScope && storedIn === null && builtAtStartup(subject).has(holder);
  if (!severity || failsAtStartup || lifetime <= (severities.onlyAbove ?? -Infinity)) return [];
  const name = beanLabel(captive);
  const how =
    storedIn === null
      ? path.length > 1
        ? ` through ${subject.spell([holder, ...path])}`
        : ''
      : `, because it stores the result of ${point}() in ${storedIn}`;
  const advice =
    storedIn === null ? subject.wiring.advice.captive : 'Look it up where it is used, and keep it in a local variable';
  return [
    {
      severity,
      summary: `keeps one ${name}`,
      message: `${subject.named(holder)} keeps one ${subject.named(captive)}${how}. ${name} should have ${subject.meaning(captive).instances}, but ${beanLabel(holder)} has ${instances}, so later calls share that ${name}. ${advice}.`,
      path: [holder, ...path],
      location,
    },
  ];
}

export const captiveDependency: Rule = {
  name: 'captive-dependency',
  check: (subject) => subject.injections.flatMap((injection) => (injection.isDropped ? [] : verdictOn(injection, subject))),
};
