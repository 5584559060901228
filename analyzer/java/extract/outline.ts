// Wiring is in declarations, and most of a file is comments, imports and method bodies. Cutting those out first leaves
// the parser about a tenth of the text.

export interface Outline {
  text: string;
  /** Turns an offset of `text` into one of the file. */
  origin: (offset: number) => number;
  imports: string[];
  staticImports: string[];
  /** The offset of a body whose brackets do not pair. */
  error: number | null;
}

const INERT = String.raw`//[^\n\r]*|/\*[^]*?(?:\*/|$)|"""(?:[^\\]|\\[^])*?(?:"""|$)|"(?:[^"\\\n\r]|\\.)*"?|'(?:[^'\\\n\r]|\\.){1,6}'`;
const IN_DECLARATION = new RegExp(`${INERT}|[{}();=]`, 'g');
const IN_BODY = new RegExp(`${INERT}|[{}()]`, 'g');
const TYPE_HEAD = /(?:^|[\s@])(?:(?:class|interface|enum)\s+[^\s(]|record\s+[^\s(<]+\s*[(<])/;
const PREAMBLE = /^\s*(package|import)\s+(static\s+)?([^]*)$/;

/** The offset after the brace that closes the one before `start`. */
function endOfBraces(text: string, start: number): { end: number; isPaired: boolean } {
  let braces = 1;
  let parentheses = 0;
  IN_BODY.lastIndex = start;
  for (let match = IN_BODY.exec(text); match; match = IN_BODY.exec(text)) {
    const [token] = match;
    if (token === '(') parentheses += 1;
    else if (token === ')') parentheses -= 1;
    else if (token === '{') braces += 1;
    else if (token === '}' && --braces === 0) return { end: IN_BODY.lastIndex, isPaired: parentheses === 0 };
  }
  return { end: text.length, isPaired: false };
}

function originIn(starts: number[], sources: number[]): Outline['origin'] {
  let at = 0;
  // Nodes are asked for nearly in order, so the last piece is a good place to start.
  return (offset) => {
    while (at > 0 && (starts[at] ?? 0) > offset) at -= 1;
    while ((starts[at + 1] ?? Infinity) <= offset) at += 1;
    return offset - (starts[at] ?? 0) + (sources[at] ?? 0);
  };
}

export function outlineOf(source: string): Outline {
  const imports: string[] = [];
  const staticImports: string[] = [];
  const starts = [0];
  const sources = [0];
  let text = '';
  let keptFrom = 0;
  const cut = (from: number, to: number): void => {
    text += `${source.slice(keptFrom, from)} `;
    keptFrom = to;
    starts.push(text.length);
    sources.push(to);
  };
  let error: number | null = null;
  /** The declaration so far, without what is in its parentheses. */
  let head = '';
  let hasValue = false;
  let depth = 0;
  let isInType = false;
  for (let at = 0; ;) {
    IN_DECLARATION.lastIndex = at;
    const match = IN_DECLARATION.exec(source);
    if (!match) break;
    const [token] = match;
    if (depth === 0) head += `${source.slice(at, match.index)}${token === '(' || token === '=' ? token : ' '}`;
    at = IN_DECLARATION.lastIndex;
    if (token.startsWith('/')) cut(match.index, at);
    else if (token === '(') depth += 1;
    else if (token === ')') depth = Math.max(depth - 1, 0);
    else if (depth > 0) continue;
    else if (token === '=') hasValue = true;
    else if (token === '{') {
      hasValue ||= /\bdefault\s*$/.test(head.slice(-80));
      if (!hasValue && TYPE_HEAD.test(head)) isInType = true;
      else {
        const { end, isPaired } = endOfBraces(source, at);
        if (!isPaired) error ??= match.index;
        if (!hasValue) cut(at, Math.max(at, end - 1));
        at = end;
      }
      if (!hasValue) head = '';
    } else if (token === ';' || token === '}') {
      const [, word, isStatic, name = ''] = (isInType ? null : PREAMBLE.exec(head)) ?? [];
      if (word === 'import') (isStatic ? staticImports : imports).push(name.replace(/\s+/g, ''));
      if (word) {
        [text, keptFrom] = ['', at];
        starts.length = sources.length = 1;
        sources[0] = at;
      }
      [head, hasValue] = ['', false];
    }
  }
  return { text: text + source.slice(keptFrom), origin: originIn(starts, sources), imports, staticImports, error };
}
