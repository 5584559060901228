import { ts } from 'ts-morph';
import type { TypeFacts } from '../facts';
import type { Changes } from './changes';
import { expression } from './expressions';

function isNullish(type: ts.TypeNode): boolean {
  return (
    type.kind === ts.SyntaxKind.UndefinedKeyword ||
    (ts.isLiteralTypeNode(type) && type.literal.kind === ts.SyntaxKind.NullKeyword)
  );
}

function erasedName(type: ts.TypeNode): string {
  if (ts.isArrayTypeNode(type) || ts.isTupleTypeNode(type)) return 'Array';
  if (ts.isFunctionTypeNode(type)) return 'Function';
  return ts.tokenToString(type.kind) ?? 'Object';
}

export function typeFacts(type: ts.TypeNode, changes: Changes, nullable = false): TypeFacts {
  const { pos, end } = type;
  if (ts.isTypeReferenceNode(type)) return { kind: 'named', pos, end, name: expression(type.typeName, changes), nullable };
  if (ts.isParenthesizedTypeNode(type)) return typeFacts(type.type, changes, nullable);
  if (ts.isUnionTypeNode(type)) {
    const [only, second] = type.types.filter((each) => !isNullish(each));
    if (only && !second) return typeFacts(only, changes, type.types.length > 1);
  }
  return { kind: 'erased', pos, end, text: erasedName(type) };
}
