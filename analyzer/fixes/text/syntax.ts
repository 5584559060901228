// One tree for Java and scripts. A script's nodes take the Java grammar's names where the two languages agree.
import { parse, type Node } from '../../java/extract/parser';
import type { SourceFile } from '../../project/source-file';
import { scriptTree } from '../../typescript/extract/tree';

const AS_IN_JAVA: Partial<Record<string, [type: string, fields?: Partial<Record<string, string>>]>> = {
  Identifier: ['identifier'],
  PrivateIdentifier: ['identifier'],
  ThisKeyword: ['this'],
  PropertyAccessExpression: ['field_access', { expression: 'object', name: 'field' }],
  Block: ['block'],
  ExpressionStatement: ['expression_statement'],
  IfStatement: ['if_statement', { expression: 'condition', thenStatement: 'consequence', elseStatement: 'alternative' }],
  ClassDeclaration: ['class_declaration'],
  PropertyDeclaration: ['field_declaration'],
  Constructor: ['constructor_declaration'],
  MethodDeclaration: ['method_declaration'],
  GetAccessor: ['method_declaration'],
  SetAccessor: ['method_declaration'],
  ArrowFunction: ['lambda_expression'],
};

export class Syntax {
  readonly type: string;
  /** The type before it took a Java name. */
  readonly kind: string;
  readonly pos: number;
  readonly end: number;
  readonly children: Syntax[];

  constructor(
    { type, pos, end, children }: Node,
    readonly file: SourceFile,
    readonly parent: Syntax | undefined,
    readonly field: string,
  ) {
    const [name = type, fields] = AS_IN_JAVA[type] ?? [];
    const isAssignment = type === 'BinaryExpression' && /^(?:QuestionQuestion|BarBar)?EqualsToken$/.test(children[1]?.type ?? '');
    this.type = isAssignment ? 'assignment_expression' : name;
    this.kind = type;
    this.pos = pos;
    this.end = end;
    this.children = children.map((child) => new Syntax(child, file, this, fields?.[child.field] ?? child.field));
  }

  get text(): string {
    return this.file.text.slice(this.pos, this.end);
  }

  /** Of a declaration. */
  get name(): string {
    return (this.child('declarator') ?? this).child('name')?.text ?? '';
  }

  child(field: string): Syntax | undefined {
    return this.children.find((child) => child.field === field);
  }

  list(field: string): Syntax[] {
    return this.children.filter((child) => child.field === field);
  }

  ofType(...types: string[]): Syntax[] {
    return this.children.filter(({ type }) => types.includes(type));
  }

  /** Itself and its descendants of these types, in the order of the text. */
  all(...types: string[]): Syntax[] {
    const found: Syntax[] = [];
    const visit = (node: Syntax): void => {
      if (types.includes(node.type)) found.push(node);
      node.children.forEach(visit);
    };
    visit(this);
    return found;
  }

  /** Itself, then its ancestors. */
  line(): Syntax[] {
    return [this, ...(this.parent?.line() ?? [])];
  }

  /** Itself or the nearest ancestor. */
  up(...types: string[]): Syntax | undefined {
    return types.includes(this.type) ? this : this.parent?.up(...types);
  }

  covers({ pos, end }: { pos: number; end: number }): boolean {
    return this.pos <= pos && end <= this.end;
  }

  /** The smallest node around a range. */
  around(range: { pos: number; end: number }): Syntax {
    return this.children.find((child) => child.covers(range))?.around(range) ?? this;
  }
}

export function syntaxOf(file: SourceFile): Syntax {
  const root = file.path.endsWith('.java') ? parse(file.text, (offset) => offset).root : scriptTree(file.path, file.text);
  return new Syntax({ ...root, pos: 0, end: file.text.length }, file, undefined, '');
}
