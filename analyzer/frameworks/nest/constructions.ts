// `new` on classes that Nest could build.
import type { Construction } from '../../model/wiring';
import { exportedName, leftEmpty, newsIn, newsInClass, type NewAt } from '../../typescript/constructions';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import { environmentAt } from '../../typescript/places';
import { enclosing } from '../../typescript/walk';
import type { EntryPoint } from './entry-points';
import { propertyNeedsOf } from './needs';
import { builtClass, type Registry } from './registry';

function emptyMembers(value: ClassValue, at: NewAt): string[] {
  const fields = propertyNeedsOf(value).flatMap(({ field, toleratesAbsence }) =>
    toleratesAbsence || field === null ? [] : field,
  );
  return leftEmpty(fields, value, at);
}

/** `injectables` names the classes worth resolving a `new` for, which saves parsing the file of every entity and error. */
export function constructionsIn({ all }: Registry, entries: EntryPoint[], injectables: Set<string>): Construction[] {
  const beanOf = new Map(
    all.flatMap(({ id, provider }) => (builtClass(provider) ? [[provider.implementation, id] as const] : [])),
  );
  const read = (at: NewAt, by: string | null, isFactory: boolean): Construction[] => {
    const { expr, place, env } = at;
    if (!injectables.has(exportedName(expr.callee, env) ?? '')) return [];
    const value = valueOf(expr.callee, environmentAt(place, env));
    if (value.kind !== 'class') return [];
    const empty = emptyMembers(value, at);
    const of = beanOf.get(value) ?? null;
    if (empty.length === 0 && (isFactory || of === null || of === by)) return [];
    return [
      {
        className: classNameOf(value),
        by,
        of,
        emptyMembers: empty,
        fate: 'left undefined',
        location: env.module.file.locate(expr.pos, expr.end),
      },
    ];
  };
  const inBeans = all.flatMap(({ id, provider }) => {
    const { factory } = provider;
    const value = builtClass(provider);
    if (factory)
      return newsIn(factory.facts.body, factory.env, { outer: null, within: { kind: 'function', facts: factory.facts } }).flatMap(
        (at) => read(at, id, true),
      );
    return value ? newsInClass(value).flatMap((at) => read(at, id, false)) : [];
  });
  const modules = new Set(entries.filter(({ inClass }) => !inClass).map(({ module }) => module));
  const inEntries = [...modules]
    .flatMap(({ facts, env }) => newsIn(facts.statements, env, null))
    .filter(({ place }) => ![...enclosing(place)].some(({ kind }) => kind === 'class'));
  return [...inBeans, ...inEntries.flatMap((at) => read(at, null, true))];
}
