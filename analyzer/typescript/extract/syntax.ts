import { ts } from 'ts-morph';
import type { Span } from '../facts';

export function modifiersOf(node: ts.Node): readonly ts.ModifierLike[] | undefined {
  return (node as { modifiers?: readonly ts.ModifierLike[] }).modifiers;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return modifiersOf(node)?.some((modifier) => modifier.kind === kind) ?? false;
}

/** An identifier's `text` comes from the language service, which is not bundled. */
export function textOf(name: ts.MemberName | ts.LiteralLikeNode): string {
  return ts.isMemberName(name) ? ts.idText(name) : name.text;
}

/** The text of a name that is not computed. */
export function plainName(name: ts.PropertyName): string | null {
  return ts.isComputedPropertyName(name) ? null : textOf(name);
}

export function spanOf({ pos, end }: ts.TextRange): Span {
  return { pos, end };
}
