// `new` on classes that a container builds too.
import { uniqueBy } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Construction } from '../../model/wiring';
import { exportedName, leftEmpty, newsIn, newsInClass, type NewAt } from '../../typescript/constructions';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf } from '../../typescript/evaluate/lineage';
import { locate, type ClassValue } from '../../typescript/evaluate/values';
import { environmentAt } from '../../typescript/places';
import { enclosing } from '../../typescript/walk';
import type { Beans } from './beans';
import { classOf, type Registration } from './registrations';
import type { World } from './world';

export function constructionsIn({ dialect, program }: World, registrations: Registration[], beans: Beans): Construction[] {
  const built = new Map<ClassValue, Registration>();
  for (const registration of registrations) {
    const own = classOf(registration);
    if (own && !built.has(own)) built.set(own, registration);
  }
  const names = new Set(
    [...built.keys(), ...program.classes.filter(({ facts }) => facts.decorators.length > 0)].map(classNameOf),
  );
  const read = (at: NewAt, by: string | null, isFactory = false): Construction[] => {
    const { expr, place, env } = at;
    if (!names.has(exportedName(expr.callee, env) ?? '') || expr.args.some(({ kind }) => kind === 'spread')) return [];
    const value = valueOf(expr.callee, environmentAt(place, env));
    if (value.kind !== 'class') return [];
    const registration = built.get(value);
    const { parameters, fields } = dialect.unfilled(value, expr.args.length, registration);
    const emptyMembers = [...parameters, ...leftEmpty(fields, value, at)];
    const of = (registration && beans.of(registration)?.id) ?? null;
    if (emptyMembers.length === 0 && (isFactory || by === null || of === null || of === by)) return [];
    return [{ className: classNameOf(value), by, of, emptyMembers, fate: 'left undefined', location: locate({ env, expr }) }];
  };
  const inBeans = [...built].flatMap(([value, registration]) =>
    newsInClass(value).flatMap((at) => read(at, beans.of(registration)?.id ?? null)),
  );
  const inFactories = registrations.flatMap((registration) => {
    const code = registration.provider.kind === 'factory' ? registration.provider.slot.value : null;
    if (code?.kind !== 'function') return [];
    const news = newsIn(code.facts.body, code.env, { outer: null, within: { kind: 'function', facts: code.facts } });
    return news.flatMap((at) => read(at, beans.of(registration)?.id ?? null, true));
  });
  const outside = program.modules
    .flatMap(({ facts, env }) =>
      newsIn(
        facts.statements.filter((each) => !('value' in each) || each.value?.kind !== 'class'),
        env,
        null,
      ),
    )
    .filter(({ place }) => ![...enclosing(place)].some(({ kind }) => kind === 'class'))
    .flatMap((at) => read(at, null));
  return uniqueBy([...inBeans, ...inFactories, ...outside], ({ location }) => formatLocation(location));
}
