// `new` on classes that Nest could build.
import { memoized } from '../../model/collections';
import type { Construction } from '../../model/wiring';
import { codeOf } from '../../typescript/class-code';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf, lineageOf } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import type { Expr, ExprOf, Statement } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { enclosing, walkStatements, type Place } from '../../typescript/walk';
import type { EntryPoint } from './entry-points';
import { propertyNeedsOf } from './needs';
import { builtClass, type Registry } from './registry';

interface NewAt {
  expr: ExprOf<'new'>;
  place: Place | null;
  env: Environment;
}

function newsIn(body: Statement[], env: Environment, start: Place | null): NewAt[] {
  const found: NewAt[] = [];
  walkStatements(
    body,
    (expr, place) => {
      if (expr.kind === 'new') found.push({ expr, place, env });
    },
    start,
  );
  return found;
}

const newsInClass = memoized((value: ClassValue): NewAt[] =>
  lineageOf(value).classes.flatMap(({ facts, env }) =>
    codeOf(facts).constructions.map(({ expr, place }) => ({ expr, place, env })),
  ),
);

function exportedName(callee: Expr, { module }: Environment): string | null {
  if (callee.kind === 'member') return callee.name;
  if (callee.kind !== 'name') return null;
  const imported = module.imports.get(callee.name)?.name;
  return imported === undefined || imported === 'default' ? callee.name : imported;
}

/** The injected properties that the code around the `new` does not set itself. */
function emptyMembers(value: ClassValue, { place, env }: NewAt): string[] {
  const fields = propertyNeedsOf(value).flatMap(({ field, toleratesAbsence }) =>
    toleratesAbsence || field === null ? [] : field,
  );
  if (fields.length === 0) return fields;
  const assigned = new Set<string>();
  const body = [...enclosing(place)].find((within) => within.kind === 'function')?.facts.body ?? env.module.facts.statements;
  walkStatements(body, (expr) => {
    if (expr.kind === 'assign' && expr.target.kind === 'member') assigned.add(expr.target.name);
    if (expr.kind === 'assign' && expr.target.kind === 'index' && expr.target.index.kind === 'literal')
      assigned.add(String(expr.target.index.value));
    if (expr.kind === 'object') for (const { key } of expr.properties) if (typeof key === 'string') assigned.add(key);
  });
  // A class may also fill the property itself, from its constructor or a setter.
  for (const { expr } of lineageOf(value).classes.flatMap(({ facts }) => codeOf(facts).assignments))
    if (expr.target.kind === 'member') assigned.add(expr.target.name);
  return fields.filter((field) => !assigned.has(field));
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
