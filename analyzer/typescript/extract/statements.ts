import { ts } from 'ts-morph';
import type { Expr, Property, Statement } from '../facts';
import { ascend, descend } from './bounds';
import type { Changes } from './changes';
import { classFacts } from './classes';
import { countedLoop } from './counted-loops';
import { expression, opaque } from './expressions';
import { functionExpression, pattern } from './functions';
import { plainName, textOf } from './syntax';

const { SyntaxKind: Kind } = ts;

export function statements(nodes: readonly ts.Statement[], changes: Changes): Statement[] {
  const out: Statement[] = [];
  for (const node of nodes) statement(node, out, changes);
  return out;
}

function bodyOf(node: ts.Statement | undefined, changes: Changes): Statement[] {
  if (!node) return [];
  return statements(ts.isBlock(node) ? node.statements : [node], changes);
}

export function statement(node: ts.Statement, out: Statement[], changes: Changes): void {
  descend();
  statementByKind(node, out, changes);
  ascend();
}

function statementByKind(node: ts.Statement, out: Statement[], changes: Changes): void {
  switch (node.kind) {
    case Kind.VariableStatement:
      out.push(...declarations((node as ts.VariableStatement).declarationList, changes));
      return;
    case Kind.ExpressionStatement:
      out.push({ kind: 'expression', value: expression((node as ts.ExpressionStatement).expression, changes) });
      return;
    case Kind.ReturnStatement: {
      const value = (node as ts.ReturnStatement).expression;
      out.push({ kind: 'return', value: value ? expression(value, changes) : null });
      return;
    }
    case Kind.IfStatement: {
      const { expression: test, thenStatement, elseStatement } = node as ts.IfStatement;
      out.push({
        kind: 'if',
        test: expression(test, changes),
        then: bodyOf(thenStatement, changes),
        otherwise: bodyOf(elseStatement, changes),
      });
      return;
    }
    case Kind.ThrowStatement:
      out.push({ kind: 'throw', value: expression((node as ts.ThrowStatement).expression, changes) });
      return;
    case Kind.BreakStatement:
    case Kind.ContinueStatement:
      out.push({ kind: 'jump', to: node.kind === Kind.BreakStatement ? 'break' : 'continue' });
      return;
    case Kind.Block:
      out.push({ kind: 'block', body: bodyOf(node, changes) });
      return;
    case Kind.LabeledStatement:
      statement((node as ts.LabeledStatement).statement, out, changes);
      return;
    case Kind.TryStatement: {
      const { tryBlock, catchClause, finallyBlock } = node as ts.TryStatement;
      out.push({
        kind: 'try',
        body: bodyOf(tryBlock, changes),
        rescue: bodyOf(catchClause?.block, changes),
        always: bodyOf(finallyBlock, changes),
      });
      return;
    }
    case Kind.SwitchStatement:
      out.push(...switchAsIfs(node as ts.SwitchStatement, changes));
      return;
    default: {
      const found = ts.isIterationStatement(node, false) ? loop(node, changes) : declaration(node, changes);
      if (found) out.push(found);
    }
  }
}

function declarations(list: ts.VariableDeclarationList, changes: Changes): Statement[] {
  return list.declarations.map(({ name, initializer }) => {
    const value = initializer ? expression(initializer, changes) : null;
    if (value?.kind === 'class' && ts.isIdentifier(name)) value.facts.name ??= textOf(name);
    return { kind: 'declare', target: pattern(name, changes), value };
  });
}

