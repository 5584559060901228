// `new` on classes that a container builds too.
import { memoized, uniqueBy } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Construction } from '../../model/wiring';
import { exportedName, leftEmpty, newsIn, type NewAt } from '../../typescript/constructions';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf, lineageOf } from '../../typescript/evaluate/lineage';
import { locate, type ClassValue } from '../../typescript/evaluate/values';
import type { ClassFacts, Expr, FileFacts, Statement } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { mentionsIn } from '../../typescript/run/mentions';
import { enclosing, someExpression } from '../../typescript/walk';
import type { Beans } from './beans';
import { classOf, type Registration } from './registrations';
import type { World } from './world';

const instanceCodeOf = ({ members }: ClassFacts): Statement[] =>
  members.flatMap(({ value, static: isStatic }) => (value && !isStatic ? { kind: 'expression', value } : []));

const codeBesideClasses = ({ statements }: FileFacts): Statement[] =>
  statements.filter((each) => !('value' in each) || each.value?.kind !== 'class');

/** The `new`s in those parts of some code that build a class of one of these names. The other parts stay unread. */
function newsOf<Facts extends object>(
  names: Set<string>,
  facts: Facts,
  partsOf: (facts: Facts) => Statement[],
  env: Environment,
): NewAt[] {
  const builds = (part: Statement): boolean =>
    someExpression([part], (expr) => expr.kind === 'new' && names.has(exportedName(expr.callee, env) ?? ''));
  const chosen = env.module.file.skim(facts, (each) => partsOf(each).map(builds));
  return chosen.includes(true)
    ? newsIn(
        partsOf(facts).filter((_, index) => chosen[index]),
        env,
        null,
      )
    : [];
}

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
  const newsInClass = memoized(({ facts, env }: ClassValue): NewAt[] => {
    const isBean = (callee: Expr): boolean => names.has(exportedName(callee, env) ?? '');
    return env.module.file.skim(facts, (each) => mentionsIn(each).built.some(isBean))
      ? newsOf(names, facts, instanceCodeOf, env)
      : [];
  });
  const inBeans = [...built].flatMap(([value, registration]) =>
    lineageOf(value)
      .classes.flatMap(newsInClass)
      .flatMap((at) => read(at, beans.of(registration)?.id ?? null)),
  );
  const inFactories = registrations.flatMap((registration) => {
    const code = registration.provider.kind === 'factory' ? registration.provider.slot.value : null;
    if (code?.kind !== 'function') return [];
    const news = newsIn(code.facts.body, code.env, { outer: null, within: { kind: 'function', facts: code.facts } });
    return news.flatMap((at) => read(at, beans.of(registration)?.id ?? null, true));
  });
  const outside = program.modules
    .flatMap(({ facts, env }) => newsOf(names, facts, codeBesideClasses, env))
    .filter(({ place }) => ![...enclosing(place)].some(({ kind }) => kind === 'class'))
    .flatMap((at) => read(at, null));
  return uniqueBy([...inBeans, ...inFactories, ...outside], ({ location }) => formatLocation(location));
}
