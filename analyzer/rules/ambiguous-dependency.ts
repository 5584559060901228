import { beanLabel } from '../model/bean';
import { listed } from '../model/words';
import type { Rule, Verdict } from './rule';

export const ambiguousDependency: Rule = {
  name: 'ambiguous-dependency',
  check: (subject) =>
    subject.injections.flatMap(({ from, token, ambiguous, location }): Verdict[] => {
      const holder = ambiguous && subject.bean(from);
      if (!ambiguous || !holder) return [];
      const candidates = ambiguous.candidates.flatMap((id) => subject.bean(id) ?? []);
      return [
        {
          severity: 'error',
          summary: `${candidates.length} beans match ${token}`,
          message: `${subject.named(holder)} asks for one ${token}, but ${listed(candidates.map((bean) => (bean.name === token ? beanLabel(bean) : bean.name)))} match and nothing picks one. ${ambiguous.advice}.`,
          path: [holder],
          location,
          also: candidates.map((bean) => ({ message: `${subject.named(bean)} matches`, location: bean.registration })),
        },
      ];
    }),
};
