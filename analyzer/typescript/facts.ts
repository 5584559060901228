// What is kept of a TypeScript or JavaScript file once its tree is dropped. All of it is plain JSON.
// Casts, parentheses and `await` are gone, and so is every type but those that decide an injection.

/** Offsets into the file's text. `pos` may lie before white space and comments. */
export interface Span {
  pos: number;
  end: number;
}

export type Literal = string | number | boolean | null;

export type Expr = Span &
  (
    | { kind: 'literal'; value: Literal }
    | { kind: 'name'; name: string }
    | { kind: 'this' }
    | { kind: 'super' }
    | { kind: 'member'; of: Expr; name: string }
    | { kind: 'index'; of: Expr; index: Expr }
    | { kind: 'call'; callee: Expr; args: Expr[] }
    | { kind: 'new'; callee: Expr; args: Expr[] }
    | { kind: 'array'; items: Expr[] }
    | { kind: 'spread'; of: Expr }
    | { kind: 'object'; properties: Property[] }
    | { kind: 'function'; facts: FunctionFacts }
    | { kind: 'class'; facts: ClassFacts }
    | { kind: 'namespace'; body: Statement[] }
    | { kind: 'conditional'; test: Expr; then: Expr; otherwise: Expr }
    | { kind: 'binary'; operator: string; left: Expr; right: Expr }
    | { kind: 'unary'; operator: '!' | 'typeof'; of: Expr }
    | { kind: 'assign'; operator: string; target: Expr; value: Expr }
    | { kind: 'template'; parts: Expr[] }
    | { kind: 'import'; specifier: string; required?: true }
    | { kind: 'other'; parts: Expr[] }
  );

/** Stands in where a value has no expression of its own. */
export const NOWHERE: Expr = { kind: 'other', pos: 0, end: 0, parts: [] };

export type ExprOf<K extends Expr['kind']> = Extract<Expr, { kind: K }>;

/** A spread has no key. */
export interface Property {
  key: string | Expr | null;
  value: Expr;
  getter?: true;
}

/** `computed` is the expression of a key in brackets. */
export type PatternElement = Span & { key: string; computed?: Expr; target: Pattern; fallback?: Expr; rest?: true };

export type Pattern = string | { kind: 'object' | 'array'; elements: PatternElement[] };

/** The top-level name, and the export, of what a CommonJS file assigns to `module.exports`. */
export const WHOLE_EXPORT = '*exports';

export type Statement =
  | { kind: 'declare'; target: Pattern; value: Expr | null; hoisted?: true }
  | { kind: 'expression'; value: Expr }
  | { kind: 'return'; value: Expr | null }
  | { kind: 'throw'; value: Expr }
  | { kind: 'jump'; to: 'break' | 'continue' }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'if'; test: Expr; then: Statement[]; otherwise: Statement[] }
  /** `target` and `over` are those of a `for…of`. With `counts`, `target` goes from `first` to `over` plus `extra`, less one. */
  | { kind: 'loop'; target: Pattern | null; over: Expr | null; counts?: { first: number; extra: number }; body: Statement[] }
  | { kind: 'try'; body: Statement[]; rescue: Statement[]; always: Statement[] };

/** A type annotation, as far as `emitDecoratorMetadata` would record it. */
export type TypeFacts = Span & ({ kind: 'named'; name: Expr; nullable: boolean } | { kind: 'erased'; text: string });

export interface ParameterFacts extends Span {
  target: Pattern;
  type?: TypeFacts;
  fallback?: Expr;
  decorators?: Expr[];
  rest?: true;
  /** Written with `?`. */
  optional?: true;
  /** A constructor parameter that is also a field. */
  field?: true;
}

export interface FunctionFacts {
  parameters: ParameterFacts[];
  body: Statement[];
  arrow?: true;
}

export interface MemberFacts {
  kind: 'field' | 'method' | 'getter' | 'constructor';
  name: string;
  nameSpan: Span;
  /** The expression of a name in brackets. */
  computed?: Expr;
  /** A field's initializer, or the function. */
  value?: Expr;
  type?: TypeFacts;
  decorators?: Expr[];
  static?: true;
  optional?: true;
  access?: 'private' | 'protected';
}

export interface ClassFacts {
  name: string | null;
  nameSpan: Span;
  base: Expr | null;
  decorators: Expr[];
  members: MemberFacts[];
}

export interface ImportFacts {
  local: string;
  specifier: string;
  /** The exported name, or `*` for the whole module. */
  name: string;
  typeOnly: boolean;
}

/** Without a specifier, `name` is a top-level name of this file. */
export interface ExportFacts {
  as: string;
  name: string;
  specifier?: string;
}

export interface FileFacts {
  imports: ImportFacts[];
  exports: ExportFacts[];
  /** The specifiers of `export * from`. */
  stars: string[];
  /** Interfaces and type aliases, which do not exist at run time. */
  types: string[];
  statements: Statement[];
  /** Names whose value some top-level statement changes, each with that statement's index. */
  changes: [name: string, statement: number][];
  /** Names of members that the file assigns to or adds to, on whatever object. */
  changedMembers: string[];
  syntaxError: (Span & { message: string }) | null;
}

export function namesIn(pattern: Pattern): string[] {
  return typeof pattern === 'string' ? [pattern] : pattern.elements.flatMap(({ target }) => namesIn(target));
}

/** Methods that change the array, map or set that they are called on. */
export const MUTATORS: ReadonlySet<string> = new Set([
  'push',
  'unshift',
  'splice',
  'pop',
  'shift',
  'fill',
  'set',
  'add',
  'delete',
  'clear',
]);
