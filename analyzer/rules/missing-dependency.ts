import type { Rule } from './rule';

export const missingDependency: Rule = {
  name: 'missing-dependency',
  check: (subject) =>
    subject.injections.flatMap(({ from, token, missing, location }) => {
      const holder = missing && subject.bean(from);
      if (!missing || !holder) return [];
      return {
        severity: missing.severity,
        summary: `cannot get ${token}`,
        message: `${subject.named(holder)} in ${holder.container} cannot get ${token}: ${missing.reason}.`,
        path: [holder] as [typeof holder],
        location,
        also: [{ message: `${holder.container} registers it`, location: holder.registration }],
      };
    }),
};
