import type { Location } from '../model/location';

/** For a character class: what a name in any script is made of. A Unicode property there would slow a search of every file. */
export const NAME_PART = String.raw`\w$\u00aa-\u1fff\u2100-\u2fff\u3001-\ufefe\uff00-\uffff`;

const TRIVIA = /\s+|\/\/.*|\/\*[^]*?\*\//y;

/** The offset after the white space and comments at `pos`. One pattern for them all would overflow on a long run. */
export function afterTrivia(text: string, pos: number, end = text.length): number {
  let at = pos;
  for (TRIVIA.lastIndex = pos; at < end && TRIVIA.test(text);) at = TRIVIA.lastIndex;
  return Math.min(at, end);
}

/** The text of one file at one time. An edit makes a new one. */
export class SourceFile {
  private lineStarts: number[] | undefined;

  /** `path` is relative to the analysed folder, with forward slashes. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  /** The range between two offsets, less the white space and comments at its start. */
  locate(pos: number, end: number): Location {
    const [line, column] = this.position(afterTrivia(this.text, pos, end));
    const [endLine, endColumn] = this.position(end);
    return { file: this.path, line, column, endLine, endColumn };
  }

  private position(offset: number): [line: number, column: number] {
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return [low + 1, offset - (starts[low] ?? 0) + 1];
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
}
