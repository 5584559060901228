import { ts } from 'ts-morph';
import type { ClassFacts, MemberFacts } from '../facts';
import type { Changes } from './changes';
import { expression } from './expressions';
import { decoratorsOf, functionExpression } from './functions';
import { statements } from './statements';
import { hasModifier, plainName, spanOf, textOf } from './syntax';
import { typeFacts } from './types';

export function classFacts(node: ts.ClassLikeDeclaration, changes: Changes): ClassFacts {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const afterModifiers = node.modifiers?.end ?? node.pos;
  return {
    name: node.name ? textOf(node.name) : null,
    nameSpan: node.name ? spanOf(node.name) : { pos: afterModifiers, end: node.members.pos },
    base: base ? expression(base.expression, changes) : null,
    decorators: decoratorsOf(node, changes) ?? [],
    members: node.members.flatMap((member) => memberFacts(member, changes) ?? []),
  };
}

function memberFacts(node: ts.ClassElement, changes: Changes): MemberFacts | null {
  const member = shapeOf(node, changes);
  if (!member) return null;
  const decorators = decoratorsOf(node, changes);
  if (decorators) member.decorators = decorators;
  if (node.name && ts.isComputedPropertyName(node.name)) member.computed = expression(node.name.expression, changes);
  if (hasModifier(node, ts.SyntaxKind.StaticKeyword)) member.static = true;
  if (hasModifier(node, ts.SyntaxKind.PrivateKeyword) || member.name.startsWith('#')) member.access = 'private';
  else if (hasModifier(node, ts.SyntaxKind.ProtectedKeyword)) member.access = 'protected';
  return member;
}

function shapeOf(node: ts.ClassElement, changes: Changes): MemberFacts | null {
  if (ts.isClassStaticBlockDeclaration(node)) {
    // Only what it changes matters: those static members are then no constants.
    statements(node.body.statements, changes);
    return null;
  }
  if (ts.isConstructorDeclaration(node)) {
    const nameSpan = { pos: node.pos, end: node.parameters.pos - 1 };
    return node.body ? { kind: 'constructor', name: 'constructor', nameSpan, value: functionExpression(node, changes) } : null;
  }
  if (!node.name) return null;
  const name = plainName(node.name) ?? '[computed]';
  const nameSpan = spanOf(node.name);
  if (ts.isPropertyDeclaration(node)) {
    const field: MemberFacts = { kind: 'field', name, nameSpan };
    if (node.initializer) field.value = expression(node.initializer, changes);
    if (node.type) field.type = typeFacts(node.type, changes);
    if (node.questionToken) field.optional = true;
    return field;
  }
  // Overloads and abstract methods have no body, and do not exist at run time.
  if (!(ts.isMethodDeclaration(node) || ts.isAccessor(node)) || !node.body) return null;
  if (ts.isSetAccessor(node)) return { kind: 'method', name: `set ${name}`, nameSpan, value: functionExpression(node, changes) };
  return { kind: ts.isGetAccessor(node) ? 'getter' : 'method', name, nameSpan, value: functionExpression(node, changes) };
}
