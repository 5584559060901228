// tree-sitter, as WebAssembly. Each step on its tree crosses into WebAssembly, so the tree is copied in one pass and dropped.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as TreeSitter from 'web-tree-sitter';
import type { Span } from '../facts';
import { plainer } from './plainer';

export interface Node extends Span {
  type: string;
  /** Its role in its parent. */
  field: string;
  children: Node[];
}

export interface Parsed {
  root: Node;
  /** The offset of the first syntax error. */
  error: number | null;
  /** The offset of the first thing that is nested too deeply. */
  tooDeep: number | null;
}

/** What is nested deeper is left out, so that nothing that walks a tree can overflow the stack. */
export const DEEPEST = 500;
/** Recovering from errors in what is not Java at all can take minutes. The parser reports every hundred steps. */
const MOST_REPORTS_AFTER_ERROR = 300;

const LEAVES = new Set(['string_literal', 'scoped_identifier', 'identifier', 'type_identifier', 'integral_type', 'dimensions']);
const COMMENTS = new Set(['line_comment', 'block_comment']);

let loaded: { parser: TreeSitter.Parser; types: (string | null)[]; fields: (string | null)[] } | undefined;
let loading: Promise<void> | undefined;

async function load(): Promise<void> {
  const require = createRequire(__filename);
  // The build copies these beside the bundles; the source finds them in their packages.
  const locate = (name: string, inPackage: string): string => {
    const copy = join(__dirname, 'java', name);
    return existsSync(copy) ? copy : require.resolve(inPackage);
  };
  const { Parser, Language } = require(locate('web-tree-sitter.cjs', 'web-tree-sitter')) as typeof TreeSitter;
  await Parser.init({ locateFile: () => locate('web-tree-sitter.wasm', 'web-tree-sitter/web-tree-sitter.wasm') });
  const language = await Language.load(locate('tree-sitter-java.wasm', '@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm'));
  const types = Array.from({ length: language.nodeTypeCount }, (_, id) => {
    const type = language.nodeTypeIsNamed(id) ? language.nodeTypeForId(id) : null;
    return type !== null && COMMENTS.has(type) ? null : type;
  });
  loaded = { parser: new Parser().setLanguage(language), types, fields: language.fields };
}

export function loadJavaParser(): Promise<void> {
  return (loading ??= load());
}

function firstError(root: TreeSitter.Node): number {
  let node = root;
  for (let next: TreeSitter.Node | undefined = root; next && !node.isError; next = node.children.find((each) => each.hasError))
    node = next;
  return node.startIndex;
}

/** The named nodes of `text`. `origin` turns an offset of `text` into one of the file. */
export function parse(text: string, origin: (offset: number) => number): Parsed {
  const parsed = parseAsWritten(text, origin);
  const other = parsed.error === null ? text : plainer(text);
  return other === text ? parsed : parseAsWritten(other, origin);
}

function parseAsWritten(text: string, origin: (offset: number) => number): Parsed {
  if (!loaded) throw new Error('the Java parser is not loaded');
  const { parser, types, fields } = loaded;
  const root: Node = { type: 'program', field: '', pos: 0, end: 0, children: [] };
  let [reports, lastSound] = [0, 0];
  const progressCallback = ({ hasError, currentOffset }: TreeSitter.ParseState): boolean => {
    // The offset is in bytes of UTF-16.
    if (!hasError && reports === 0) lastSound = currentOffset >> 1;
    return (hasError || reports > 0) && ++reports > MOST_REPORTS_AFTER_ERROR;
  };
  // Java ends a line at a lone carriage return too, and the grammar does not.
  const tree = parser.parse(text.replace(/\r(?!\n)/g, '\n'), null, { progressCallback });
  if (!tree) {
    parser.reset();
    return { root, error: origin(lastSound), tooDeep: null };
  }
  const cursor = tree.walk();
  let tooDeep: number | null = null;
  const copyChildren = (into: Node[], depth: number): void => {
    if (!cursor.gotoFirstChild()) return;
    do {
      if (depth > DEEPEST) {
        tooDeep ??= origin(cursor.startIndex);
        break;
      }
      const type = types[cursor.nodeTypeId];
      if (type === null) continue;
      const node: Node = {
        type: type ?? 'ERROR',
        field: fields[cursor.currentFieldId] ?? '',
        pos: origin(cursor.startIndex),
        end: origin(cursor.endIndex - 1) + 1,
        children: [],
      };
      into.push(node);
      if (!LEAVES.has(node.type)) copyChildren(node.children, depth + 1);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  };
  try {
    copyChildren(root.children, 0);
    return { root, error: tree.rootNode.hasError ? origin(firstError(tree.rootNode)) : null, tooDeep };
  } finally {
    cursor.delete();
    tree.delete();
  }
}

export function childOf(node: Node | undefined, field: string): Node | undefined {
  return node?.children.find((child) => child.field === field);
}

export function childOfType(node: Node | undefined, type: string): Node | undefined {
  return node?.children.find((child) => child.type === type);
}
