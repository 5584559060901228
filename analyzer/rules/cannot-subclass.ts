import { beanLabel } from '../model/bean';
import type { Rule, Verdict } from './rule';

export const cannotSubclass: Rule = {
  name: 'cannot-subclass',
  check: (subject) =>
    subject.beans.flatMap((bean): Verdict[] => {
      const { unsubclassable } = bean.traits;
      if (!unsubclassable) return [];
      const { is, need } = unsubclassable;
      return [
        {
          severity: 'error',
          summary: `is ${is}, so it cannot be subclassed`,
          message: `${subject.named(bean)} is ${is}, but the container must subclass it ${need}. The start fails, and no instance is built. Make ${beanLabel(bean)} a class that is not final.`,
          path: [bean],
          location: bean.location,
        },
      ];
    }),
};
