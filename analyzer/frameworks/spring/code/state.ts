// Which fields of its class a method reads and changes.
import { CONSTRUCTOR, type Expr } from '../../../java/facts';
import { fieldsOf, isStatic, methodsOf, overloadsOf, propertyOf, type Method } from '../../../java/members';
import type { Type } from '../../../java/types';
import { everyExpr, variableOf } from '../../../java/walk';
import { classMetas, find, memberMetas } from '../annotations';

const MUTATOR =
  /^(?:add|put|remove|append|insert|offer|poll|push|pop|clear|merge|compute|replace|retain|set|increment|decrement|getAnd|accumulate|updateAnd|compareAnd|delete)/;
/** Libraries' classes that exist to be changed. A call on any other, such as a client or a template, says nothing. */
const CONTAINER =
  /(?:List|Set|Map|Queue|Deque|Stack|Collection|Cache|Adder|Vector|Hashtable)$|^(?:Atomic\w+|String(?:Builder|Buffer|Joiner))$/;

export interface FieldUse {
  reads: Set<string>;
  writes: Set<string>;
}

function addUses(type: Type, method: Method, uses: FieldUse, seen: Set<Method> | null): void {
  const body = method.owner.bodyOf(method.facts);
  const all = body ? everyExpr(body) : [];
  const locals = new Set([
    ...method.facts.parameters.map(({ name }) => name),
    ...all.flatMap((expr) => (expr.kind === 'local' ? expr.name : expr.kind === 'lambda' ? expr.parameters : [])),
  ]);
  const fieldAt = (expr: Expr | null): { name: string; typeName: string } | undefined => {
    const name = variableOf(expr);
    const field =
      name === null || (expr?.kind === 'name' && locals.has(name))
        ? undefined
        : fieldsOf(type).find(({ facts }) => facts.name === name);
    return field && !isStatic(field) ? { name: field.facts.name, typeName: field.facts.type.name } : undefined;
  };
  const overwritten = new Set<Expr>();
  for (const expr of all) {
    const target =
      expr.kind === 'assign' ? fieldAt(expr.to) : expr.kind === 'call' && MUTATOR.test(expr.name) ? fieldAt(expr.on) : undefined;
    if (target && (expr.kind === 'assign' || CONTAINER.test(target.typeName))) uses.writes.add(target.name);
    if (expr.kind === 'assign' && !expr.reads) overwritten.add(expr.to);
    const read = overwritten.has(expr) ? undefined : fieldAt(expr);
    if (read) uses.reads.add(read.name);
    if (seen && expr.kind === 'call' && (!expr.on || expr.on.kind === 'this') && expr.name !== CONSTRUCTOR)
      addCall(type, expr.name, expr.args.length, uses, seen);
  }
}

function addCall(type: Type, name: string, count: number | null, uses: FieldUse, seen: Set<Method>): void {
  const [method] = overloadsOf(type, name, count);
  // One that is not written is Lombok's or a record's.
  const field = method ? undefined : fieldsOf(type).find(({ facts }) => facts.name === propertyOf(name) || facts.name === name);
  if (field) (count === 0 ? uses.reads : uses.writes).add(field.facts.name);
  if (method && !seen.has(method) && seen.size < 50) addUses(type, method, uses, seen.add(method));
}

/** With the class's own methods that it calls. */
export function fieldsUsedByCall(type: Type, name: string, count: number | null): FieldUse {
  const uses: FieldUse = { reads: new Set(), writes: new Set() };
  addCall(type, name, count, uses, new Set());
  return uses;
}

export function fieldsUsedIn(type: Type, method: Method): FieldUse {
  const uses: FieldUse = { reads: new Set(), writes: new Set() };
  addUses(type, method, uses, null);
  return uses;
}

/** A field that changes after the bean is set up. `setUp` names the methods that Spring calls for that. */
export function mutableFieldOf(type: Type, setUp: string[]): string | null {
  const isSetUp = (method: Method): boolean =>
    setUp.includes(method.facts.name) ||
    /^set(?:ApplicationContext|Bean\w+|Environment)$/.test(method.facts.name) ||
    find(memberMetas(method), 'Value') !== undefined;
  const isBound = type.declaration !== null && find(classMetas(type.declaration), 'ConfigurationProperties') !== undefined;
  const written = methodsOf(type).flatMap((method) => (isSetUp(method) ? [] : [...fieldsUsedIn(type, method).writes]));
  const settable = fieldsOf(type).filter((field) => {
    const metas = memberMetas(field);
    const { type: declared, value, modifiers } = field.facts;
    const isOpenContainer =
      value?.kind === 'new' && value.args.length === 0 && CONTAINER.test(declared.name) && !modifiers.includes('private');
    if (isOpenContainer && !isStatic(field)) return true;
    const hasSetter = find([...metas, ...classMetas(field.owner)], 'lombok.Setter', 'lombok.Data');
    return (
      hasSetter &&
      !isStatic(field) &&
      !field.facts.modifiers.includes('final') &&
      !find(metas, 'Autowired', 'Inject', 'Resource', 'Value')
    );
  });
  return isBound ? null : (written[0] ?? settable[0]?.facts.name ?? null);
}
