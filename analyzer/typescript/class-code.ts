// What the code of a class does, whichever framework builds it.
import { memoized } from '../model/collections';
import type { Location } from '../model/location';
import { locateIn, membersOf } from './evaluate/lineage';
import type { ClassValue } from './evaluate/values';
import { MUTATORS, type ClassFacts, type Expr, type ExprOf, type MemberFacts } from './facts';
import { enclosing, fieldOf, walkExpression, type Place } from './walk';

export interface Use<K extends Expr['kind']> {
  expr: ExprOf<K>;
  place: Place | null;
  member: MemberFacts;
}

export interface ClassCode {
  /** Calls of methods, on anything. */
  calls: (Use<'call'> & { method: string; on: Expr })[];
  constructions: Use<'new'>[];
  assignments: Use<'assign'>[];
}

/** The calls, `new`s and assignments in a class's own instance members. */
export const codeOf = memoized(({ members }: ClassFacts): ClassCode => {
  const code: ClassCode = { calls: [], constructions: [], assignments: [] };
  for (const member of members) {
    if (!member.value || member.static) continue;
    walkExpression(member.value, (expr, place) => {
      if (expr.kind === 'call' && expr.callee.kind === 'member') code.calls.push({ expr, place, member, method: expr.callee.name, on: expr.callee.of });
      else if (expr.kind === 'new') code.constructions.push({ expr, place, member });
      else if (expr.kind === 'assign') code.assignments.push({ expr, place, member });
    });
  }
  return code;
});

const COLLECTIONS = /^(?:(?:Weak)?(?:Map|Set)|Array|(?:Behavior|Replay|Async)?Subject|EventEmitter2?)$/;
const STREAMS = /Subject|Emitter/;

function constructedName(expr: Expr | undefined): string {
  return expr?.kind === 'new' && expr.callee.kind === 'name' ? expr.callee.name : '';
}

function isCollection(expr: Expr | undefined): boolean {
  return expr?.kind === 'array' || expr?.kind === 'object' || COLLECTIONS.test(constructedName(expr));
}

function isEmptyCollection(expr: Expr | undefined): boolean {
  if (expr?.kind === 'array') return expr.items.length === 0;
  if (expr?.kind === 'object') return expr.properties.length === 0;
  return expr?.kind === 'new' && expr.args.length === 0 && isCollection(expr);
}

/** The field in `this.field.a[b]`. */
function rootField(expr: Expr): string | null {
  return fieldOf(expr) ?? (expr.kind === 'member' || expr.kind === 'index' ? rootField(expr.of) : null);
}

/** Whether code runs only while the instance is set up: in the constructor, a start hook, or a private method that only those call. */
function setUpTest(calls: ClassCode['calls'], startHooks: string[]): (use: { member: MemberFacts; place: Place | null }) => boolean {
  const isSetUp = ({ member, place }: { member: MemberFacts; place: Place | null }, depth = 0): boolean => {
    // A callback may run at any later time.
    if ([...enclosing(place)].filter(({ kind }) => kind === 'function').length > 1) return false;
    if (member.kind === 'constructor' || startHooks.includes(member.name)) return true;
    const callers = member.access && depth < 3 ? calls.filter(({ on, method }) => on.kind === 'this' && method === member.name) : [];
    return callers.length > 0 && callers.every((caller) => isSetUp(caller, depth + 1));
  };
  return (use) => isSetUp(use);
}

/** A field whose content changes once the instance is set up, so that two instances come to differ. */
export function mutableFieldOf(value: ClassValue, startHooks: string[]): string | null {
  const members = membersOf(value);
  const code = [...new Set(members.map(({ owner }) => owner.facts))].map(codeOf);
  const assignments = code.flatMap((each) => each.assignments);
  const calls = code.flatMap((each) => each.calls);
  const isSetUp = setUpTest(calls, startHooks);
  const initial = new Map<string | null, Expr | undefined>(members.map(({ member }) => [member.name, member.value]));
  for (const { expr, member } of assignments) if (member.kind === 'constructor') initial.set(fieldOf(expr.target), expr.value);
  const ownsCollection = (field: string | null): boolean => field !== null && isCollection(initial.get(field));

  const written = assignments.find((use) => (fieldOf(use.expr.target) !== null || ownsCollection(rootField(use.expr.target))) && !isSetUp(use));
  if (written) return rootField(written.expr.target);
  const filled = calls.find((use) => MUTATORS.has(use.method) && ownsCollection(rootField(use.on)) && !isSetUp(use));
  if (filled) return rootField(filled.on);
  // A stream has subscribers, and an empty collection that others can reach is there for them to fill.
  const shared = members.find(({ member }) => STREAMS.test(constructedName(member.value)) || (!member.access && isEmptyCollection(member.value)));
  return shared?.member.name ?? null;
}

/** The private constructor of a class that builds and keeps one instance of itself. */
export function guardedConstructorOf(value: ClassValue): Location | null {
  const { members, name } = value.facts;
  const guarded = members.find((member) => member.kind === 'constructor' && member.access);
  if (!guarded) return null;
  const buildsSelf = (expr: Expr | undefined): boolean => expr?.kind === 'new' && (expr.callee.kind === 'this' || constructedName(expr) === name);
  const statics = members.filter((member) => member.static);
  const fields = new Set(statics.filter(({ kind }) => kind === 'field').map((member) => member.name));
  const kept: Expr[] = statics.flatMap((member) => member.value ?? []);
  for (const code of [...kept]) {
    walkExpression(code, (expr) => {
      if (expr.kind === 'assign' && expr.target.kind === 'member' && fields.has(expr.target.name)) kept.push(expr.value.kind === 'binary' ? expr.value.right : expr.value);
    });
  }
  return kept.some(buildsSelf) ? locateIn(value, guarded.nameSpan) : null;
}

/** Whether a method reads or writes a field, itself or through the methods that it calls, and so needs a constructed object. */
export function usesFields(value: ClassValue, method: MemberFacts, except: ReadonlySet<string> = new Set()): boolean {
  const members = membersOf(value).map(({ member }) => member);
  const reached = new Set([method]);
  const read: string[] = [];
  for (const { value: code } of reached) {
    if (!code) continue;
    walkExpression(code, (expr) => {
      const field = fieldOf(expr);
      if (field === null || except.has(field)) return;
      const target = members.find(({ name }) => name === field);
      if (target && target.kind !== 'field') reached.add(target);
      else read.push(field);
    });
  }
  return read.length > 0;
}
