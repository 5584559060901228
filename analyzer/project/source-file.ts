import type { Location } from '../model/location';

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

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
    TRIVIA.lastIndex = pos;
    const start = Math.min(pos + (TRIVIA.exec(this.text)?.[0].length ?? 0), end);
    const [line, column] = this.position(start);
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
