import { beanLabel } from '../model/bean';
import { shortestPath } from '../model/cycles';
import type { WiredBean } from '../model/wiring';
import { lookupSites, pathOf } from './lookups';
import type { Rule, Subject, Verdict } from './rule';
import { builtAtStartup } from './startup';

function neededAtStartup(subject: Subject): Verdict[] {
  return subject.beans.flatMap((bean) => {
    const need = bean.traits.neededAtStartup;
    if (!need || bean.effectiveScope === 'singleton' || subject.meaning(bean).lifetime === 'holder') return [];
    const name = beanLabel(bean);
    return {
      severity: 'error' as const,
      summary: `needed at startup as ${need.as}`,
      message: `${name} is needed at startup as ${need.as}, but it ${subject.explainScope(bean)}. No instance exists before the first request, so ${need.otherwise}. ${need.advice}.`,
      path: subject.chainFrom(bean),
      location: bean.registration,
    };
  });
}

/** The scope's own object, such as the request, is a value that the framework puts into each scope that it opens. */
function isScopeObject({ external, madeBy, effectiveScope }: WiredBean): boolean {
  return external && madeBy === 'value' && effectiveScope !== 'singleton';
}

function resolvedInEmptyScope(subject: Subject): Verdict[] {
  const required = (bean: WiredBean): WiredBean[] =>
    subject.injectionsFrom(bean).flatMap(({ via, to, toleratesAbsence }) => {
      const dependency = via === 'direct' ? subject.bean(to) : undefined;
      return dependency && !(toleratesAbsence && isScopeObject(dependency)) ? dependency : [];
    });
  return lookupSites(subject).flatMap((site) => {
    const { emptyScope, target, call, location } = site;
    const path = emptyScope && shortestPath(target, required, isScopeObject);
    const [needing, absent] = path?.slice(-2) ?? [];
    if (!emptyScope || !path || !needing || !absent) return [];
    return {
      severity: 'error' as const,
      summary: `resolves ${beanLabel(target)} with no request`,
      message: `${call} (${subject.meaning(target).word}) with no request behind it, so ${beanLabel(needing)} is built with undefined for ${beanLabel(absent)} (${subject.spell(path)}). ${emptyScope.advice}.`,
      path: pathOf(site, path.slice(1)),
      location,
    };
  });
}

/** A prototype may well hold a request bean. What is wrong is the singleton that has it built at startup, so the chain starts there. */
function startersOf(bean: WiredBean, subject: Subject): WiredBean[] {
  const chain = [bean];
  for (const each of chain) {
    const cause = subject.meaning(each).lifetime === 'holder' ? builtAtStartup(subject).get(each) : null;
    if (cause) chain.push(cause);
  }
  return chain.reverse();
}

function askedForAtStartup(subject: Subject): Verdict[] {
  return [...builtAtStartup(subject).keys()].flatMap((holder) =>
    subject.meaning(holder).needsOpenScope
      ? []
      : subject.injectionsFrom(holder).flatMap(({ to, via, uses, location }): Verdict[] => {
          const target = subject.bean(to);
          const use = uses?.find(({ kind }) => kind === 'at-startup');
          if (!target || !subject.meaning(target).needsOpenScope || (via !== 'direct' && !use)) return [];
          const chain = use ? [holder] : startersOf(holder, subject);
          const [first = holder] = chain;
          const advice = use ? 'Use it only while a request is served' : subject.wiring.advice.captive;
          return [
            {
              severity: 'error',
              summary: `needs ${beanLabel(target)} at startup`,
              message: `${subject.named(first)} is built at startup and ${use ? 'uses' : 'injects'} ${subject.named(target)}${chain.length > 1 ? ` through ${subject.spell([...chain, target])}` : ''}. No ${target.effectiveScope} is open then, so no instance can be built and the start fails. ${advice}.`,
              path: [first, ...chain.slice(1), target],
              location: use?.location ?? (chain[1] && subject.between(first, chain[1])?.location) ?? location,
            },
          ];
        }),
  );
}

function usedWithoutScope(subject: Subject): Verdict[] {
  return (subject.wiring.scopelessUses ?? []).flatMap(({ where, path: ids, location }): Verdict[] => {
    const [holder, ...rest] = ids.flatMap((id) => subject.bean(id) ?? []);
    const target = rest.at(-1);
    if (!holder || !target) return [];
    const through = rest.length > 1 ? `, through ${subject.spell([holder, ...rest])}` : '';
    return [
      {
        severity: 'error',
        summary: `needs ${beanLabel(target)} outside a request`,
        message: `${subject.named(holder)} uses ${subject.named(target)} ${where}${through}. No ${target.effectiveScope} is open on that thread, so there is no instance and the call fails. Read what it needs while a request is served, and pass that along.`,
        path: [holder, ...rest],
        location,
      },
    ];
  });
}

export const scopeNotActive: Rule = {
  name: 'scope-not-active',
  check: (subject) => [
    ...neededAtStartup(subject),
    ...askedForAtStartup(subject),
    ...resolvedInEmptyScope(subject),
    ...usedWithoutScope(subject),
  ],
};
