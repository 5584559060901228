import { ts } from 'ts-morph';
import { MUTATORS, type Expr, type Property } from '../facts';
import { ascend, descend } from './bounds';
import type { Changes } from './changes';
import { classFacts } from './classes';
import { functionExpression } from './functions';
import { plainName, textOf } from './syntax';

const { SyntaxKind: Kind } = ts;

export function expression(node: ts.Node, changes: Changes): Expr {
  descend();
  const expr = expressionByKind(node, changes);
  ascend();
  return expr;
}

function expressionByKind(node: ts.Node, changes: Changes): Expr {
  const { pos, end } = node;
  switch (node.kind) {
    case Kind.Identifier:
      return { kind: 'name', pos, end, name: ts.idText(node as ts.Identifier) };
    case Kind.PropertyAccessExpression: {
      const access = node as ts.PropertyAccessExpression;
      return { kind: 'member', pos, end, of: expression(access.expression, changes), name: textOf(access.name) };
    }
    case Kind.CallExpression:
      return call(node as ts.CallExpression, changes);
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return { kind: 'literal', pos, end, value: (node as ts.StringLiteral).text };
    case Kind.NumericLiteral:
      return { kind: 'literal', pos, end, value: Number((node as ts.NumericLiteral).text) };
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return { kind: 'literal', pos, end, value: node.kind === Kind.TrueKeyword };
    case Kind.NullKeyword:
      return { kind: 'literal', pos, end, value: null };
    case Kind.ThisKeyword:
      return { kind: 'this', pos, end };
    case Kind.MetaProperty:
      return {
        kind: 'name',
        pos,
        end,
        name: (node as ts.MetaProperty).keywordToken === Kind.ImportKeyword ? 'import.meta' : 'new.target',
      };
    case Kind.SuperKeyword:
      return { kind: 'super', pos, end };
    case Kind.AwaitExpression:
    case Kind.ParenthesizedExpression:
    case Kind.AsExpression:
    case Kind.SatisfiesExpression:
    case Kind.NonNullExpression:
    case Kind.TypeAssertionExpression:
    case Kind.ExpressionWithTypeArguments:
      return expression((node as ts.AwaitExpression).expression, changes);
    case Kind.QualifiedName: {
      const { left, right } = node as ts.QualifiedName;
      return { kind: 'member', pos, end, of: expression(left, changes), name: textOf(right) };
    }
    case Kind.ElementAccessExpression: {
      const access = node as ts.ElementAccessExpression;
      return {
        kind: 'index',
        pos,
        end,
        of: expression(access.expression, changes),
        index: expression(access.argumentExpression, changes),
      };
    }
    case Kind.NewExpression: {
      const construction = node as ts.NewExpression;
      return {
        kind: 'new',
        pos,
        end,
        callee: expression(construction.expression, changes),
        args: expressions(construction.arguments ?? [], changes),
      };
    }
    case Kind.ArrayLiteralExpression:
      return { kind: 'array', pos, end, items: expressions((node as ts.ArrayLiteralExpression).elements, changes) };
    case Kind.SpreadElement:
      return { kind: 'spread', pos, end, of: expression((node as ts.SpreadElement).expression, changes) };
    case Kind.ObjectLiteralExpression:
      return {
        kind: 'object',
        pos,
        end,
        properties: (node as ts.ObjectLiteralExpression).properties.map((each) => property(each, changes)),
      };
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
      return functionExpression(node as ts.ArrowFunction, changes);
    case Kind.ClassExpression:
      return { kind: 'class', pos, end, facts: classFacts(node as ts.ClassExpression, changes) };
    case Kind.ConditionalExpression: {
      const { condition, whenTrue, whenFalse } = node as ts.ConditionalExpression;
      const test = expression(condition, changes);
      return {
        kind: 'conditional',
        pos,
        end,
        test,
        then: expression(whenTrue, changes),
        otherwise: expression(whenFalse, changes),
      };
    }
    case Kind.BinaryExpression:
      return binary(node as ts.BinaryExpression, changes);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return unary(node as ts.PrefixUnaryExpression, changes);
    case Kind.TypeOfExpression:
      return { kind: 'unary', pos, end, operator: 'typeof', of: expression((node as ts.TypeOfExpression).expression, changes) };
    case Kind.DeleteExpression:
      return assignment(node, 'delete', expression((node as ts.DeleteExpression).expression, changes), opaque(node), changes);
    case Kind.TemplateExpression:
      return template(node as ts.TemplateExpression, changes);
    default:
      return other(node, changes);
  }
}

