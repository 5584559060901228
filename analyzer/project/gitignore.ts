import ignore, { type Ignore } from 'ignore';

export interface IgnoreRules {
  /** The folder of the .gitignore, with its closing slash. */
  prefix: string;
  rules: Ignore;
  /** Matches every path that some rule could match, and few others. It spares most paths the full test. */
  suspect: RegExp;
}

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

export function ignoreRules(prefix: string, text: string): IgnoreRules {
  const patterns = text.split(/\r?\n/).filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const suspect = new RegExp(patterns.map(suspectOf).join('|'));
  return { prefix, suspect, rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(patterns) };
}

/** For an entry of a folder that is not itself ignored. A folder's `path` ends in a slash. */
export function isIgnored(path: string, stack: IgnoreRules[]): boolean {
  let ignored = false;
  for (const { prefix, rules, suspect } of stack) {
    if (!suspect.test(path)) continue;
    const verdict = rules.test(path.slice(prefix.length));
    ignored = verdict.ignored || (ignored && !verdict.unignored);
  }
  return ignored;
}
