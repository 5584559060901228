/** A range of source text. The file is relative to the analysed folder, with forward slashes; lines and columns start at 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  /** One past the last character. */
  endColumn: number;
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

export function compareLocations(a: Location, b: Location): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

export function contains(range: Location, line: number, column: number): boolean {
  const fromStart = line > range.line || (line === range.line && column >= range.column);
  const toEnd = line < range.endLine || (line === range.endLine && column <= range.endColumn);
  return fromStart && toEnd;
}

export function startOfFile(file: string): Location {
  return { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
}
