import { beanLabel } from '../model/bean';
import { withoutHooks } from './hooks';
import type { Rule, Verdict } from './rule';

export const prototypeNotDestroyed: Rule = {
  name: 'prototype-not-destroyed',
  check: (subject) =>
    subject.beans.flatMap((bean) =>
      bean.traits.duties.flatMap(({ kind, name: hook, neverCalled, location }): Verdict[] => {
        const isByScope = kind === 'destroy-hook' && bean.declaredScope === bean.effectiveScope;
        const hookless = neverCalled
          ? { ...neverCalled, path: subject.chainFrom(bean) }
          : isByScope && withoutHooks(bean, subject);
        if (!hookless) return [];
        const name = beanLabel(bean);
        const advice = neverCalled?.advice ?? `Release it from the code that uses ${name}`;
        return [
          {
            severity: 'warning',
            summary: `${hook} is never called`,
            message: `${name} ${hookless.why}, so the container never calls ${hook} on those instances, and each one leaves behind what it opened. ${advice}.`,
            path: hookless.path,
            location,
          },
        ];
      }),
    ),
};
