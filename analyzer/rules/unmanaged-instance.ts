import { listed } from '../model/words';
import type { Rule, Verdict } from './rule';

export const unmanagedInstance: Rule = {
  name: 'unmanaged-instance',
  check: (subject) =>
    subject.wiring.constructions.flatMap(({ className, by, of, emptyMembers, fate, location }): Verdict[] => {
      const caller = subject.bean(by);
      const [first, ...rest] = [caller, subject.bean(of)].filter((bean) => bean !== undefined);
      if (!first) return [];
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
