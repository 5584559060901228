/** Relative, absolute or on a drive, and so no package's name. */
export const isPath = (specifier: string): boolean => /^(?:[./\\]|[a-z]:[/\\])/i.test(specifier);

/** "@scope/name/deep/file" gives "@scope/name" and "deep/file". */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

/** Looks a specifier up in a table of patterns with at most one `*`, as tsconfig `paths` and package `exports` do. */
export function matchPattern(table: Record<string, unknown>, specifier: string): { pattern: string; targets: string[] } | null {
  if (Object.hasOwn(table, specifier)) return { pattern: specifier, targets: stringsIn(table[specifier]) };
  let best: { pattern: string; prefix: number; star: string } | undefined;
  for (const pattern of Object.keys(table)) {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined || !specifier.startsWith(prefix) || !specifier.slice(prefix.length).endsWith(suffix)) continue;
    if (!best || prefix.length > best.prefix) {
      best = { pattern, prefix: prefix.length, star: specifier.slice(prefix.length, specifier.length - suffix.length) };
    }
  }
  if (!best) return null;
  const { pattern, star } = best;
  return { pattern, targets: stringsIn(table[pattern]).map((target) => target.replaceAll('*', () => star)) };
}

const DEEPEST = 20;

/** Every string in nested arrays and objects. */
export function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null && depth < DEEPEST
    ? Object.values(value).flatMap((inner) => stringsIn(inner, depth + 1))
    : [];
}
