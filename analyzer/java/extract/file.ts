import {
  CONSTRUCTOR,
  INITIALIZER,
  type ClassFacts,
  type Declared,
  type Expr,
  type JavaFacts,
  type MethodFacts,
  type Span,
  type TypeRef,
  type Variable,
} from '../facts';
import { Expressions } from './expressions';
import { outlineOf } from './outline';
import { childOf, childOfType, parse, type Node } from './parser';
import { typeOf, typeParametersOf } from './types';

const CLASS_KINDS = new Map<string, ClassFacts['kind']>([
  ['class_declaration', 'class'],
  ['interface_declaration', 'interface'],
  ['enum_declaration', 'enum'],
  ['record_declaration', 'record'],
  ['annotation_type_declaration', 'annotation'],
]);
const METHOD_NAMES = new Map<string, string | null>([
  ['method_declaration', null],
  ['annotation_type_element_declaration', null],
  ['constructor_declaration', CONSTRUCTOR],
  ['static_initializer', INITIALIZER],
  ['block', INITIALIZER],
]);

const spanOf = ({ pos, end }: Span): Span => ({ pos, end });

class Declarations {
  private readonly expressions: Expressions;

  constructor(private readonly text: string) {
    this.expressions = new Expressions(text);
  }

  private declared(node: Node, named: Node = node): Declared {
    const list = node.children[0]?.type === 'modifiers' ? node.children[0] : undefined;
    const annotations = list?.children ?? [];
    const edges = [list?.pos, ...annotations.flatMap(({ pos, end }) => [pos, end]), list?.end];
    let words = '';
    for (let at = 0; list && at < edges.length; at += 2) words += ` ${this.text.slice(edges[at], edges[at + 1])}`;
    const name = childOf(named, 'name') ?? { pos: node.pos, end: node.pos };
    return {
      name: this.expressions.textOf(name),
      span: spanOf(name),
      whole: spanOf(node),
      modifiers: words.replace(/\/\/.*|\/\*[^]*?\*\//g, '').match(/[a-z-]+/g) ?? [],
      annotations: annotations.map((each) => this.expressions.annotation(each)),
    };
  }

  private variable(node: Node, declarator: Node): Variable {
    const written = childOf(node, 'type') ?? node.children.find(({ type }) => type !== 'modifiers') ?? node;
    const type = typeOf(written, this.text);
    const isArray = node.type === 'spread_parameter' || childOf(declarator, 'dimensions') !== undefined;
    // Adding fields to a spread copy is several times slower, and these are the most numerous facts.
    const { name, span, whole, modifiers, annotations } = this.declared(node, declarator);
    return {
      name,
      span,
      whole,
      modifiers,
      annotations,
      type: isArray ? { ...type, dims: type.dims + 1 } : type,
      value: this.expressions.optional(childOf(declarator, 'value')),
    };
  }

  private parameters(node: Node): Variable[] {
    return (childOf(node, 'parameters')?.children ?? [])
      .filter(({ type }) => type === 'formal_parameter' || type === 'spread_parameter')
      .map((parameter) => this.variable(parameter, childOfType(parameter, 'variable_declarator') ?? parameter));
  }

  private method(node: Node): MethodFacts {
    const declared = this.declared(node);
    const returns = childOf(node, 'type');
    const body = node.type === 'block' ? node : (childOf(node, 'body') ?? childOfType(node, 'block'));
    return {
      name: METHOD_NAMES.get(node.type) ?? declared.name,
      span: declared.span,
      whole: declared.whole,
      annotations: declared.annotations,
      modifiers: node.type === 'static_initializer' ? ['static'] : declared.modifiers,
      typeParameters: typeParametersOf(node, this.text),
      returns: returns ? typeOf(returns, this.text) : null,
      parameters: this.parameters(node),
      body: body ? spanOf(body) : null,
      defaultValue: this.expressions.optional(childOf(node, 'value')),
    };
  }

  classesIn(nodes: Node[]): ClassFacts[] {
    return nodes.flatMap((node) => {
      const kind = CLASS_KINDS.get(node.type);
      if (!kind) return node.type === 'ERROR' ? this.classesIn(node.children) : [];
      const body = childOf(node, 'body');
      const members = (childOfType(body, 'enum_body_declarations') ?? body)?.children ?? [];
      const listed = (list: Node | undefined): TypeRef[] => list?.children.map((each) => typeOf(each, this.text)) ?? [];
      const fields = members
        .filter(({ type }) => type === 'field_declaration' || type === 'constant_declaration')
        .flatMap((field) => field.children.flatMap((each) => (each.field === 'declarator' ? this.variable(field, each) : [])));
      return {
        ...this.declared(node),
        kind,
        typeParameters: typeParametersOf(node, this.text),
        superclass: listed(childOf(node, 'superclass'))[0] ?? null,
        interfaces: listed(childOfType(childOf(node, 'interfaces') ?? childOfType(node, 'extends_interfaces'), 'type_list')),
        fields: [...this.parameters(node), ...fields],
        methods: members.filter(({ type }) => METHOD_NAMES.has(type)).map((method) => this.method(method)),
        classes: this.classesIn(members),
      };
    });
  }
}

export function extractJava(_path: string, text: string): JavaFacts {
  const outline = outlineOf(text);
  const { root, error, tooDeep } = parse(outline.text, outline.origin);
  const { imports, staticImports } = outline;
  return {
    imports,
    staticImports,
    classes: new Declarations(text).classesIn(root.children),
    error: outline.error ?? error,
    tooDeep,
  };
}

/** A constructor's body may hold all that a method's may, and `super(…)` too. */
const AROUND_BODY = 'class C{C()';

export function extractBody(text: string, { pos, end }: Span): { body: Expr; tooDeep: number | null } {
  const { root, tooDeep } = parse(`${AROUND_BODY}${text.slice(pos, end)}}`, (offset) => offset - AROUND_BODY.length + pos);
  const body = childOf(childOf(root.children[0], 'body')?.children[0], 'body');
  return { body: body ? new Expressions(text).of(body) : { kind: 'sequence', parts: [], pos, end }, tooDeep };
}
