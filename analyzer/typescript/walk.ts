import type { ClassFacts, Expr, FunctionFacts, Statement } from './facts';

/** Where an expression sits. */
export interface Place {
  outer: Place | null;
  /** What encloses it most closely. */
  within:
    | { kind: 'function'; facts: FunctionFacts }
    | { kind: 'class'; facts: ClassFacts }
    | { kind: 'branch'; test: Expr; holds: boolean }
    | { kind: 'try' }
    | { kind: 'loop' };
}

export type Visitor = (expr: Expr, place: Place | null) => void;

/** Visits an expression and all within it, nested functions and classes too. */
export function walkExpression(expr: Expr, visit: Visitor, place: Place | null = null): void {
  visit(expr, place);
  switch (expr.kind) {
    case 'member':
    case 'spread':
    case 'unary':
      walkExpression(expr.of, visit, place);
      break;
    case 'index':
      walkAll([expr.of, expr.index], visit, place);
      break;
    case 'call':
    case 'new':
      walkExpression(expr.callee, visit, place);
      walkAll(expr.args, visit, place);
      break;
    case 'array':
      walkAll(expr.items, visit, place);
      break;
    case 'object':
      for (const { value } of expr.properties) walkExpression(value, visit, place);
      break;
    case 'function':
      for (const { fallback } of expr.facts.parameters) if (fallback) walkExpression(fallback, visit, place);
      walkStatements(expr.facts.body, visit, { outer: place, within: { kind: 'function', facts: expr.facts } });
      break;
    case 'class':
      walkAll(expr.facts.decorators, visit, place);
      walkAll(
        expr.facts.members.flatMap(({ value }) => value ?? []),
        visit,
        { outer: place, within: { kind: 'class', facts: expr.facts } },
      );
      break;
    case 'namespace':
      walkStatements(expr.body, visit, place);
      break;
    case 'conditional':
      walkExpression(expr.test, visit, place);
      walkExpression(expr.then, visit, branchOf(expr.test, true, place));
      walkExpression(expr.otherwise, visit, branchOf(expr.test, false, place));
      break;
    case 'binary':
      walkAll([expr.left, expr.right], visit, place);
      break;
    case 'assign':
      walkAll([expr.target, expr.value], visit, place);
      break;
    case 'template':
    case 'other':
      walkAll(expr.parts, visit, place);
      break;
    default:
  }
}

function walkAll(exprs: Expr[], visit: Visitor, place: Place | null): void {
  for (const expr of exprs) walkExpression(expr, visit, place);
}

function branchOf(test: Expr, holds: boolean, outer: Place | null): Place {
  return { outer, within: { kind: 'branch', test, holds } };
}

function endsProcess(expr: Expr): boolean {
  const callee = expr.kind === 'call' ? expr.callee : null;
  return callee?.kind === 'member' && callee.name === 'exit' && callee.of.kind === 'name' && callee.of.name === 'process';
}

function leaves(body: Statement[]): boolean {
  const last = body.at(-1);
  return last?.kind === 'return' || last?.kind === 'throw' || (last?.kind === 'expression' && endsProcess(last.value));
}

export function walkStatements(body: Statement[], visit: Visitor, start: Place | null = null): void {
  let place = start;
  for (const statement of body) {
    switch (statement.kind) {
      case 'block':
        walkStatements(statement.body, visit, place);
        break;
      case 'if':
        walkExpression(statement.test, visit, place);
        walkStatements(statement.then, visit, branchOf(statement.test, true, place));
        walkStatements(statement.otherwise, visit, branchOf(statement.test, false, place));
        if (leaves(statement.then)) place = branchOf(statement.test, false, place);
        break;
      case 'loop':
        if (statement.over) walkExpression(statement.over, visit, place);
        walkStatements(statement.body, visit, { outer: place, within: { kind: 'loop' } });
        break;
      case 'try':
        walkStatements(statement.body, visit, statement.rescue.length > 0 ? { outer: place, within: { kind: 'try' } } : place);
        walkStatements([...statement.rescue, ...statement.always], visit, place);
        break;
      case 'jump':
        break;
      default:
        if (statement.value) walkExpression(statement.value, visit, place);
    }
  }
}

/** Whether any expression in some statements passes a test, in nested functions and classes too. */
export function someExpression(body: Statement[], test: (expr: Expr) => boolean): boolean {
  let found = false;
  walkStatements(body, (expr) => {
    found ||= test(expr);
  });
  return found;
}

/** From the innermost outward. */
export function* enclosing(place: Place | null): Generator<Place['within']> {
  for (let at = place; at; at = at.outer) yield at.within;
}

/** The statements of a body and of its blocks, but not of nested functions. */
export function* statementsIn(body: Statement[]): Generator<Statement> {
  for (const statement of body) {
    yield statement;
    if (statement.kind === 'block' || statement.kind === 'loop') yield* statementsIn(statement.body);
    else if (statement.kind === 'if') yield* statementsIn([...statement.then, ...statement.otherwise]);
    else if (statement.kind === 'try') yield* statementsIn([...statement.body, ...statement.rescue, ...statement.always]);
  }
}

/** The field in `this.field`. */
export function fieldOf(expr: Expr): string | null {
  return expr.kind === 'member' && expr.of.kind === 'this' ? expr.name : null;
}
