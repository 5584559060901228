import { beanLabel } from '../model/bean';
import { usesOf } from './proxy-uses';
import type { Rule, Verdict } from './rule';

export const proxyStateLost: Rule = {
  name: 'proxy-state-lost',
  check: (subject) =>
    usesOf(subject, 'write-then-read')
      .filter(({ target }) => subject.meaning(target).lifetime === 'holder')
      .map(({ use, holder, target }): Verdict => ({
        severity: 'warning',
        summary: `${use.read}() does not see ${use.write}()`,
        message: `${subject.named(holder)} calls ${use.write}() and then ${use.read}() on a proxy of ${subject.named(target)}. Each call goes to a new ${beanLabel(target)}, so the second never sees what the first stored. Get one instance from a provider and call both on it.`,
        path: [holder, target],
        location: use.location,
      })),
};
