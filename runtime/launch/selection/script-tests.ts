// Finds the tests of Jest, Vitest, Mocha and node:test in a file's text, without a parser.
import { scan, type Span } from '../../../analyzer/model/comments';
import { escapeRegExp } from '../../../analyzer/model/words';
import { bracketPairs, nextOutside } from './brackets';
import type { FoundTest } from './tests';

const CALL = /(?<![\w$]|\bfunction\s+|(?<!\b(?:t|ctx|context))\.\s*)[xf]?(describe|context|suite|it|test|specify)(?=\s*[.(])/g;
const MODIFIER = /\s*\.\s*(only|skipIf|runIf|skip|todo|concurrent|sequential|shuffle|failing|fails|each|for)(?![a-z])/iy;
const TAKES_ARGUMENTS = /^(?:each|for|skipIf|runIf)$/;
/** What a table fills in: printf's marks, and `$name`. */
const PLACEHOLDER = /%[\w#$%]|\$[\w#][\w.]*/;
const OTHER_RUNNER = /['"](?:@playwright\/test|ava|tap|tape|uvu|bun:test)['"]/;
const ANYTHING = '[^]*';
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', '\n': '', '\r\n': '' };

export function unescaped(literal: string): string {
  return literal.replace(/\\(u\{[\da-fA-F]{1,5}\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|[^])/g, (_, code: string) =>
    /^[ux]./.test(code) ? String.fromCodePoint(parseInt(code.replace(/[ux{}]/g, ''), 16)) : (ESCAPES[code] ?? code),
  );
}

class ScriptText {
  readonly code: string;
  private readonly literals: Map<number, Span>;
  private readonly pairs: Map<number, number>;

  constructor(private readonly text: string) {
    const { spans, code } = scan('', text);
    this.code = code;
    this.literals = new Map(spans.filter(({ isComment }) => !isComment).map((span) => [span.start, span]));
    this.pairs = bracketPairs(code);
  }

  private skipSpace(start: number): number {
    let at = start;
    while (/\s/.test(this.code.charAt(at))) at += 1;
    return at;
  }

  /** The fixed parts of the string or template at `start`, and where it ends. */
  private literalAt(start: number): { parts: string[]; end: number } | undefined {
    const parts: string[] = [];
    if (!/['"`]/.test(this.text.charAt(start))) return undefined;
    for (let at = start; at < this.text.length; at += 1) {
      const span = this.literals.get(at);
      if (!span || (at > start && this.text[at] !== '}')) continue;
      const goesOn = this.text[span.end - 1] === '{';
      parts.push(unescaped(this.text.slice(at + 1, span.end - (goesOn ? 2 : 1))));
      if (!goesOn) return { parts, end: span.end };
      at = span.end - 1;
    }
    return undefined;
  }

  /** Past a table or a condition, with its type arguments. */
  private afterArguments(start: number): number {
    const at = this.skipSpace(start);
    return this.literalAt(at)?.end ?? (this.pairs.get(nextOutside(this.code, this.pairs, at, '(')) ?? at) + 1;
  }

  private titleIn(start: number, end: number, isTable: boolean): Pick<FoundTest, 'name' | 'pattern'> & { isLiteral: boolean } {
    const literal = this.literalAt(start);
    const written = this.text.slice(start, end).trim().replace(/\s+/g, ' ');
    if (!literal || this.skipSpace(literal.end) !== end) return { name: written, pattern: ANYTHING, isLiteral: false };
    const parts = isTable ? literal.parts.flatMap((part) => part.split(PLACEHOLDER)) : literal.parts;
    const name = literal.parts.length === 1 ? literal.parts.join('') : written.slice(1, -1);
    return { name, pattern: parts.length > 1 ? parts.map(escapeRegExp).join(ANYTHING) : null, isLiteral: true };
  }

  /** `at` is just past the name of the function. */
  callAt(start: number, after: number, isSuite: boolean): FoundTest | undefined {
    const modifiers: string[] = [];
    let at = after;
    for (let found; (MODIFIER.lastIndex = at), (found = MODIFIER.exec(this.code)?.[1]);) {
      modifiers.push(found);
      at = TAKES_ARGUMENTS.test(found) ? this.afterArguments(MODIFIER.lastIndex) : MODIFIER.lastIndex;
    }
    const open = this.skipSpace(at);
    const close = this.pairs.get(open);
    if (this.code[open] !== '(' || close === undefined) return undefined;
    const titleEnd = nextOutside(this.code, this.pairs, open + 1, ',)');
    const isTable = modifiers.includes('each') || modifiers.includes('for');
    const { isLiteral, ...title } = this.titleIn(this.skipSpace(open + 1), titleEnd, isTable);
    const isTest = isLiteral ? titleEnd < close || !isSuite : /=>|\bfunction\b/.test(this.code.slice(titleEnd, close));
    return isTest ? { ...title, start, end: close + 1, isSuite, hasSubtests: false, children: [] } : undefined;
  }
}

/** Siblings of one name are one entry, because a runner can neither choose nor report them apart. */
export function findScriptTests(text: string): FoundTest[] {
  if (OTHER_RUNNER.test(text)) return [];
  const source = new ScriptText(text);
  const top: FoundTest[] = [];
  const open: { test: FoundTest; end: number }[] = [];
  for (const { 0: callee, 1: word = '', index } of source.code.matchAll(CALL)) {
    const found = source.callAt(index, index + callee.length, /describe|context|suite/.test(word));
    if (!found) continue;
    while ((open.at(-1)?.end ?? Infinity) <= index) open.pop();
    const parent = open.at(-1)?.test;
    if (parent && !parent.isSuite) parent.hasSubtests = true;
    else if (source.code[index - 1] !== '.') {
      const siblings = parent?.children ?? top;
      const namesake = siblings.find(({ name, isSuite }) => name === found.name && isSuite === found.isSuite);
      if (!namesake) siblings.push(found);
      open.push({ test: namesake ?? found, end: found.end });
    }
  }
  return top;
}
