import { beanLabel } from '../model/bean';
import { groupBy } from '../model/collections';
import { implies } from '../model/condition';
import type { WiredBean } from '../model/wiring';
import { listed } from '../model/words';
import type { Rule, Subject, Verdict } from './rule';
import { harmOfCopies } from './state';

/** Two conditions that the source does not relate may well exclude each other. */
function coexist({ traits: a }: WiredBean, { traits: b }: WiredBean): boolean {
  return implies(a.when, b.when) || implies(b.when, a.when);
}

function placeOf({ container, role, name, className, traits }: WiredBean): string {
  if (traits.copiedByDesign) return `${container} (as a ${role})`;
  return name === className ? container : `${container} (as ${name})`;
}

function verdictOn(group: WiredBean[], subject: Subject): Verdict[] {
  const first = group.find(
    (bean) => !bean.traits.copiedByDesign && group.some((other) => other !== bean && coexist(bean, other)),
  );
  if (!first) return [];
  const others = group.filter((other) => other !== first && coexist(first, other));
  const copies = [first, ...others];
  const harm = harmOfCopies(first);
  const name = beanLabel(first);
  const registered = copies.filter(({ traits }) => !traits.copiedByDesign);
  const advice =
    registered.length === 1
      ? `Remove it from the providers of ${first.container} unless something injects it, or move its state to a provider of its own`
      : new Set(copies.map(({ containerId }) => containerId)).size === 1
        ? subject.wiring.advice.duplicate
        : (subject.wiring.advice.duplicateAcross ??
          'Provide it in one module, export it, and import that one module wherever it is needed');
  // The copy that is registered last is the likelier accident.
  const blamed = registered.at(-1) ?? first;
  return [
    {
      severity: harm ? 'warning' : 'info',
      summary: `built ${copies.length} times`,
      message: `${name} (singleton) is built ${copies.length} times, by ${listed(copies.map(placeOf))}${harm ? `, so ${harm}` : ''}. ${advice}.`,
      path: [blamed, ...copies.filter((bean) => bean !== blamed)],
      location: blamed.registration,
      also: copies.slice(0, 20).map((bean) => ({ message: `${placeOf(bean)} builds one ${name}`, location: bean.registration })),
    },
  ];
}

export const duplicateSingleton: Rule = {
  name: 'duplicate-singleton',
  check: (subject) => {
    const singletons = subject.beans.filter(
      ({ effectiveScope, traits }) => effectiveScope === 'singleton' && traits.classId !== null,
    );
    return [...groupBy(singletons, ({ traits }) => `${traits.classId} ${traits.configuration}`).values()].flatMap((group) =>
      verdictOn(group, subject),
    );
  },
};
