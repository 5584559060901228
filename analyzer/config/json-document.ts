import { findNodeAtOffset, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { Gap } from '../model/finding';
import { startOfFile } from '../model/location';
import { causeOf, listed } from '../model/words';
import type { SourceFile } from '../project/source-file';

export interface Entry {
  name: string;
  key: Node;
  value: Node;
}

/** How many characters of one name must be changed, added or dropped to give the other. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min((row[j] ?? 0) + Number(a[i] !== b[j]), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    row = next;
  }
  return row[b.length] ?? 0;
}

const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** "Did you mean …?", or else all the choices. */
export function hintFor(wrong: string, choices: readonly string[]): string {
  const typed = wrong.slice(0, 60).toLowerCase();
  const near = choices.find(
    (choice) => distance(typed, choice) <= Math.max(1, choice.length >> 2) || (typed.length > 3 && choice.startsWith(typed)),
  );
  return near ? `Did you mean ${quoted(near)}?` : `The choices are ${listed(choices.map(quoted), Infinity)}.`;
}

/** A JSON file that people edit, with comments and trailing commas. It collects what is wrong, and where. */
export class JsonDocument {
  readonly problems: Gap[] = [];
  /** Undefined for a file that is empty or does not parse. */
  readonly root: Node | undefined;

  constructor(private readonly file: SourceFile) {
    const errors: ParseError[] = [];
    try {
      this.root = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      this.problems.push({ message: `This is not valid JSON: ${causeOf(error)}.`, location: startOfFile(file.path) });
    }
    const garbled = file.text.indexOf('\ufffd');
    if (garbled >= 0 && this.root && findNodeAtOffset(this.root, garbled)?.type === 'string')
      this.complain({ offset: garbled, length: 1 }, 'This character cannot be read. Save the file as UTF-8.');
    const [first] = errors;
    if (!first) return;
    const cause = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, ' $&');
    this.complain(first, `This is not valid JSON: ${cause.toLowerCase()}.`);
  }

  complain({ offset, length }: Pick<Node, 'offset' | 'length'>, message: string): void {
    this.problems.push({ message, location: this.file.locate(offset, offset + length) });
  }

  private expect(node: Node, type: Node['type'], what: string, shape: string): boolean {
    if (node.type !== type) this.complain(node, `${what} must be ${shape}, and is ${this.spell(node)}.`);
    return node.type === type;
  }

  spell({ type, value }: Node): string {
    if (type === 'object' || type === 'array') return type === 'object' ? 'an object' : 'a list';
    return type === 'string' ? quoted(value as string) : String(value);
  }

  /** `noun` is what a key is: "rule". Without `keys`, any will do. */
  entries(node: Node, what: string, known?: { noun: string; keys: readonly string[] }): Entry[] {
    if (!this.expect(node, 'object', what, 'an object')) return [];
    const seen = new Set<string>();
    return (node.children ?? []).flatMap(({ children: [key, value] = [] }): Entry[] => {
      if (!key || !value) return [];
      const name = key.value as string;
      if (known && !known.keys.includes(name)) {
        this.complain(key, `There is no ${known.noun} ${quoted(name)}. ${hintFor(name, known.keys)}`);
        return [];
      }
      if (seen.has(name)) this.complain(key, `${quoted(name)} is given twice.`);
      seen.add(name);
      return [{ name, key, value }];
    });
  }

  items(node: Node, what: string): Node[] {
    return this.expect(node, 'array', what, 'a list') ? (node.children ?? []) : [];
  }

  text(node: Node, what: string): string | null {
    if (!this.expect(node, 'string', what, 'a string')) return null;
    if (node.value === '') this.complain(node, `${what} must not be empty.`);
    return (node.value as string) || null;
  }
}
