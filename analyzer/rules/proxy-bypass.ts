import { beanLabel } from '../model/bean';
import { usesOf } from './proxy-uses';
import type { Rule, Verdict } from './rule';

export const proxyBypass: Rule = {
  name: 'proxy-bypass',
  check: (subject) =>
    usesOf(subject, 'bypass').map(({ use, holder, target }): Verdict => ({
      severity: 'warning',
      summary: `reaches the proxy of ${beanLabel(target)}`,
      message: `${subject.named(holder)} ${use.what} of ${subject.named(target)}, but it holds a proxy. That reaches the proxy itself and no instance of ${beanLabel(target)}. Go through a method.`,
      path: [holder, target],
      location: use.location,
    })),
};
