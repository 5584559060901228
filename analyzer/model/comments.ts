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
    /[`{}]/,
    // A regular expression, which only these can come before.
    /\/(?<=(?:[(,=:[!&|?;>]|\breturn)[ \t]*\/)(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\//,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
/** A template's text, up to its end or to the next substitution. */
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(`|\$\{)/y;
const XML_SPANS = /(<!--[^]*?(?:-->|$))|<!\[CDATA\[[^]*?\]\]>|(?<==\s?)(?:"[^"<]*"|'[^'<]*')/g;

export function isXml(file: string): boolean {
  return /\.xml$/i.test(file);
}

/** Comments and literals. The substitutions of a template are code. */
function spansIn(file: string, text: string): Span[] {
  const pattern = new RegExp(isXml(file) ? XML_SPANS : CODE_SPANS);
  const spans: Span[] = [];
  const open: ('block' | 'substitution')[] = [];
  for (let found; (found = pattern.exec(text));) {
    const [token, comment] = found;
    if (token === '{') open.push('block');
    if (token === '{' || (token === '}' && open.pop() !== 'substitution')) continue;
    if (token === '`' || token === '}') {
      TEMPLATE_TEXT.lastIndex = pattern.lastIndex;
      const end = TEMPLATE_TEXT.exec(text)?.[1];
      if (end === undefined) continue;
      if (end !== '`') open.push('substitution');
      pattern.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
    spans.push({ start: found.index, end: pattern.lastIndex, isComment: comment !== undefined });
  }
  return spans;
}

function masked(text: string, spans: Span[]): string {
  const parts = spans.map(({ start, end, isComment }, index) => {
    const before = text.slice(spans[index - 1]?.end ?? 0, start);
    return before + text.slice(start, end).replace(/[^\r\n]+/g, ({ length }) => (isComment ? ' ' : '_').repeat(length));
  });
  return parts.join('') + text.slice(spans.at(-1)?.end ?? 0);
}

/** A file's comments and literals, and its text with the comments made spaces and the literals made underscores. Offsets and lines stay. */
export function scan(file: string, text: string): { spans: Span[]; code: string } {
  const spans = spansIn(file, text);
  return { spans, code: masked(text, spans) };
}

export function withoutComments(file: string, text: string): string {
  return masked(
    text,
    spansIn(file, text).filter(({ isComment }) => isComment),
  );
}

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start -= 1;
  return start;
}
