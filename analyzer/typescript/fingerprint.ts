import { memoized } from '../model/collections';
import { classIdOf } from './evaluate/lineage';
import type { Slot, Value } from './evaluate/values';
import { printExpr } from './print';

const DEEPEST = 6;

let made = 0;

/** Also tells apart the classes that the calls of one function declare, which share an id. It means nothing outside one analysis. */
export const identityOf = memoized<Value, string>(() => `#${made++}`);

/** Text that is equal for two values only if they are seen to be equal. */
export function fingerprintOf({ value, site }: Slot, depth = 0): string {
  if (depth > DEEPEST) return identityOf(value);
  const inner = (slot: Slot): string => fingerprintOf(slot, depth + 1);
  switch (value.kind) {
    case 'literal':
      return `${typeof value.value} ${String(value.value)}`;
    case 'class':
      return classIdOf(value);
    case 'array':
      return `[${value.items.map(({ slot }) => inner(slot)).join()}]`;
    case 'object':
      return value.open ? identityOf(value) : `{${[...value.properties].map(([key, slot]) => `${key}:${inner(slot)}`).join()}}`;
    case 'function':
      return site.expr.kind === 'function' ? site.env.module.file.textOf(site.expr).trim() : identityOf(value);
    case 'unknown':
      return printExpr(site.expr).startsWith('process.env.') ? printExpr(site.expr) : identityOf(value);
    default:
      return identityOf(value);
  }
}
