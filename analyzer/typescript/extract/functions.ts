import { ts } from 'ts-morph';
import { namesIn, type Expr, type FunctionFacts, type ParameterFacts, type Pattern } from '../facts';
import type { Changes } from './changes';
import { expression } from './expressions';
import { statements } from './statements';
import { modifiersOf, plainName, textOf } from './syntax';
import { typeFacts } from './types';

export function decoratorsOf(node: ts.Node, changes: Changes): Expr[] | undefined {
  const decorators = modifiersOf(node)?.filter(ts.isDecorator);
  return decorators?.length ? decorators.map((decorator) => expression(decorator.expression, changes)) : undefined;
}

export function pattern(name: ts.BindingName, changes: Changes): Pattern {
  if (ts.isIdentifier(name)) return textOf(name);
  const kind = ts.isObjectBindingPattern(name) ? 'object' : 'array';
  const elements: Exclude<Pattern, string>['elements'] = [];
  name.elements.forEach((element, index) => {
    if (ts.isOmittedExpression(element)) return;
    const target = pattern(element.name, changes);
    const written = element.propertyName ? plainName(element.propertyName) : target;
    const key = kind === 'object' && typeof written === 'string' ? written : String(index);
    const fallback = element.initializer && { fallback: expression(element.initializer, changes) };
    const { pos, end, propertyName } = element;
    const computed = propertyName &&
      ts.isComputedPropertyName(propertyName) && { computed: expression(propertyName.expression, changes) };
    elements.push({ pos, end, key, target, ...computed, ...fallback, ...(element.dotDotDotToken && { rest: true }) });
  });
  return { kind, elements };
}

function parameterFacts(node: ts.ParameterDeclaration, inConstructor: boolean, changes: Changes): ParameterFacts {
  const facts: ParameterFacts = { pos: node.pos, end: node.end, target: pattern(node.name, changes) };
  const decorators = decoratorsOf(node, changes);
  if (decorators) facts.decorators = decorators;
  if (node.initializer) facts.fallback = expression(node.initializer, changes);
  if (node.dotDotDotToken) facts.rest = true;
  if (inConstructor) {
    if (node.type) facts.type = typeFacts(node.type, changes);
    if (node.questionToken) facts.optional = true;
    if (node.modifiers?.some((modifier) => !ts.isDecorator(modifier))) facts.field = true;
  }
  return facts;
}

export function functionExpression(node: ts.FunctionLikeDeclaration, changes: Changes): Expr {
  const inConstructor = ts.isConstructorDeclaration(node);
  const parameters = node.parameters.map((parameter) => parameterFacts(parameter, inConstructor, changes));
  if (parameters[0]?.target === 'this') parameters.shift();
  const facts: FunctionFacts = { parameters, body: [] };
  if (ts.isArrowFunction(node)) facts.arrow = true;
  const { body } = node;
  if (body) {
    changes.within(() => {
      facts.body = ts.isBlock(body)
        ? statements(body.statements, changes)
        : [{ kind: 'return', value: expression(body, changes) }];
      return [...parameters, ...facts.body.filter((each) => each.kind === 'declare')].flatMap(({ target }) => namesIn(target));
    });
  }
  return { kind: 'function', pos: node.pos, end: node.end, facts };
}
