// Reads a method as the calls that it makes on other beans, for a dry run.
import type { Action } from '../model/plan';
import { lineageOf, methodsOf } from './evaluate/lineage';
import type { ClassValue } from './evaluate/values';
import type { Expr, ExprOf, MemberFacts, Statement } from './facts';
import { printExpr } from './print';
import type { Script } from './script';
import { enclosing, fieldOf, statementsIn, walkExpression, type Place } from './walk';

export interface Obtaining {
  beans: string[];
  context: string | null;
}

/** Says whether a call asks the container for beans. */
export type ObtainingAt = (call: ExprOf<'call'>) => Obtaining | undefined;

export interface Visit {
  expr: Expr;
  place: Place | null;
}

interface Surroundings {
  /** The field whose initializer the code is. */
  initializes?: MemberFacts;
  /** The statements around code that is in no function. */
  declarations?: Statement[];
}

const ITERATORS = new Set(['forEach', 'map', 'flatMap', 'filter', 'reduce', 'some', 'every', 'find', 'from']);

export function isIteration(expr: Expr): expr is ExprOf<'call'> {
  return expr.kind === 'call' && expr.callee.kind === 'member' && ITERATORS.has(expr.callee.name);
}

function flowAt({ expr, place }: Visit, visits: Visit[]): Action['flow'] {
  const isWithin = (part: Expr): boolean => part.pos <= expr.pos && expr.end <= part.end;
  const kinds = [...enclosing(place)].map(({ kind }) => kind);
  if (
    kinds.includes('loop') ||
    visits.some(({ expr: each }) => isIteration(each) && each.args.some((arg) => arg.kind === 'function' && isWithin(arg)))
  )
    return 'loop';
  const isShortCircuited = visits.some(
    ({ expr: each }) => each.kind === 'binary' && ['&&', '||', '??'].includes(each.operator) && isWithin(each.right),
  );
  return kinds.includes('branch') || isShortCircuited ? 'branch' : 'always';
}

/** The actions among some visited expressions, in the order in which they run. */
export function actionsIn(
  visits: Visit[],
  file: Script,
  obtainingAt: ObtainingAt,
  { initializes, declarations = [] }: Surroundings = {},
): Action[] {
  const named = new Map<Expr, { holder: string; once: boolean }>();
  const aliases = new Map<string, Expr>();
  const bodies = new Set(
    visits.flatMap(({ place }) =>
      [...enclosing(place)].flatMap((within) => (within.kind === 'function' ? [within.facts.body] : [])),
    ),
  );
  for (const each of [declarations, ...bodies].flatMap((body) => [...statementsIn(body)]))
    if (each.kind === 'declare' && typeof each.target === 'string' && each.value) aliases.set(each.target, each.value);
  const through = (expr: Expr): Expr => (expr.kind === 'name' ? (aliases.get(expr.name) ?? expr) : expr);
  if (initializes?.value) named.set(initializes.value, { holder: `this.${initializes.name}`, once: false });
  for (const { expr, place } of visits) {
    const field = expr.kind === 'assign' ? fieldOf(expr.target) : null;
    if (expr.kind !== 'assign' || field === null) continue;
    const isGuarded = [...enclosing(place)].some(
      (within) => within.kind === 'branch' && printExpr(within.test).includes(`this.${field}`),
    );
    named.set(through(expr.value), { holder: `this.${field}`, once: expr.operator !== '=' || isGuarded });
  }
  const holderOf = (written: Expr): string | null => {
    const expr = through(written);
    if (expr.kind === 'this') return 'this';
    if (expr.kind === 'assign') return holderOf(expr.target);
    if (expr.kind === 'call') return named.get(expr)?.holder ?? `call at ${expr.end}`;
    const field = expr.kind === 'name' ? expr.name : fieldOf(expr);
    return field === null ? null : expr.kind === 'name' ? field : `this.${field}`;
  };
  const calls = visits
    .filter((visit): visit is Visit & { expr: ExprOf<'call'> } => visit.expr.kind === 'call')
    .sort((a, b) => a.expr.end - b.expr.end);
  return calls.flatMap((visit): Action[] => {
    const { expr } = visit;
    const obtaining = obtainingAt(expr);
    const on = expr.callee.kind === 'member' ? holderOf(expr.callee.of) : null;
    if (!obtaining && on === null) return [];
    const once = named.get(expr)?.once ?? false;
    const flow = flowAt(visit, visits);
    const site = { flow: once && flow === 'branch' ? 'always' : flow, location: file.locate(expr.pos, expr.end) };
    if (obtaining)
      return obtaining.beans.map((bean) => ({
        ...site,
        kind: 'obtain',
        bean,
        into: holderOf(expr) ?? '',
        context: obtaining.context,
        once,
      }));
    return expr.callee.kind === 'member' && on !== null ? [{ ...site, kind: 'call', on, method: expr.callee.name }] : [];
  });
}

export function visitsIn(code: Expr | undefined): Visit[] {
  const visits: Visit[] = [];
  if (code) walkExpression(code, (expr, place) => visits.push({ expr, place }));
  return visits;
}

export function methodActions(value: ClassValue, name: string, obtainingAt: ObtainingAt): Action[] {
  const found = methodsOf(value).find(({ member }) => member.name === name);
  if (found) return actionsIn(visitsIn(found.member.value), found.owner.env.module.file, obtainingAt);
  // A field that holds a function is called like a method.
  return lineageOf(value).classes.flatMap(({ facts, env }) =>
    facts.members
      .filter((member) => member.name === name && member.value?.kind === 'function')
      .flatMap((member) => actionsIn(visitsIn(member.value), env.module.file, obtainingAt)),
  );
}

/** What the field initializers and constructors of a class and its bases do. */
export function constructionActions(value: ClassValue, obtainingAt: ObtainingAt): Action[] {
  return lineageOf(value)
    .classes.toReversed()
    .flatMap(({ facts, env }) => {
      const fields = facts.members.filter(
        (member) => member.kind === 'field' && !member.static && member.value?.kind !== 'function',
      );
      const own = (member: MemberFacts): Action[] =>
        actionsIn(visitsIn(member.value), env.module.file, obtainingAt, member.kind === 'field' ? { initializes: member } : {});
      // In a constructor, a parameter stands for the field of its name.
      const asFields = (action: Action): Action =>
        action.kind === 'call' && /^[\w\u00aa-\uffff$]+$/.test(action.on) && action.on !== 'this'
          ? { ...action, on: `this.${action.on}` }
          : action;
      return [
        ...fields.flatMap(own),
        ...facts.members
          .filter(({ kind }) => kind === 'constructor')
          .flatMap(own)
          .map(asFields),
      ];
    });
}
