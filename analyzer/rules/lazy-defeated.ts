import { beanLabel } from '../model/bean';
import { implies } from '../model/condition';
import type { WiredBean, WiredInjection } from '../model/wiring';
import type { Rule, Subject, Verdict } from './rule';
import { builtAtStartup } from './startup';

/** Where the holder is conditional, being lazy still spares the bean whenever that condition fails. */
function defeats({ from, via }: WiredInjection, bean: WiredBean, subject: Subject): boolean {
  const built = builtAtStartup(subject);
  let holder = via === 'direct' ? subject.bean(from) : undefined;
  if (!holder || !built.has(holder) || subject.meaning(holder).needsOpenScope) return false;
  for (; holder; holder = built.get(holder) ?? undefined) if (!implies(bean.traits.when, holder.traits.when)) return false;
  return true;
}

export const lazyDefeated: Rule = {
  name: 'lazy-defeated',
  check: (subject) =>
    [...builtAtStartup(subject).keys()].flatMap((bean): Verdict[] => {
      const injection =
        bean.traits.start === 'lazy' ? subject.injectionsOf(bean).find((each) => defeats(each, bean, subject)) : undefined;
      const holder = subject.bean(injection?.from ?? null);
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
