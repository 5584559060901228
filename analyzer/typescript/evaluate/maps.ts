// A Map is kept as the list of its entries, so that loops and spreads need know nothing of it.
import { beyond } from '../../model/condition';
import { isEqual } from './branches';
import { callValue } from './calls';
import {
  arrayOf,
  itemsOf,
  literal,
  native,
  Slot,
  UNDEFINED,
  unknown,
  type ArrayValue,
  type Item,
  type NativeValue,
  type Value,
} from './values';

const maps = new WeakSet<ArrayValue>();

function partOf({ slot, many }: Item, index: 0 | 1): Slot {
  return (many ? undefined : itemsOf(slot)[index]?.slot) ?? new Slot(slot.site, unknown());
}

/** The entry of a key. Null if there is none, and undefined if that cannot be told. */
function entryFor({ items }: ArrayValue, key: Slot | undefined): Item | null | undefined {
  for (const item of items.toReversed()) {
    const isSame = key && isEqual(partOf(item, 0).value, key.value);
    if (isSame !== false) return isSame && item.when.length === 0 ? item : undefined;
  }
  return null;
}

export function newMap(...[[entries], , { env }]: Parameters<NativeValue['call']>): Value {
  const { host, when } = env.module.machine;
  if (!host) return unknown();
  const map: ArrayValue = { kind: 'array', items: entries ? itemsOf(entries) : [], born: when };
  maps.add(map);
  return map;
}

/** Undefined for a list that is no Map, and for what a Map does as a list would. */
export function mapMember(map: ArrayValue, name: string): Value | undefined {
  if (!maps.has(map)) return undefined;
  switch (name) {
    case 'get':
    case 'has':
      return native(([key]) => {
        const entry = entryFor(map, key);
        if (entry === undefined) return unknown();
        return name === 'has' ? literal(entry !== null) : entry ? partOf(entry, 1).value : UNDEFINED;
      });
    case 'set':
      return native((pair, _self, site) => {
        const when = beyond(site.env.module.machine.when, map.born);
        const old = when.length === 0 ? entryFor(map, pair[0]) : null;
        map.items = [...map.items.filter((item) => item !== old), { slot: new Slot(site, arrayOf(pair)), when }];
        return map;
      });
    case 'entries':
    case 'keys':
    case 'values':
      return native(() => ({
        ...map,
        items: map.items.map((item) => (name === 'entries' ? item : { ...item, slot: partOf(item, name === 'keys' ? 0 : 1) })),
      }));
    case 'forEach':
      return native(([callback], _self, site) => {
        for (const item of map.items)
          site.env.module.machine.under(item.when, () =>
            callValue(callback?.value ?? unknown(), [partOf(item, 1), partOf(item, 0)], UNDEFINED, site),
          );
        return UNDEFINED;
      });
    default:
      return undefined;
  }
}
