import { classNameOf } from '../../typescript/evaluate/lineage';
import { literal, unknown, type Slot, type Value } from '../../typescript/evaluate/values';
import { printExpr } from '../../typescript/print';

export interface Token {
  /** Equal for two tokens that the library takes for one. Null where the source does not show which token it is. */
  key: string | Value | null;
  name: string;
  value: Value;
}

export const UNKNOWN_TOKEN: Token = { key: null, name: 'a token', value: unknown() };

export function namedToken(name: string): Token {
  return { key: `'${name}`, name, value: literal(name) };
}

export function tokenOf(slot: Slot | undefined): Token {
  if (!slot) return UNKNOWN_TOKEN;
  const { value, site } = slot;
  switch (value.kind) {
    case 'literal':
      if (typeof value.value === 'string' || typeof value.value === 'number') return namedToken(String(value.value));
      break;
    case 'symbol':
      return { key: value.registered ? `@${value.description}` : value, name: value.description || printExpr(site.expr), value };
    case 'class':
      return { key: value, name: classNameOf(value), value };
    case 'unknown':
    case 'choice':
    case 'type':
      break;
    default:
      return { key: value, name: printExpr(site.expr), value };
  }
  return { key: null, name: printExpr(site.expr), value };
}

/** A name or the value of a tag, as something to compare. Null where it is not known. */
export function labelOf(slot: Slot | undefined): Token {
  const value = slot?.value;
  return value?.kind === 'literal' && typeof value.value !== 'string'
    ? { key: `=${String(value.value)}`, name: String(value.value), value }
    : tokenOf(slot);
}