function declaration(node: ts.Statement, changes: Changes): Statement | null {
  const { pos, end } = node;
  if (ts.isClassDeclaration(node)) {
    return {
      kind: 'declare',
      target: node.name ? textOf(node.name) : 'default',
      value: { kind: 'class', pos, end, facts: classFacts(node, changes) },
    };
  }
  if (ts.isFunctionDeclaration(node) && node.body) {
    return {
      kind: 'declare',
      target: node.name ? textOf(node.name) : 'default',
      value: functionExpression(node, changes),
      hoisted: true,
    };
  }
  if (ts.isEnumDeclaration(node)) {
    return {
      kind: 'declare',
      target: textOf(node.name),
      value: { kind: 'object', pos, end, properties: enumMembers(node, changes) },
    };
  }
  if (ts.isModuleDeclaration(node) && ts.isIdentifier(node.name) && node.body && ts.isModuleBlock(node.body)) {
    return {
      kind: 'declare',
      target: textOf(node.name),
      value: { kind: 'namespace', pos, end, body: statements(node.body.statements, changes) },
    };
  }
  if (ts.isImportEqualsDeclaration(node)) {
    const reference = node.moduleReference;
    const target = ts.isExternalModuleReference(reference) ? reference.expression : reference;
    const value: Expr = ts.isStringLiteral(target)
      ? { kind: 'import', pos, end, specifier: target.text, required: true }
      : expression(target, changes);
    return { kind: 'declare', target: textOf(node.name), value };
  }
  return null;
}

function enumMembers(node: ts.EnumDeclaration, changes: Changes): Property[] {
  let next: number | null = 0;
  return node.members.map((member) => {
    const counted: Expr = next === null ? opaque(member) : { kind: 'literal', pos: member.pos, end: member.end, value: next };
    const value = member.initializer ? expression(member.initializer, changes) : counted;
    next = value.kind === 'literal' && typeof value.value === 'number' ? value.value + 1 : null;
    return { key: plainName(member.name) ?? '', value };
  });
}

function loop(node: ts.IterationStatement, changes: Changes): Statement {
  const body = bodyOf(node.statement, changes);
  const counted = ts.isForStatement(node) ? countedLoop(node, body, changes) : null;
  if (counted) return counted;
  const head: Statement[] = [];
  if (ts.isForOfStatement(node) && ts.isVariableDeclarationList(node.initializer)) {
    const [variable] = node.initializer.declarations;
    if (variable)
      return { kind: 'loop', target: pattern(variable.name, changes), over: expression(node.expression, changes), body };
  }
  ts.forEachChild(node, (child) => {
    if (child === node.statement) return;
    if (!ts.isVariableDeclarationList(child)) head.push({ kind: 'expression', value: expression(child, changes) });
    else
      for (const { name } of child.declarations)
        head.push({ kind: 'declare', target: pattern(name, changes), value: opaque(name) });
  });
  return { kind: 'loop', target: null, over: null, body: [...head, ...body] };
}

function withoutFinalBreak(body: Statement[]): Statement[] {
  const last = body.at(-1);
  if (last?.kind === 'block') return [...body.slice(0, -1), ...withoutFinalBreak(last.body)];
  return last?.kind === 'jump' && last.to === 'break' ? body.slice(0, -1) : body;
}

function leaves(body: Statement[]): boolean {
  const last = body.at(-1);
  return last?.kind === 'block' ? leaves(last.body) : last?.kind === 'jump' || last?.kind === 'return' || last?.kind === 'throw';
}

function switchAsIfs(node: ts.SwitchStatement, changes: Changes): Statement[] {
  const subject = expression(node.expression, changes);
  const branches: { test: Expr; body: Statement[] }[] = [];
  let otherwise: Statement[] = [];
  let following: Statement[] = [];
  for (const clause of [...node.caseBlock.clauses].reverse()) {
    const own = statements(clause.statements, changes);
    const body = leaves(own) ? withoutFinalBreak(own) : [...own, ...following];
    const below = branches.at(-1);
    if (ts.isDefaultClause(clause)) otherwise = body;
    else {
      const { pos, end } = clause.expression;
      const test: Expr = {
        kind: 'binary',
        pos,
        end,
        operator: '===',
        left: subject,
        right: expression(clause.expression, changes),
      };
      if (own.length === 0 && below?.body === following) {
        below.test = { kind: 'binary', pos, end, operator: '||', left: test, right: below.test };
        continue;
      }
      branches.push({ test, body });
    }
    following = body;
  }
  return branches.reduce((rest, { test, body }): Statement[] => [{ kind: 'if', test, then: body, otherwise: rest }], otherwise);
}
