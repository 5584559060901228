import { beanLabel } from '../model/bean';
import type { Duty, WiredBean } from '../model/wiring';
import { withoutHooks, type Hookless } from './hooks';
import type { Rule, Subject } from './rule';

function lossOf(duty: Duty, bean: WiredBean, subject: Subject): (Hookless & { fate: string }) | null {
  if (duty.kind === 'start-hook' || duty.kind === 'destroy-hook') {
    // The destroy hook of a bean that chose its scope is for prototype-not-destroyed.
    const hookless =
      duty.kind === 'destroy-hook' && bean.declaredScope === bean.effectiveScope ? null : withoutHooks(bean, subject);
    return hookless && { ...hookless, fate: 'never runs' };
  }
  const fate = duty.lostIn[bean.effectiveScope];
  return fate === undefined ? null : { fate, why: subject.explainScope(bean), path: subject.chainFrom(bean) };
}

export const lostLifecycle: Rule = {
  name: 'lost-lifecycle',
  check: (subject) =>
    subject.beans.flatMap((bean) =>
      bean.traits.duties.flatMap((duty) => {
        const loss = lossOf(duty, bean, subject);
        if (!loss) return [];
        const name = beanLabel(bean);
        const next = subject.bean(bean.scopeCause);
        const advice = next
          ? `Move it to a bean that does not inject ${beanLabel(next)}, or look that bean up when it is needed`
          : 'Move it to a singleton';
        return {
          severity: 'error' as const,
          summary: `${duty.name} ${loss.fate}`,
          message: `${name}'s ${duty.name} ${loss.fate}. ${name} ${loss.why}, so there is no single instance to run it on. ${advice}.`,
          path: loss.path,
          location: duty.location,
        };
      }),
    ),
};
