// What one file may cost. Past a bound, extraction throws, and its message is the cause in that file's gap.
import { ts } from 'ts-morph';

/** Low enough that nothing which walks the facts can overflow the stack. */
const DEEPEST = 500;
const TOO_DEEP = `it is nested more than ${DEEPEST} deep`;
const SMALLEST_BUNDLE = 10_000;
const LONGEST_MEAN_LINE = 500;

type IdentifierConstructor = new (kind: ts.SyntaxKind, pos: number, end: number) => object;

let namesLeft = Infinity;
let depth = 0;
let isCounting = false;
/** Each framework asks for a file in turn, and again after each edit elsewhere. */
let lastRefused: { text: string; error: unknown } | undefined;

/** The parser tries each reading of a `(` or `<` in turn, which in broken code takes exponential time. Its allocator is the only place to stop it. */
function countNames(): void {
  // @ts-expect-error -- The compiler does not declare it, and the build keeps only members that are written this way.
  const allocator = ts.objectAllocator as { getIdentifierConstructor: () => IdentifierConstructor };
  const Identifier = allocator.getIdentifierConstructor();
  class Counted extends Identifier {
    constructor(kind: ts.SyntaxKind, pos: number, end: number) {
      if (--namesLeft < 0) throw new Error('its brackets can be read in too many ways');
      super(kind, pos, end);
    }
  }
  allocator.getIdentifierConstructor = () => Counted;
  isCounting = true;
}

function isMinified(file: string, text: string): boolean {
  if (text.length < SMALLEST_BUNDLE || !file.endsWith('js')) return false;
  const lineEnd = /[\r\n]/g;
  let lines = 1;
  while (lines * LONGEST_MEAN_LINE < text.length && lineEnd.test(text)) lines += 1;
  return lines * LONGEST_MEAN_LINE < text.length;
}

/** Runs the whole extraction of a file. */
export function withinBounds<T>(file: string, text: string, extract: () => T): T {
  if (isMinified(file, text)) throw new Error('it is minified');
  if (lastRefused?.text === text) throw lastRefused.error;
  if (!isCounting) countNames();
  [namesLeft, depth] = [100_000 + 2 * text.length, 0];
  try {
    return extract();
  } catch (error) {
    // The parser forgets what it has learnt of a file only at the end of one.
    ts.createSourceFile('empty.ts', '', ts.ScriptTarget.Latest);
    lastRefused = { text, error: error instanceof RangeError ? new Error(TOO_DEEP) : error };
    throw lastRefused.error;
  } finally {
    namesLeft = Infinity;
  }
}

export function descend(): void {
  if (++depth > DEEPEST) throw new Error(TOO_DEEP);
}

export function ascend(): void {
  depth -= 1;
}
