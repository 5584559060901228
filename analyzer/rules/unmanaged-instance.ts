import { listed } from '../model/words';
import type { Rule, Verdict } from './rule';

export const unmanagedInstance: Rule = {
  name: 'unmanaged-instance',
  check: (subject) =>
    subject.wiring.constructions.flatMap(({ className, by, of, emptyMembers, fate, factory, location }): Verdict[] => {
      const caller = subject.bean(by);
      const [first, ...rest] = [caller, subject.bean(of)].filter((bean) => bean !== undefined);
      if (!first) return [];
      if (factory)
        return [
          {
            severity: 'warning',
            summary: `calls ${factory.method}() around the container`,
            message: `${subject.named(first)} calls ${factory.method}() as a plain method, because ${factory.why}. That builds a second ${className} beside the bean, which the container neither shares nor sets up. Take ${className} as a parameter instead.`,
            path: [first, ...rest],
            location,
          },
        ];
      const made = `${caller ? subject.named(caller) : 'This code'} builds ${className} with new`;
      const isHarmful = emptyMembers.length > 0;
      const consequence = isHarmful
        ? `so nothing is injected into that instance and its ${listed(emptyMembers)} ${emptyMembers.length > 1 ? 'are' : 'is'} ${fate}. Inject ${className} instead`
        : 'so that is an instance beside those of the container, which runs no hook on it';
      return [
        {
          severity: isHarmful ? 'warning' : 'info',
          summary: `builds ${className} with new`,
          message: `${made}, ${consequence}.`,
          path: [first, ...rest],
          location,
        },
      ];
    }),
};
