// What the code of a class does, whichever framework builds it.
import { memoized } from '../model/collections';
import type { ClassFacts, Expr, ExprOf, MemberFacts } from './facts';
import { enclosing, fieldOf, statementsIn, walkExpression, type Place } from './walk';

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
      if (expr.kind === 'call' && expr.callee.kind === 'member')
        code.calls.push({ expr, place, member, method: expr.callee.name, on: expr.callee.of });
      else if (expr.kind === 'new') code.constructions.push({ expr, place, member });
      else if (expr.kind === 'assign') code.assignments.push({ expr, place, member });
    });
  }
  return code;
});

/** The field that ends up with a call's result: at once, through a variable, or in a `then`. */
export function fieldKeeping({ expr: call, member, place }: ClassCode['calls'][number], code: ClassCode): string | null {
  const names = new Set<string>();
  const gives = (expr: Expr | null): boolean => {
    if (expr?.kind === 'binary') return ['??', '||'].includes(expr.operator) && (gives(expr.left) || gives(expr.right));
    if (expr?.kind === 'conditional') return gives(expr.then) || gives(expr.otherwise);
    return expr === call || (expr?.kind === 'name' && names.has(expr.name));
  };
  if (member.kind === 'field' && gives(member.value ?? null)) return member.name;
  for (const within of enclosing(place)) {
    const body = within.kind === 'function' ? statementsIn(within.facts.body) : [];
    for (const each of body)
      if (each.kind === 'declare' && typeof each.target === 'string' && gives(each.value)) names.add(each.target);
  }
  const [callback] = code.calls.find(({ method, on }) => method === 'then' && on === call)?.expr.args ?? [];
  const parameter = callback?.kind === 'function' ? callback.facts.parameters[0]?.target : undefined;
  if (typeof parameter === 'string') names.add(parameter);
  const stores = code.assignments.filter((each) => each.member === member && gives(each.expr.value));
  return stores.map(({ expr }) => fieldOf(expr.target)).find((field) => field !== null) ?? null;
}
