import { ts } from 'ts-morph';
import type { Expr, Statement } from '../facts';
import { walkStatements } from '../walk';
import type { Changes } from './changes';
import { expression } from './expressions';
import { textOf } from './syntax';

const { SyntaxKind: Kind } = ts;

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

/** `for (let i = 0; i < 3; i++)` and its kind. */
export function countedLoop(
  { initializer, condition, incrementor }: ts.ForStatement,
  body: Statement[],
  changes: Changes,
): Statement | null {
  const [counter, other] = initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  if (!counter || other || !ts.isIdentifier(counter.name) || !condition || !ts.isBinaryExpression(condition)) return null;
  const name = textOf(counter.name);
  const { left, operatorToken, right } = condition;
  const extra = operatorToken.kind === Kind.LessThanEqualsToken ? 1 : operatorToken.kind === Kind.LessThanToken ? 0 : NaN;
  const first = numberIn(counter.initializer);
  if (!Number.isInteger(first + extra) || !isNamed(left, name) || !incrementor || !addsOne(incrementor, name)) return null;
  const writes: Expr[] = [];
  walkStatements(body, (expr) => {
    if (expr.kind === 'assign' && expr.target.kind === 'name' && expr.target.name === name) writes.push(expr);
  });
  return writes.length > 0
    ? null
    : { kind: 'loop', target: name, over: expression(right, changes), counts: { first, extra }, body };
}
