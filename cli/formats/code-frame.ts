import type { Location } from '../../analyzer/model/location';
import { printable, type Colors } from './terminal-text';

const LINES_AROUND = 1;
const WIDEST_LINE = 160;

/** The lines around a location, with its first line underlined. */
export function codeFrame(
  source: string,
  { line, column, endLine, endColumn }: Location,
  colors: Colors,
  paint: (text: string) => string,
): string[] {
  const first = Math.max(line - LINES_AROUND, 1);
  const lines = source.split(/\r\n?|\n/, line + LINES_AROUND).slice(first - 1);
  const gutter = String(first + lines.length - 1).length;
  const from = column > WIDEST_LINE / 2 ? column - WIDEST_LINE / 4 : 0;
  return lines.flatMap((whole, index) => {
    const number = first + index;
    const text = printable(whole.slice(from, from + WIDEST_LINE));
    const row = `${number === line ? paint('>') : ' '} ${colors.dim(`${String(number).padStart(gutter)} |`)} ${text}`.trimEnd();
    if (number !== line) return row;
    const start = column - 1 - from;
    const length = Math.max(Math.min(endLine === line ? endColumn - column : Infinity, text.length - start), 1);
    return [row, `  ${colors.dim(`${' '.repeat(gutter)} |`)} ${' '.repeat(start)}${paint('^'.repeat(length))}`];
  });
}
