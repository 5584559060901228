import { beyond, both } from '../../model/condition';
import { MUTATORS } from '../facts';
import { isEqual, outcomeOfValue, repeatedly } from './branches';
import { callValue, itemOf } from './calls';
import { bounded } from './machine';
import {
  itemsOf,
  literal,
  native,
  optionsOf,
  Slot,
  stringOf,
  truthOf,
  UNDEFINED,
  unknown,
  type ArrayValue,
  type Item,
  type Site,
  type Value,
} from './values';

type Method = (array: ArrayValue, args: Slot[], site: Site) => Value;

const isPlain = ({ items }: ArrayValue): boolean => items.every(({ when, many }) => !many && when.length === 0);

const indexIn = ({ value }: Slot): number | undefined =>
  value.kind === 'literal' && typeof value.value === 'number' ? value.value : undefined;

const listOf = (items: Item[], { env }: Site): ArrayValue => ({ kind: 'array', items, born: env.module.machine.when });

/** One item for each option of a choice. */
function separated(item: Item): Item[] {
  if (item.many) return [item];
  return optionsOf(item.slot.value).map(({ when, value }) => ({
    slot: new Slot(item.slot.site, value),
    when: both(item.when, when),
  }));
}

function flattened(items: Item[]): Item[] {
  return items.flatMap(separated).flatMap((item) => {
    if (item.slot.value.kind !== 'array') return [item];
    return itemsOf(item.slot).map((inner) => ({ ...inner, when: both(item.when, inner.when) }));
  });
}

function visit(item: Item, callback: Slot | undefined, site: Site, before: Slot[] = []): Value {
  const element = item.many ? new Slot(item.slot.site, unknown('it comes from a loop')) : item.slot;
  const when = item.many ? both(item.when, repeatedly(item.slot.site.expr)) : item.when;
  const args = [...before, element, new Slot(site, unknown())];
  return site.env.module.machine.under(when, () => callValue(callback?.value ?? unknown(), args, UNDEFINED, site));
}

function mapped({ items }: ArrayValue, callback: Slot | undefined, site: Site): Item[] {
  return [...items].map((item) => {
    const result = visit(item, callback, site);
    return item.many
      ? { ...item, slot: new Slot(item.slot.site, unknown('it comes from a loop')) }
      : { ...item, slot: new Slot(item.slot.site, result) };
  });
}

function added(array: ArrayValue, args: Slot[], { env }: Site): Item[] {
  const when = beyond(env.module.machine.when, array.born);
  return args.map(itemOf).map((item) => ({ ...item, when: both(when, item.when) }));
}

function anyOf(array: ArrayValue, verdictOn: (item: Item) => boolean | undefined): Value {
  const verdicts = array.items.map((item) => (item.many ? undefined : verdictOn(item)));
  if (verdicts.some((verdict, index) => verdict && array.items[index]?.when.length === 0)) return literal(true);
  return verdicts.every((verdict) => verdict === false) ? literal(false) : unknown();
}

const METHODS = new Map<string, Method>(
  Object.entries({
    push: (array, args, site) => (array.items.push(...added(array, args, site)), unknown()),
    unshift: (array, args, site) => (array.items.unshift(...added(array, args, site)), unknown()),
    concat: (array, args, site) => listOf(bounded([...array.items, ...flattened(args.map(itemOf))]), site),
    flat: (array, _args, site) => listOf(flattened(array.items), site),
    slice: (array, args, site) => {
      const bounds = args.map(indexIn);
      return args.length === 0 || (isPlain(array) && !bounds.includes(undefined))
        ? listOf(array.items.slice(...bounds), site)
        : unknown();
    },
    at: (array, [position]) => {
      const index = position && indexIn(position);
      return isPlain(array) && index !== undefined ? (array.items.at(index)?.slot.value ?? UNDEFINED) : unknown();
    },
    sort: (array) => array,
    join: (array, [separator]) => {
      const parts = [separator?.value ?? literal(','), ...array.items.map(({ slot }) => slot.value)].map(stringOf);
      return isPlain(array) && !parts.includes(null) ? literal(parts.slice(1).join(parts[0] ?? '')) : unknown();
    },
    map: (array, [callback], site) => listOf(mapped(array, callback, site), site),
    flatMap: (array, [callback], site) => listOf(flattened(mapped(array, callback, site)), site),
    forEach: (array, [callback], site) => (mapped(array, callback, site), UNDEFINED),
    filter: (array, [callback], site) =>
      listOf(
        array.items.flatMap(separated).flatMap((item) => {
          const outcome = item.many ?? outcomeOfValue(visit(item, callback, site), site.expr);
          if (typeof outcome === 'boolean') return outcome ? [item] : [];
          return [{ ...item, when: both(item.when, outcome) }];
        }),
        site,
      ),
    reduce: (array, [callback, start], site) =>
      start && isPlain(array)
        ? array.items.reduce((total, item) => visit(item, callback, site, [new Slot(site, total)]), start.value)
        : unknown(),
    includes: (array, [wanted]) => anyOf(array, ({ slot }) => wanted && isEqual(slot.value, wanted.value)),
    some: (array, [callback], site) => anyOf(array, (item) => truthOf(visit(item, callback, site))),
  } satisfies Record<string, Method>),
);

/** After `splice` and its kind, any element may be gone and any other may be there. */
const scramble: Method = (array, _args, site) => {
  array.items = [{ slot: new Slot(site, unknown()), when: [], many: true }];
  return unknown();
};

export function arrayMember(array: ArrayValue, name: string): Value {
  if (name === 'length') return isPlain(array) ? literal(array.items.length) : unknown();
  if (/^\d+$/.test(name)) return isPlain(array) ? (array.items[Number(name)]?.slot.value ?? UNDEFINED) : unknown();
  const method = METHODS.get(name) ?? (MUTATORS.has(name) ? scramble : undefined);
  return method ? native((args, _self, site) => method(array, args, site)) : unknown();
}
