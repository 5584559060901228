// The whole tree of one script, for fixes, which need what facts leave out: statements, modifiers and types.
import { ts } from 'ts-morph';
import type { Span } from '../facts';

export interface ScriptNode extends Span {
  /** The compiler's name for its kind. */
  type: string;
  /** Its role in its parent. */
  field: string;
  children: ScriptNode[];
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const DEEPEST = 300;

let kindNames: Map<unknown, string> | undefined;

function nameOf(kind: ts.SyntaxKind): string {
  // Markers such as FirstStatement come last in the enum, and share their numbers with real kinds.
  kindNames ??= new Map(
    Object.entries(ts.SyntaxKind)
      .reverse()
      .map(([name, value]) => [value, name]),
  );
  return kindNames.get(kind) ?? '';
}

export function scriptTree(file: string, text: string): ScriptNode {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const copy = (node: ts.Node, field: string, depth: number): ScriptNode => {
    const roles = new Map<unknown, string>(Object.entries(node).map(([role, value]) => [value, role]));
    const children: ScriptNode[] = [];
    const add = (nodes: readonly ts.Node[], held: unknown): void => {
      for (const child of depth < DEEPEST ? nodes : []) children.push(copy(child, roles.get(held) ?? '', depth + 1));
    };
    ts.forEachChild(
      node,
      (child) => {
        add([child], child);
      },
      (list) => {
        add(list, list);
      },
    );
    TRIVIA.lastIndex = node.pos;
    const pos = Math.min(node.pos + (TRIVIA.exec(text)?.[0].length ?? 0), node.end);
    return { type: nameOf(node.kind), field, pos, end: node.end, children };
  };
  return copy(ts.createSourceFile(file, text, options), '', 0);
}
