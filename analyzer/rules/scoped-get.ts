import { beanLabel } from '../model/bean';
import { lookupSites, pathOf } from './lookups';
import type { Rule } from './rule';

export const scopedGet: Rule = {
  name: 'scoped-get',
  check: (subject) =>
    lookupSites(subject).flatMap((site) => {
      const { plainGet, target, call, location } = site;
      const { gettable, instances } = subject.meaning(target);
      if (!plainGet || gettable) return [];
      return {
        severity: 'error' as const,
        summary: `get() cannot return ${beanLabel(target)}`,
        message: `${call}, which ${subject.explainScope(target)}. It has ${instances}, so there is no one instance to return and the call fails. ${plainGet.advice}.`,
        path: pathOf(site, subject.scopeChain(target).slice(1)),
        location,
      };
    }),
};
