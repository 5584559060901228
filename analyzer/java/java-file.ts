import { groupBy, memoized } from '../model/collections';
import type { Location } from '../model/location';
import { afterTrivia, type SourceFile } from '../project/source-file';
import type { BuildModule } from './build-modules';
import type { Codebase } from './codebase';
import { extractBody } from './extract/file';
import { DEEPEST } from './extract/parser';
import type { ClassFacts, Expr, JavaFacts, MethodFacts, Span } from './facts';

const PACKAGE = /^package\s+([^;\s]+)/;

export const packageIn = memoized(({ text }: SourceFile): string => {
  const at = afterTrivia(text, 0);
  return PACKAGE.exec(text.slice(at, at + 1000))?.[1] ?? '';
});

/** Keyed by a file's facts, and so kept for as long as its text is unchanged. */
const BODIES = new WeakMap<MethodFacts, ReturnType<typeof extractBody>>();

export class JavaFile {
  readonly classes: JavaClass[];
  readonly package: string;
  /** The first reason found why it is not read whole, as the rest of a sentence about it. */
  fault: { pos: number; cause: string } | null = null;
  private byName: Map<string, JavaClass[]> | undefined;

  constructor(
    readonly source: SourceFile,
    readonly facts: JavaFacts,
    readonly module: BuildModule,
    readonly codebase: Codebase,
  ) {
    this.package = packageIn(source);
    this.classes = facts.classes.map((each) => new JavaClass(each, this, null));
    if (facts.error !== null) this.fault = { pos: facts.error, cause: 'has a syntax error here' };
    this.noteDepth(facts.tooDeep);
  }

  /** Of those at its top. */
  classNamed(name: string): JavaClass | undefined {
    return (this.byName ??= groupBy(this.classes, (each) => each.name)).get(name)?.[0];
  }

  noteDepth(tooDeep: number | null): void {
    if (tooDeep !== null) this.fault ??= { pos: tooDeep, cause: `is nested more than ${DEEPEST} deep here` };
  }

  /** With the nested ones. */
  allClasses(): JavaClass[] {
    const withNested = (each: JavaClass): JavaClass[] => [each, ...each.classes.flatMap(withNested)];
    return this.classes.flatMap(withNested);
  }
}

export class JavaClass {
  readonly name: string;
  /** With dots, also before a nested class. */
  readonly qualified: string;
  readonly classes: JavaClass[];

  constructor(
    readonly facts: ClassFacts,
    readonly file: JavaFile,
    readonly outer: JavaClass | null,
  ) {
    this.name = facts.name;
    this.qualified = [outer?.qualified ?? file.package, facts.name].filter(Boolean).join('.');
    this.classes = facts.classes.map((each) => new JavaClass(each, file, this));
  }

  /** "Outer.Inner". */
  get shortName(): string {
    return this.outer ? `${this.outer.shortName}.${this.name}` : this.name;
  }

  /** As `Class.getName()` gives it. */
  get binaryName(): string {
    return this.outer ? `${this.outer.binaryName}$${this.name}` : this.qualified;
  }

  get location(): Location {
    return this.locate(this.facts.span);
  }

  get isAbstract(): boolean {
    return this.facts.kind === 'interface' || this.facts.kind === 'annotation' || this.facts.modifiers.includes('abstract');
  }

  get isFinal(): boolean {
    return this.facts.kind === 'record' || this.facts.modifiers.includes('final');
  }

  locate({ pos, end }: Span): Location {
    return this.file.source.locate(pos, end);
  }

  textOf({ pos, end }: Span): string {
    return this.file.source.text.slice(pos, end);
  }

  /** `method` is one of its own. */
  bodyOf(method: MethodFacts): Expr | null {
    if (!method.body) return null;
    const read = BODIES.get(method) ?? extractBody(this.file.source.text, method.body);
    BODIES.set(method, read);
    this.file.noteDepth(read.tooDeep);
    return read.body;
  }
}
