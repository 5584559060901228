import { beanLabel } from '../model/bean';
import type { Rule } from './rule';

export const staticSingletonBypassed: Rule = {
  name: 'static-singleton-bypassed',
  check: (subject) =>
    subject.beans.flatMap((bean) => {
      const { guardedConstructor } = bean.traits;
      if (!guardedConstructor) return [];
      const name = beanLabel(bean);
      return {
        severity: 'warning' as const,
        summary: 'is not its static instance',
        message: `${subject.named(bean)} keeps a static instance behind a private constructor, but the container calls that constructor anyway. Holders get another ${name} than code that asks the class. Register a factory that returns the static instance.`,
        path: [bean] as [typeof bean],
        location: bean.registration,
        also: [{ message: `${name}'s constructor is private`, location: guardedConstructor }],
      };
    }),
};
