// Edits that follow a file's layout. Their text has "\n" for a line end, which becomes the file's own when they are applied.
import { startOfLine } from '../../model/comments';
import type { SourceFile } from '../../project/source-file';
import type { Syntax } from './syntax';

export interface Range {
  file: SourceFile;
  pos: number;
  end: number;
}

export interface Edit extends Range {
  text: string;
}

export const replace = ({ file, pos, end }: Range, text: string): Edit => ({ file, pos, end, text });
export const before = ({ file, pos }: Range, text: string): Edit => ({ file, pos, end: pos, text });
export const after = ({ file, end }: Range, text: string): Edit => ({ file, pos: end, end, text });

/** All of the parts, or null if one is. */
export function together(...parts: (Edit | Edit[] | null | undefined)[]): Edit[] | null {
  return parts.every((part) => part !== null && part !== undefined) ? parts.flat() : null;
}

const leadOf = ({ file, pos }: Range): string => file.text.slice(startOfLine(file.text, pos), pos);
const restOf = ({ file, end }: Range): string => /^.*(?:\r\n?|\n)?/.exec(file.text.slice(end, end + 1000))?.[0] ?? '';

export const startsLine = (range: Range): boolean => leadOf(range).trim() === '';
export const indentOf = (range: Range): string => /^\s*/.exec(leadOf(range))?.[0] ?? '';

/** What sets a new neighbour apart from `range`: a line end if it has a line to itself. */
export const gapAt = (range: Range): string => (startsLine(range) ? `\n${indentOf(range)}` : ' ');

/** One level of indentation. */
export function stepOf({ text }: SourceFile): string {
  return /[{[>]\s*\n([ \t]+)[^\s*]/.exec(text)?.[1] ?? '  ';
}

export function quoted(value: string, { text }: SourceFile): string {
  const double = JSON.stringify(value);
  return /(?:from |require\(|import )(['"])/.exec(text)?.[1] === '"' || /['"\\]/.test(value) ? double : `'${value}'`;
}

/** A statement's end, in a file that writes them. */
export const semicolonOf = ({ text }: SourceFile): string => (/;\s*$/m.test(text) ? ';' : '');

/** With the lines that it has to itself, or else with the space after it. */
export function remove(range: Range): Edit {
  const { file, pos, end } = range;
  const rest = restOf(range);
  if (startsLine(range) && /^\s*(?:\/\/.*\s*)?$/.test(rest))
    return { file, pos: startOfLine(file.text, pos), end: end + rest.length, text: '' };
  const spaces = rest.trim() === '' ? 0 : rest.length - rest.trimStart().length;
  return {
    file,
    pos: spaces > 0 ? pos : pos - (leadOf(range).length - leadOf(range).trimEnd().length),
    end: end + spaces,
    text: '',
  };
}

/** With its documentation comment. */
export function removeMember({ file, pos, end }: Range): Edit {
  const head = file.text.slice(0, pos).trimEnd();
  const opening = head.endsWith('*/') ? head.lastIndexOf('/*') : -1;
  return remove({ file, pos: opening >= 0 && head.startsWith('/**', opening) ? opening : pos, end });
}

/** From a list with commas. */
export function removeItem(item: Syntax): Edit {
  const { file, pos, end } = item;
  const items = item.parent?.list(item.field) ?? [];
  const [previous, next] = [items[items.indexOf(item) - 1], items[items.indexOf(item) + 1]];
  const comma = /^\s*,/.exec(file.text.slice(end, end + 200))?.[0].length ?? 0;
  if (next && !startsLine(next)) return { file, pos, end: next.pos, text: '' };
  if (comma > 0 || !previous) return remove({ file, pos, end: end + comma });
  const between = file.text.slice(previous.end, pos);
  // A comment between the two belongs to the one that stays.
  return { file, pos: previous.end, end, text: between.includes('/') ? between.replace(',', '').trimEnd() : '' };
}

/** Into a list in brackets or braces: in order where the list has one, else last. */
export function addItem(list: Syntax, text: string, sortKey?: string): Edit {
  const items = list.children;
  const last = items.at(-1);
  if (!last)
    return replace({ file: list.file, pos: list.pos + 1, end: list.pos + 1 }, list.text.startsWith('{') ? ` ${text} ` : text);
  const isAfter = (a: string, b: string): boolean => a.toLowerCase() > b.toLowerCase();
  const isSorted = items.length > 1 && items.every((item, index) => !isAfter(items[index - 1]?.text ?? '', item.text));
  const next = isSorted && sortKey !== undefined ? items.find((item) => isAfter(item.text, sortKey)) : undefined;
  return next ? before(next, `${text},${gapAt(next)}`) : after(last, `,${gapAt(last)}${text}`);
}

/** `lines` become the last member of the class whose body ends where `body` does. */
export function addMember(body: Syntax, lines: string[]): Edit {
  const { file } = body;
  const brace = { file, pos: body.end - 1, end: body.end - 1 };
  if (!startsLine(brace)) return before(brace, `${lines.map((line) => line.trim()).join(' ')} `);
  const indent = indentOf(brace) + stepOf(file);
  const start = startOfLine(file.text, brace.pos);
  const isApart = /\n[ \t]*\r?\n$/.test(file.text.slice(Math.max(start - 200, 0), start));
  const text = lines.map((line) => `${indent}${line}\n`).join('');
  return { file, pos: start, end: start, text: isApart ? `${text}\n` : `\n${text}` };
}

export const withLineEnds = (text: string, { text: model }: Pick<SourceFile, 'text'>): string =>
  text.replace(/\r?\n/g, /\r\n?|\n/.exec(model)?.[0] ?? '\n');

/** Null where two edits disagree about some text. */
export function applied(file: SourceFile, edits: Edit[]): string | null {
  let text = '';
  let at = 0;
  let last: Edit | undefined;
  for (const edit of edits.toSorted((a, b) => a.pos - b.pos || a.end - b.end)) {
    if (last?.pos === edit.pos && last.end === edit.end && last.text === edit.text) continue;
    if (edit.pos < at) return null;
    text += file.text.slice(at, edit.pos) + withLineEnds(edit.text, file);
    at = edit.end;
    // Lines that are taken out leave no two blank lines together, and none just inside a brace.
    if (edit.text === '' && /[\r\n]$/.test(text)) {
      const blank = /^[ \t]*\r?\n/.exec(file.text.slice(at, at + 200))?.[0] ?? '';
      const isFree = !edits.some(({ pos }) => pos >= at && pos < at + blank.length);
      if (blank && isFree && /(?:\{|\n)[ \t]*\r?\n$/.test(text.slice(-200))) at += blank.length;
      else if (/^[ \t]*\}/.test(file.text.slice(at, at + 200))) text = text.replace(/(?<=\n)[ \t]*\r?\n$/, '');
    }
    last = edit;
  }
  return text + file.text.slice(at);
}
