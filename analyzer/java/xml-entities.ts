// The entities that a file's own DOCTYPE declares as plain text, as old Spring files do for a package name.

/** In characters, over a whole file. A few lines of entities can stand for gigabytes. */
const MOST_EXPANDED = 100_000;
const DEEPEST = 20;
const DECLARATION = /<!ENTITY\s+([^\s%<"']+)\s+(?:"([^"<]*)"|'([^'<]*)')\s*>/g;
const REFERENCE = /&(?:#(x?)([\da-fA-F]+)|([^\s&;]+));/g;

/** Adds them to a parser's table. One that is external or holds markup stays undefined, which is an error where it is used. */
export function declareEntities(doctype: string, table: Record<string, string>): void {
  let [expanded, depth] = [0, 0];
  const expand = (text: string): string => {
    expanded += text.length + 1;
    if (expanded > MOST_EXPANDED || ++depth > DEEPEST) throw new Error('its entities expand too far');
    const result = text.replace(REFERENCE, (_, isHex: string, digits: string, name: string | undefined) => {
      const value = name === undefined ? String.fromCodePoint(parseInt(digits, isHex ? 16 : 10)) : table[name];
      if (value === undefined) throw new Error('undefined entity');
      return value;
    });
    depth -= 1;
    return result;
  };
  for (const [, name = '', double, single] of doctype.matchAll(DECLARATION))
    if (!(name in table)) Object.defineProperty(table, name, { get: () => expand(double ?? single ?? '') });
}
