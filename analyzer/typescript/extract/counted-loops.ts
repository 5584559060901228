import { ts } from 'ts-morph';
import type { Expr, Statement } from '../facts';
import { walkStatements } from '../walk';
import { textOf } from './syntax';

const { SyntaxKind: Kind } = ts;
const MOST_ROUNDS = 100;

function numberIn(node: ts.Node | undefined): number {
  return node && ts.isNumericLiteral(node) ? Number(node.text) : NaN;
}

function isNamed(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && textOf(node) === name;
}

function addsOne(step: ts.Expression, name: string): boolean {
  if (ts.isPrefixUnaryExpression(step) || ts.isPostfixUnaryExpression(step))
    return step.operator === Kind.PlusPlusToken && isNamed(step.operand, name);
  if (!ts.isBinaryExpression(step) || step.operatorToken.kind !== Kind.PlusEqualsToken) return false;
  return isNamed(step.left, name) && numberIn(step.right) === 1;
}

/** `for (let i = 0; i < 3; i++)` as a loop over its numbers. */
export function countedLoop({ initializer, condition, incrementor }: ts.ForStatement, body: Statement[]): Statement | null {
  const [counter, other] = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  if (!counter || other || !ts.isIdentifier(counter.name) || !condition || !ts.isBinaryExpression(condition)) return null;
  const name = textOf(counter.name);
  const { left, operatorToken, right, pos, end } = condition;
  const extra = operatorToken.kind === Kind.LessThanEqualsToken ? 1 : operatorToken.kind === Kind.LessThanToken ? 0 : NaN;
  const first = numberIn(counter.initializer);
  const length = numberIn(right) - first + extra;
  if (!Number.isInteger(length) || length > MOST_ROUNDS || !isNamed(left, name) || !incrementor || !addsOne(incrementor, name))
    return null;
  const writes: Expr[] = [];
  walkStatements(body, (expr) => {
    if (expr.kind === 'assign' && expr.target.kind === 'name' && expr.target.name === name) writes.push(expr);
  });
  const items = Array.from({ length }, (_, index): Expr => ({ kind: 'literal', pos, end, value: first + index }));
  return writes.length > 0 ? null : { kind: 'loop', target: name, over: { kind: 'array', pos, end, items }, body };
}
