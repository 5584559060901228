import { beanLabel } from '../model/bean';
import { withoutHooks } from './hooks';
import type { Rule } from './rule';

export const prototypeNotDestroyed: Rule = {
  name: 'prototype-not-destroyed',
  check: (subject) =>
    subject.beans.flatMap((bean) => {
      const hooks =
        bean.declaredScope === bean.effectiveScope ? bean.traits.duties.filter(({ kind }) => kind === 'destroy-hook') : [];
      const hookless = hooks.length > 0 ? withoutHooks(bean, subject) : null;
      if (!hookless) return [];
      const name = beanLabel(bean);
      return hooks.map((hook) => ({
        severity: 'warning' as const,
        summary: `${hook.name} is never called`,
        message: `${name} ${hookless.why}, so the container never calls ${hook.name} on those instances, and each one leaves behind what it opened. Release it from the code that uses ${name}.`,
        path: hookless.path,
        location: hook.location,
      }));
    }),
};