function expressions(nodes: readonly ts.Node[], changes: Changes): Expr[] {
  return nodes.map((node) => expression(node, changes));
}

export function opaque({ pos, end }: ts.TextRange): Expr {
  return { kind: 'other', pos, end, parts: [] };
}

function other(node: ts.Node, changes: Changes): Expr {
  const parts: Expr[] = [];
  ts.forEachChild(node, (child) => {
    if (!ts.isTypeNode(child)) parts.push(expression(child, changes));
  });
  return { kind: 'other', pos: node.pos, end: node.end, parts };
}

function call(node: ts.CallExpression, changes: Changes): Expr {
  const { pos, end } = node;
  const callee = expression(node.expression, changes);
  const args = expressions(node.arguments, changes);
  const [first] = args;
  const loadsModule = node.expression.kind === Kind.ImportKeyword || (callee.kind === 'name' && callee.name === 'require');
  if (loadsModule && first?.kind === 'literal')
    return { kind: 'import', pos, end, specifier: String(first.value), ...(callee.kind === 'name' && { required: true }) };
  if (callee.kind === 'member') {
    if (MUTATORS.has(callee.name)) changes.note(callee.of);
    else if (first && callee.name === 'assign' && callee.of.kind === 'name' && callee.of.name === 'Object') changes.note(first);
  }
  return { kind: 'call', pos, end, callee, args };
}

function property(node: ts.ObjectLiteralElementLike, changes: Changes): Property {
  if (ts.isSpreadAssignment(node)) return { key: null, value: expression(node.expression, changes) };
  const key = plainName(node.name) ?? expression((node.name as ts.ComputedPropertyName).expression, changes);
  if (ts.isPropertyAssignment(node)) return { key, value: expression(node.initializer, changes) };
  if (ts.isShorthandPropertyAssignment(node)) return { key, value: expression(node.name, changes) };
  const value = functionExpression(node, changes);
  if (ts.isSetAccessor(node)) return { key: 'set', value };
  return ts.isGetAccessor(node) ? { key, value, getter: true } : { key, value };
}

function assignment({ pos, end }: ts.Node, operator: string, target: Expr, value: Expr, changes: Changes): Expr {
  changes.note(target);
  return { kind: 'assign', pos, end, operator, target, value };
}

function binary(node: ts.BinaryExpression, changes: Changes): Expr {
  const token = node.operatorToken.kind;
  const operator = ts.tokenToString(token) ?? '';
  const left = expression(node.left, changes);
  const right = expression(node.right, changes);
  if (token >= Kind.FirstAssignment && token <= Kind.LastAssignment) return assignment(node, operator, left, right, changes);
  return { kind: 'binary', pos: node.pos, end: node.end, operator, left, right };
}

function unary(node: ts.PrefixUnaryExpression, changes: Changes): Expr {
  const { pos, end, operator } = node;
  const of = expression(node.operand, changes);
  if (operator === Kind.ExclamationToken) return { kind: 'unary', pos, end, operator: '!', of };
  if (operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken)
    return assignment(node, '++', of, opaque(node), changes);
  if (operator === Kind.MinusToken && of.kind === 'literal') return { kind: 'literal', pos, end, value: -Number(of.value) };
  return { kind: 'other', pos, end, parts: [of] };
}

function template({ pos, end, head, templateSpans }: ts.TemplateExpression, changes: Changes): Expr {
  const text = (piece: ts.TemplateLiteralLikeNode): Expr => ({
    kind: 'literal',
    pos: piece.pos,
    end: piece.end,
    value: piece.text,
  });
  const parts = [text(head)];
  for (const span of templateSpans) parts.push(expression(span.expression, changes), text(span.literal));
  return { kind: 'template', pos, end, parts };
}
