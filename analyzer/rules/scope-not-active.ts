import { beanLabel } from '../model/bean';
import { shortestPath } from '../model/cycles';
import type { WiredBean } from '../model/wiring';
import { lookupSites, pathOf } from './lookups';
import type { Rule, Subject, Verdict } from './rule';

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

export const scopeNotActive: Rule = {
  name: 'scope-not-active',
  check: (subject) => [...neededAtStartup(subject), ...resolvedInEmptyScope(subject)],
};
