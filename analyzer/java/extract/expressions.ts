import { CONSTRUCTOR, type Annotation, type Expr, type Span } from '../facts';
import { childOf, childOfType, type Node } from './parser';
import { typeOf } from './types';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', s: ' ' };
const TYPES = /_type$|^(?:scoped_)?type_identifier$|^(?:modifiers|dimensions|type_arguments|catch_formal_parameter)$/;

function stringIn(literal: string): string {
  const content = literal.startsWith('"""') ? literal.slice(3, -3).trim() : literal.slice(1, -1);
  return content.replace(/\\(?:u+([\da-fA-F]{4})|(.))/g, (_, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
  );
}

/** Turns the nodes of one text into expressions. */
export class Expressions {
  constructor(private readonly text: string) {}

  textOf(span: Span | undefined): string {
    return span ? this.text.slice(span.pos, span.end) : '';
  }

  annotation(node: Node): Annotation {
    const values = (childOf(node, 'arguments')?.children ?? []).map((child): [string, Expr] =>
      child.type === 'element_value_pair'
        ? [this.textOf(childOf(child, 'key')), this.part(child, 'value')]
        : ['value', this.of(child)],
    );
    return { name: this.textOf(childOf(node, 'name')).replace(/\s+/g, ''), values, pos: node.pos, end: node.end };
  }

  private part(node: Node, field: string): Expr {
    return this.optional(childOf(node, field)) ?? { kind: 'sequence', parts: [], pos: node.pos, end: node.end };
  }

  optional(node: Node | undefined): Expr | null {
    return node ? this.of(node) : null;
  }

  private all(nodes: Node[] = []): Expr[] {
    return nodes.filter(({ type }) => !TYPES.test(type)).map((node) => this.of(node));
  }

  of(node: Node): Expr {
    const { pos, end } = node;
    return this.value(node) ?? this.operation(node) ?? this.statement(node) ?? { kind: 'sequence', parts: this.all(node.children), pos, end };
  }

  private value(node: Node): Expr | undefined {
    const { type, pos, end, children } = node;
    switch (type) {
      case 'identifier':
        return { kind: 'name', name: this.textOf(node), pos, end };
      case 'this':
      case 'super':
        return { kind: type, pos, end };
      case 'string_literal':
        return { kind: 'literal', value: stringIn(this.textOf(node)), pos, end };
      case 'decimal_integer_literal':
        return { kind: 'literal', value: parseInt(this.textOf(node).replaceAll('_', ''), 10), pos, end };
      case 'true':
      case 'false':
      case 'null_literal':
        return { kind: 'literal', value: type === 'null_literal' ? null : type === 'true', pos, end };
      case 'class_literal':
        return children[0] && { kind: 'class', type: typeOf(children[0], this.text), pos, end };
      case 'annotation':
      case 'marker_annotation':
        return { kind: 'annotation', annotation: this.annotation(node), pos, end };
      case 'array_initializer':
      case 'element_value_array_initializer':
        return { kind: 'array', parts: this.all(children), pos, end };
      case 'array_creation_expression':
        return this.optional(childOf(node, 'value')) ?? undefined;
      case 'parenthesized_expression':
      case 'expression_statement':
        return this.optional(children[0]) ?? undefined;
      case 'lambda_expression': {
        const list = childOf(node, 'parameters');
        const names = list?.type === 'identifier' ? [list] : (list?.children.map((each) => childOf(each, 'name') ?? each) ?? []);
        return { kind: 'lambda', parameters: names.map((name) => this.textOf(name)), body: this.part(node, 'body'), pos, end };
      }
      case 'method_reference': {
        const [on, ...rest] = children;
        return on && { kind: 'reference', on: this.of(on), name: this.textOf(rest.at(-1)) || 'new', pos, end };
      }
      default:
        return undefined;
    }
  }

  private operation(node: Node): Expr | undefined {
    const { pos, end } = node;
    const args = (): Expr[] => this.all(childOf(node, 'arguments')?.children);
    switch (node.type) {
      case 'field_access': {
        const name = this.textOf(childOf(node, 'field'));
        return name === 'this' ? { kind: 'this', pos, end } : { kind: 'member', of: this.part(node, 'object'), name, pos, end };
      }
      case 'method_invocation':
        return { kind: 'call', on: this.optional(childOf(node, 'object')), name: this.textOf(childOf(node, 'name')), args: args(), pos, end };
      case 'explicit_constructor_invocation':
        return { kind: 'call', on: this.part(node, 'constructor'), name: CONSTRUCTOR, args: args(), pos, end };
      case 'object_creation_expression': {
        const methods = childOfType(node, 'class_body')?.children;
        const body = methods?.map((method): Expr => {
          const parameters = childOf(method, 'parameters')?.children.map((each) => this.textOf(childOf(each, 'name'))) ?? [];
          return { kind: 'lambda', parameters, body: this.part(method, 'body'), pos: method.pos, end: method.end };
        });
        return { kind: 'new', type: typeOf(childOf(node, 'type') ?? node, this.text), args: args(), body: body ?? null, pos, end };
      }
      case 'cast_expression':
        return { kind: 'cast', type: typeOf(childOf(node, 'type') ?? node, this.text), of: this.part(node, 'value'), pos, end };
      case 'instanceof_expression': {
        const type = childOf(node, 'right');
        return type && { kind: 'instanceof', type: typeOf(type, this.text), of: this.part(node, 'left'), pos, end };
      }
      case 'assignment_expression':
        return { kind: 'assign', to: this.part(node, 'left'), value: this.part(node, 'right'), reads: this.operator(node) !== '=', pos, end };
      case 'update_expression':
        return node.children[0] && { kind: 'assign', to: this.of(node.children[0]), value: null, reads: true, pos, end };
      case 'binary_expression':
        return { kind: 'binary', operator: this.operator(node), left: this.part(node, 'left'), right: this.part(node, 'right'), pos, end };
      default:
        return undefined;
    }
  }

  private operator(node: Node): string {
    const between = this.text.slice(childOf(node, 'left')?.end, childOf(node, 'right')?.pos);
    return between.replace(/\/\/.*|\/\*[^]*?\*\/|\s+/g, '');
  }

  private local(node: Node, declaration: Node, isElement = false): Expr {
    const type = childOf(declaration, 'type');
    return {
      kind: 'local',
      name: this.textOf(childOf(node, 'name')),
      type: type && this.textOf(type) !== 'var' ? typeOf(type, this.text) : null,
      value: this.optional(childOf(node, 'value')),
      isElement,
      pos: node.pos,
      end: node.end,
    };
  }

  private statement(node: Node): Expr | undefined {
    const { pos, end, children } = node;
    const where = (test: (child: Node) => boolean): Expr[] => this.all(children.filter(test));
    switch (node.type) {
      case 'local_variable_declaration':
        return { kind: 'sequence', parts: children.flatMap((each) => (each.field === 'declarator' ? this.local(each, node) : [])), pos, end };
      case 'resource':
        return childOf(node, 'name') && this.local(node, node);
      case 'return_statement':
      case 'throw_statement':
        return { kind: node.type === 'return_statement' ? 'return' : 'throw', value: this.optional(children[0]), pos, end };
      case 'if_statement':
      case 'ternary_expression':
        return { kind: 'choice', test: this.part(node, 'condition'), arms: where(({ field }) => field !== 'condition'), pos, end };
      case 'switch_expression':
        return { kind: 'choice', test: this.part(node, 'condition'), arms: this.all(childOf(node, 'body')?.children), pos, end };
      case 'enhanced_for_statement':
        return { kind: 'loop', head: [this.local(node, node, true)], body: this.part(node, 'body'), pos, end };
      case 'for_statement':
      case 'while_statement':
      case 'do_statement':
        return { kind: 'loop', head: where(({ field }) => field !== 'body'), body: this.part(node, 'body'), pos, end };
      case 'try_statement':
      case 'try_with_resources_statement':
        return {
          kind: 'try',
          body: where(({ field }) => field === 'resources' || field === 'body'),
          catches: where(({ type }) => type === 'catch_clause'),
          after: where(({ type }) => type === 'finally_clause'),
          pos,
          end,
        };
      case 'class_declaration':
      case 'record_declaration':
      case 'switch_label':
        return { kind: 'sequence', parts: [], pos, end };
      default:
        return undefined;
    }
  }
}
