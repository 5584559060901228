// Tells comments from code without a parser, in TypeScript, JavaScript, Java and XML.

export const IGNORE_WORD = 'beanscope-ignore';

export interface Span {
  start: number;
  end: number;
  isComment: boolean;
}

const CODE_SPANS = new RegExp(
  [
    /(\/\/.*|\/\*[^]*?(?:\*\/|$))/,
    /"""[^]*?"""/,
    /"(?:[^"\\\r\n]|\\[^])*"/,
    /'(?:[^'\\\r\n]|\\[^])*'/,
    /`(?:[^`\\]|\\[^])*`/,
    // A regular expression, which only these can come before.
    /\/(?<=(?:[(,=:[!&|?;>]|\breturn)[ \t]*\/)(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\//,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const XML_SPANS = /(<!--[^]*?(?:-->|$))|<!\[CDATA\[[^]*?\]\]>|(?<==\s?)(?:"[^"<]*"|'[^'<]*')/g;

export function isXml(file: string): boolean {
  return /\.xml$/i.test(file);
}

/** A file's comments and literals, and its text with the comments made spaces and the literals made underscores. Offsets and lines stay. */
export function scan(file: string, text: string): { spans: Span[]; code: string } {
  const spans: Span[] = [];
  const code = text.replace(isXml(file) ? XML_SPANS : CODE_SPANS, (found, comment: string | undefined, start: number) => {
    spans.push({ start, end: start + found.length, isComment: comment !== undefined });
    return found.replace(/[^\r\n]/g, comment === undefined ? '_' : ' ');
  });
  return { spans, code };
}

export function withoutComments(file: string, text: string): string {
  return text.replace(isXml(file) ? XML_SPANS : CODE_SPANS, (found, comment: string | undefined) => (comment ? ' ' : found));
}

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start -= 1;
  return start;
}
