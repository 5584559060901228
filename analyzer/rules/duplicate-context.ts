import { beanLabel } from '../model/bean';
import type { Location } from '../model/location';
import type { WiredBean } from '../model/wiring';
import { counted } from '../model/words';
import type { Rule, Verdict } from './rule';
import { harmOfCopies } from './state';

/** All findings of one context sit on the same line, so past this many one stands for all. */
const MOST_PER_CONTEXT = 3;

function verdictOnConfiguration(bean: WiredBean, first: Location, second: Location): Verdict {
  const name = beanLabel(bean);
  return {
    severity: 'warning',
    summary: 'loaded again by a second context',
    message: `This second context loads ${name} again, so each of its singletons is built twice in one process, and their holders do not share them. Use the first context, or make it this one's parent.`,
    path: [bean],
    location: second,
    also: [{ message: `The first context loads ${name}`, location: first }],
  };
}

export const duplicateContext: Rule = {
  name: 'duplicate-context',
  check: (subject) =>
    subject.wiring.repeatedContexts.flatMap(({ containerIds, beanIds, first, second, configuration }): Verdict[] => {
      const loaded = subject.bean(configuration ?? null);
      if (loaded) return [verdictOnConfiguration(loaded, first, second)];
      const containers = new Set(containerIds);
      const doubled = (beanIds?.flatMap((id) => subject.bean(id) ?? []) ?? subject.beans).filter(
        (bean) =>
          containers.has(bean.containerId) && bean.effectiveScope === 'singleton' && bean.madeBy !== 'value' && !bean.external,
      );
      const harmed = doubled.filter((bean) => harmOfCopies(bean) !== null);
      const besides = doubled.length > 1 ? ` The same goes for ${counted(doubled.length - 1, 'other singleton')}.` : '';
      return (harmed.length > 0 && harmed.length <= MOST_PER_CONTEXT ? harmed : [...harmed, ...doubled].slice(0, 1)).map(
        (bean) => {
          // Hooks and jobs run twice only if both contexts are started, which the source may not show.
          const { mutableField } = bean.traits;
          return {
            severity: 'warning' as const,
            summary: 'built again by a second context',
            message: `This second context loads ${bean.container} again, so ${beanLabel(bean)} (singleton) is built twice in one process${mutableField === null ? '' : `, each with its own ${mutableField}`}.${besides} Use the first context, or give this one a module of its own.`,
            path: [bean] as [typeof bean],
            location: second,
            also: [
              { message: `The first context loads ${bean.container}`, location: first },
              { message: `${bean.container} provides ${beanLabel(bean)}`, location: bean.registration },
            ],
          };
        },
      );
    }),
};
