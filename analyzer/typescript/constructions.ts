// The places where code builds a class with `new`.
import { memoized } from '../model/collections';
import { codeOf } from './class-code';
import type { Environment } from './evaluate/environment';
import { lineageOf } from './evaluate/lineage';
import type { ClassValue } from './evaluate/values';
import type { Expr, ExprOf, Statement } from './facts';
import { enclosing, walkStatements, type Place } from './walk';

export interface NewAt {
  expr: ExprOf<'new'>;
  place: Place | null;
  env: Environment;
}

export function newsIn(body: Statement[], env: Environment, start: Place | null): NewAt[] {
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

export const newsInClass = memoized((value: ClassValue): NewAt[] =>
  lineageOf(value).classes.flatMap(({ facts, env }) =>
    codeOf(facts).constructions.map(({ expr, place }) => ({ expr, place, env })),
  ),
);

export function exportedName(callee: Expr, { module }: Environment): string | null {
  if (callee.kind === 'member') return callee.name;
  if (callee.kind !== 'name') return null;
  const imported = module.imports.get(callee.name)?.name;
  return imported === undefined || imported === 'default' ? callee.name : imported;
}

/** Of some injected properties, those that the code around the `new` does not set itself. */
export function leftEmpty(fields: string[], value: ClassValue, { place, env }: NewAt): string[] {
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
