import { beanLabel } from '../model/bean';
import type { Rule } from './rule';

export const scopeBubbling: Rule = {
  name: 'scope-bubbling',
  check: (subject) =>
    subject.beans
      .filter((bean) => bean.declaredScope !== bean.effectiveScope && !bean.external && !bean.traits.scopedByRegistration)
      .map((bean) => ({
        severity: 'info',
        summary: `has ${subject.meaning(bean).instances}`,
        message: `${beanLabel(bean)} ${subject.explainScope(bean)}. It has ${subject.meaning(bean).instances}.`,
        path: subject.chainFrom(bean),
        location: bean.location,
      })),
};
