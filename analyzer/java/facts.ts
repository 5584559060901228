// What is kept of a Java file: plain data that can be cached. Offsets are those of the file's text.

export interface Span {
  pos: number;
  end: number;
}

/** A type as it is written. A wildcard is its bound, or `Object`, with `wildcard` set. */
export interface TypeRef extends Span {
  /** May have dots. */
  name: string;
  args: TypeRef[];
  dims: number;
  wildcard?: 'extends' | 'super';
}

export interface Annotation extends Span {
  name: string;
  values: [name: string, value: Expr][];
}

/** Statements are expressions too. What no framework asks about is a `sequence` of its parts. */
export type Expr = Span &
  (
    | { kind: 'literal'; value: string | number | boolean | null }
    | { kind: 'name'; name: string }
    | { kind: 'this' | 'super' }
    | { kind: 'member'; of: Expr; name: string }
    /** `super(…)` and `this(…)` are calls named `<init>`. */
    | { kind: 'call'; on: Expr | null; name: string; args: Expr[] }
    /** `body` has the methods of an anonymous class. */
    | { kind: 'new'; type: TypeRef; args: Expr[]; body: Expr[] | null }
    | { kind: 'class'; type: TypeRef }
    | { kind: 'cast' | 'instanceof'; type: TypeRef; of: Expr }
    | { kind: 'assign'; to: Expr; value: Expr | null; reads: boolean }
    | { kind: 'binary'; operator: string; left: Expr; right: Expr }
    | { kind: 'annotation'; annotation: Annotation }
    | { kind: 'lambda'; parameters: string[]; body: Expr }
    | { kind: 'reference'; on: Expr; name: string }
    /** `isElement` is for the variable of a for-each loop, whose `value` is what it runs over. */
    | { kind: 'local'; name: string; type: TypeRef | null; value: Expr | null; isElement: boolean }
    | { kind: 'return' | 'throw'; value: Expr | null }
    /** At most one of the arms runs. */
    | { kind: 'choice'; test: Expr; arms: Expr[] }
    | { kind: 'loop'; head: Expr[]; body: Expr }
    | { kind: 'try'; body: Expr[]; catches: Expr[]; after: Expr[] }
    | { kind: 'array' | 'sequence'; parts: Expr[] }
  );

export interface Declared {
  name: string;
  /** Of the name. */
  span: Span;
  /** Of the whole declaration, with its annotations. */
  whole: Span;
  modifiers: string[];
  annotations: Annotation[];
}

/** A field, a parameter or a record's component. */
export interface Variable extends Declared {
  type: TypeRef;
  value: Expr | null;
}

export interface TypeParameter {
  name: string;
  bound: TypeRef | null;
}

export const CONSTRUCTOR = '<init>';
export const INITIALIZER = '<block>';

export interface MethodFacts extends Declared {
  typeParameters: TypeParameter[];
  returns: TypeRef | null;
  parameters: Variable[];
  /** With its braces. Few bodies matter, so one is parsed only when it is asked for. */
  body: Span | null;
  /** Of an annotation's attribute. */
  defaultValue: Expr | null;
}

export interface ClassFacts extends Declared {
  kind: 'class' | 'interface' | 'enum' | 'record' | 'annotation';
  typeParameters: TypeParameter[];
  superclass: TypeRef | null;
  interfaces: TypeRef[];
  /** A record's components come first. */
  fields: Variable[];
  /** With constructors and initializer blocks. */
  methods: MethodFacts[];
  classes: ClassFacts[];
}

export interface JavaFacts {
  /** Qualified names; one on demand ends in `.*`. */
  imports: string[];
  staticImports: string[];
  classes: ClassFacts[];
  /** The offset of the first syntax error. */
  error: number | null;
  /** The offset of the first declaration or value that is nested too deeply to be read. */
  tooDeep: number | null;
}
