import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { readText } from './read-text';

export interface IgnoreRules {
  /** The folder of the .gitignore, with its closing slash. */
  prefix: string;
  /** For one above the analysed folder: the way down to that, with its closing slash. */
  descent?: string;
  rules: Ignore;
  /** Matches every path that some rule could match, and few others. It spares most paths the full test. */
  suspect: RegExp;
}

/** Matching takes a time that is a power of the number of stars. */
export const MOST_STARS = 8;
/** Past this many patterns, one expression for them all takes longer to compile than it saves. */
const MOST_SUSPECTS = 2000;

function longestPlainPart(glob: string): string {
  const parts = glob.replace(/\[.*\]|\\./g, '*').split(/[*?/]/);
  return parts.reduce((longest, part) => (part.length > longest.length ? part : longest), '').replace(/[^\w]/g, '\\$&');
}

/** Any path that a pattern matches has the plain parts of the pattern's folders, and in its own name those of the last segment. */
function suspectOf(pattern: string): string {
  const segments = pattern.trim().replace(/^!/, '').replace(/\/$/, '').split('/');
  const last = segments.pop() ?? '';
  const name = longestPlainPart(last);
  const folders = longestPlainPart(segments.join('/'));
  const endsName = !/[\\\s]/.test(pattern) && last.endsWith(name.replaceAll('\\', ''));
  const end = `${endsName ? '' : '[^/]*'}${pattern.endsWith('/') ? '/' : '/?'}$`;
  return `${folders && `${folders}.*`}${name && name + end}`;
}

function isPattern(line: string): boolean {
  return line.trim() !== '' && !line.startsWith('#') && line.length <= 4096 && line.split(/\*+/).length <= MOST_STARS + 1;
}

export function ignoreRules(prefix: string, text: string): IgnoreRules {
  const patterns = text.split(/\r?\n/).filter(isPattern);
  const suspect = new RegExp(patterns.length > MOST_SUSPECTS ? '' : patterns.map(suspectOf).join('|'));
  return { prefix, suspect, rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(patterns) };
}

/** For an entry of a folder that is not itself ignored. A folder's `path` ends in a slash. */
export function isIgnored(path: string, stack: IgnoreRules[]): boolean {
  let ignored = false;
  for (const { prefix, descent = '', rules, suspect } of stack) {
    if (!suspect.test(descent + path)) continue;
    const verdict = rules.test(descent + path.slice(prefix.length));
    ignored = verdict.ignored || (ignored && !verdict.unignored);
  }
  return ignored;
}

function rulesIn(file: string, descent: string): IgnoreRules[] {
  try {
    const found = { ...ignoreRules('', readText(file)), descent };
    // Whoever names an ignored folder wants it analysed, also where a `folder/*` ignores any name in it.
    return descent !== '' && (found.rules.ignores(descent) || found.rules.ignores(`${descent}\0`)) ? [] : [found];
  } catch {
    return [];
  }
}

/** What a repository ignores from above the analysed folder, farthest first. Outside a repository that is nothing. */
export function inheritedRules(root: string): IgnoreRules[] {
  const stack: IgnoreRules[] = [];
  let [folder, descent] = [root, ''];
  while (!existsSync(join(folder, '.git'))) {
    if (dirname(folder) === folder) return [];
    [folder, descent] = [dirname(folder), `${basename(folder)}/${descent}`];
    stack.unshift(...rulesIn(join(folder, '.gitignore'), descent));
  }
  return [...rulesIn(join(folder, '.git/info/exclude'), descent), ...stack];
}
