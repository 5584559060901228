// An analysis reads scripts only through this, so that it is known what of each the result rests on.
import { entryOf, memoized } from '../model/collections';
import type { Location } from '../model/location';
import type { Project } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { skimming, watchBodiesIn } from './bodies';
import { extractFacts } from './extract/file';
import type { FileFacts, Span } from './facts';

/** What one analysis learned of one script. The questions must depend on nothing that an edit could change but their arguments. */
export interface Consulted {
  parsed: boolean;
  parts: Set<string | RegExp>;
  ofText: Set<(text: string) => unknown>;
  ofSpans: [span: Span, question: (text: string, span: Span) => unknown][];
  ofCode: [node: object, question: (node: never) => unknown][];
  located: [span: Span, location: Location][];
}

let log: Map<Script, Consulted> | null = null;

/** Runs an analysis, and gives with its result what it learned of each script. */
export function consulting<T>(analyze: () => T): { result: T; consulted: Map<Script, Consulted> } {
  const outer = log;
  const consulted = (log = new Map<Script, Consulted>());
  try {
    return { result: analyze(), consulted };
  } finally {
    log = outer;
  }
}

export function occursIn(text: string, part: string | RegExp): boolean {
  return typeof part === 'string' ? text.includes(part) : part.test(text);
}

const nothingYet = (): Consulted => ({
  parsed: false,
  parts: new Set(),
  ofText: new Set(),
  ofSpans: [],
  ofCode: [],
  located: [],
});

export class Script {
  readonly path: string;
  /** Whether `text` was ever read. Any edit then counts, so prefer `has`, `ask` and `askAt`. */
  wasReadWhole = false;
  private facts: FileFacts | undefined;
  private readonly answers = new WeakMap<object, unknown>();

  constructor(readonly source: SourceFile) {
    this.path = source.path;
  }

  private get consulted(): Consulted | undefined {
    return log ? entryOf(log, this, nothingYet) : undefined;
  }

  get text(): string {
    this.wasReadWhole = true;
    return this.source.text;
  }

  factsIn(project: Project): FileFacts {
    const { consulted } = this;
    if (consulted) consulted.parsed = true;
    if (this.facts) return this.facts;
    const facts = project.facts.of(this.source, extractFacts);
    if (consulted) watchBodiesIn(facts.statements);
    return (this.facts = facts);
  }

  has(part: string | RegExp): boolean {
    this.consulted?.parts.add(part);
    return occursIn(this.source.text, part);
  }

  /** The answer is plain data, and is remembered for as long as the question lives. */
  ask<T>(question: (text: string) => T): T {
    this.consulted?.ofText.add(question);
    return entryOf(this.answers, question, () => question(this.source.text)) as T;
  }

  /** For the text in or around a span of the facts. */
  askAt<T>(span: Span, question: (text: string, span: Span) => T): T {
    this.consulted?.ofSpans.push([span, question]);
    return question(this.source.text, span);
  }

  textOf(span: Span): string {
    return this.askAt(span, (text, { pos, end }) => text.slice(pos, end));
  }

  /** Searches a part of the facts without resting on all the code in it. The question evaluates nothing, and its answer holds no facts. */
  skim<Node extends object, T>(node: Node, question: (node: Node) => T): T {
    this.consulted?.ofCode.push([node, question]);
    return skimming(() => question(node));
  }

  locate(pos: number, end: number): Location {
    const location = this.source.locate(pos, end);
    this.consulted?.located.push([{ pos, end }, location]);
    return location;
  }
}

const scriptOf = memoized((source: SourceFile) => new Script(source));

/** Null when the file cannot be read. */
export function scriptAt(project: Project, path: string): Script | null {
  const source = project.file(path);
  return source && scriptOf(source);
}
