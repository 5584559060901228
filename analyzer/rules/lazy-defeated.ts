import { beanLabel } from '../model/bean';
import type { Rule, Verdict } from './rule';
import { builtAtStartup } from './startup';

export const lazyDefeated: Rule = {
  name: 'lazy-defeated',
  check: (subject) =>
    [...builtAtStartup(subject)].flatMap(([bean, holder]): Verdict[] => {
      const injection = holder && bean.traits.start === 'lazy' ? subject.between(holder, bean) : undefined;
      if (!holder || !injection) return [];
      const name = beanLabel(bean);
      return [
        {
          severity: 'warning',
          summary: `builds lazy ${name} at startup`,
          message: `${subject.named(holder)} is built at startup and injects the lazy ${subject.named(bean)} directly, so its one instance is built then too. Make this injection lazy, or inject a provider of ${name}.`,
          path: [holder, bean],
          location: injection.location,
        },
      ];
    }),
};
