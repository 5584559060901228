import { IGNORE_WORD, isXml, scan, startOfLine } from './comments';
import type { Finding } from './finding';
import type { Location } from './location';

/** `text` goes in at `location`, which is empty. */
export interface Insertion {
  location: Location;
  text: string;
}

/** Another tool's comment, which must stay right above its line. */
const FOR_NEXT_LINE = /^\s*\/[/*]\s*(?:@ts-|noinspection\b|[\w-]+-(?:ignore|next-line)\b|\w+ ignore next)/;

/** The edit for "silence here". `source` is the text of the finding's file. */
export function silenceEdit({ rule, location }: Pick<Finding, 'rule' | 'location'>, source: string): Insertion {
  const { file } = location;
  const lineEnds = [...source.matchAll(/\r\n?|\n/g)];
  const starts = [0, ...lineEnds.map((end) => end.index + end[0].length)];
  const insert = (offset: number, text: string): Insertion => {
    const line = starts.findLastIndex((start) => start <= offset) + 1;
    const column = offset - (starts[line - 1] ?? 0) + 1;
    return { location: { file, line, column, endLine: line, endColumn: column }, text };
  };
  const lineAt = (start: number): string => /^.*/.exec(source.slice(start))?.[0] ?? '';
  const above = (start: number, comment: string): Insertion => {
    const lineEnd = (lineEnds.find(({ index }) => index >= start) ?? lineEnds.at(-1))?.[0] ?? '\n';
    return insert(start, `${/^\s*/.exec(lineAt(start))?.[0] ?? ''}${comment}${lineEnd}`);
  };

  const { spans, code } = scan(file, source);
  const words = `${IGNORE_WORD} ${rule}`;
  const offset = Math.min((starts[location.line - 1] ?? source.length) + location.column - 1, source.length);
  if (isXml(file)) {
    // No comment may stand inside a tag.
    const tag = Math.max(code.lastIndexOf('<', offset), 0);
    const start = startOfLine(source, tag);
    return source.slice(start, tag).trim() === '' ? above(start, `<!-- ${words} -->`) : insert(tag, `<!-- ${words} --> `);
  }
  let start = startOfLine(source, offset);
  // A line of its own would be text in a template or among JSX children.
  const mayBeMarkup = file.endsWith('x') && /^\s*<|\{/.test(source.slice(start, offset));
  if (mayBeMarkup || spans.some((span) => span.start < start && start < span.end)) return insert(offset, `/* ${words} */ `);
  for (let line = location.line - 2; line >= 0 && FOR_NEXT_LINE.test(lineAt(starts[line] ?? 0)); line--)
    start = starts[line] ?? 0;
  return above(start, `// ${words}`);
}
