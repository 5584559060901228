// What an instance of a class remembers.
import type { Location } from '../model/location';
import { codeOf, type ClassCode } from './class-code';
import { locateIn, membersOf } from './evaluate/lineage';
import type { ClassValue } from './evaluate/values';
import { MUTATORS, type Expr, type MemberFacts } from './facts';
import { enclosing, fieldOf, walkExpression, type Place } from './walk';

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
function setUpTest(
  calls: ClassCode['calls'],
  startHooks: string[],
): (use: { member: MemberFacts; place: Place | null }) => boolean {
  const isSetUp = ({ member, place }: { member: MemberFacts; place: Place | null }, depth = 0): boolean => {
    // A callback may run at any later time.
    if ([...enclosing(place)].filter(({ kind }) => kind === 'function').length > 1) return false;
    if (member.kind === 'constructor' || startHooks.includes(member.name)) return true;
    const callers =
      member.access && depth < 3 ? calls.filter(({ on, method }) => on.kind === 'this' && method === member.name) : [];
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

  const written = assignments.find(
    (use) => (fieldOf(use.expr.target) !== null || ownsCollection(rootField(use.expr.target))) && !isSetUp(use),
  );
  if (written) return rootField(written.expr.target);
  const filled = calls.find((use) => MUTATORS.has(use.method) && ownsCollection(rootField(use.on)) && !isSetUp(use));
  if (filled) return rootField(filled.on);
  // A stream has subscribers, and an empty collection that others can reach is there for them to fill.
  const shared = members.find(
    ({ member }) => STREAMS.test(constructedName(member.value)) || (!member.access && isEmptyCollection(member.value)),
  );
  return shared?.member.name ?? null;
}

/** The private constructor of a class that builds and keeps one instance of itself. */
export function guardedConstructorOf(value: ClassValue): Location | null {
  const { members, name } = value.facts;
  const guarded = members.find((member) => member.kind === 'constructor' && member.access);
  if (!guarded) return null;
  const buildsSelf = (expr: Expr | undefined): boolean =>
    expr?.kind === 'new' && (expr.callee.kind === 'this' || constructedName(expr) === name);
  const statics = members.filter((member) => member.static);
  const fields = new Set(statics.filter(({ kind }) => kind === 'field').map((member) => member.name));
  const kept: Expr[] = statics.flatMap((member) => member.value ?? []);
  for (const code of [...kept]) {
    walkExpression(code, (expr) => {
      if (expr.kind === 'assign' && expr.target.kind === 'member' && fields.has(expr.target.name))
        kept.push(expr.value.kind === 'binary' ? expr.value.right : expr.value);
    });
  }
  return kept.some(buildsSelf) ? locateIn(value, guarded.nameSpan) : null;
}

/** The fields that a method reads and writes, itself or through the methods that it calls. */
export function fieldsUsedBy(value: ClassValue, method: MemberFacts): { reads: Set<string>; writes: Set<string> } {
  const members = membersOf(value).map(({ member }) => member);
  const reached = new Set([method]);
  const used = { reads: new Set<string>(), writes: new Set<string>() };
  const overwritten = new Set<Expr>();
  const visit = (expr: Expr): void => {
    const changed = expr.kind === 'assign' ? expr.target : expr.kind === 'member' && MUTATORS.has(expr.name) ? expr.of : null;
    const written = changed && rootField(changed);
    if (written) used.writes.add(written);
    if (expr.kind === 'assign' && expr.operator === '=') overwritten.add(expr.target);
    const field = fieldOf(expr);
    const target = members.find(({ name }) => name === field);
    if (target && target.kind !== 'field') reached.add(target);
    else if (field !== null && !overwritten.has(expr)) used.reads.add(field);
  };
  for (const { value: code } of reached) if (code) walkExpression(code, visit);
  return used;
}

/** Whether a method needs a constructed object. */
export function usesFields(value: ClassValue, method: MemberFacts, except: ReadonlySet<string> = new Set()): boolean {
  const { reads, writes } = fieldsUsedBy(value, method);
  return [...reads, ...writes].some((field) => !except.has(field));
}
