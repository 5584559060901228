import type { Rule, Verdict } from './rule';

export const lookupIgnored: Rule = {
  name: 'lookup-ignored',
  check: (subject) =>
    subject.beans.flatMap((bean) =>
      bean.traits.ignoredLookups.map(({ method, reason, location }): Verdict => ({
        severity: 'warning',
        summary: `lookup ${method}() is ignored`,
        message: `The container cannot override the lookup method ${method}() of ${subject.named(bean)}, because ${reason}. Its own body runs, and no instance is built. Let the container build the class, or inject a provider.`,
        path: [bean],
        location,
      })),
    ),
};
