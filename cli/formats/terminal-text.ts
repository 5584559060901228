import type colors from 'picocolors';

export type Colors = ReturnType<typeof colors.createColors>;

/** Names and source lines come from the user's files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => (character === '\t' ? ' ' : '\ufffd'));
}

export function wrap(text: string, width: number, indent: string): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of printable(text).split(' ')) {
    if (line && indent.length + line.length + word.length >= width) {
      lines.push(indent + line);
      line = word;
    } else line = line ? `${line} ${word}` : word;
  }
  return [...lines, indent + line];
}

export interface Cell {
  text: string;
  paint?: (text: string) => string;
  right?: boolean;
}

/** A cell wider than this pushes its own row out, and not the whole column. */
const WIDEST_COLUMN = 72;

export function table(rows: Cell[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(({ text }, column) => (widths[column] = Math.max(widths[column] ?? 0, Math.min(text.length, WIDEST_COLUMN))));
  return rows.map((row) =>
    row
      .map(({ text, paint = String, right }, column) => {
        const padding = ' '.repeat(Math.max((widths[column] ?? 0) - text.length, 0));
        const shown = text && paint(printable(text));
        return right ? padding + shown : shown + padding;
      })
      .join('  ')
      .trimEnd(),
  );
}
