// The parts of JavaScript's standard library that wiring code uses.
import { setProperty, spreadInto } from './assignment';
import { callValue } from './calls';
import type { Environment } from './environment';
import { propertiesOf } from './instances';
import { newMap } from './maps';
import { keyOf } from './members';
import { nodeGlobal } from './node';
import {
  arrayOf,
  itemsOf,
  literal,
  mapOptions,
  namespace,
  native,
  objectOf,
  Slot,
  truthOf,
  UNDEFINED,
  unknown,
  type NativeValue,
  type Site,
  type Value,
} from './values';

const firstArgument = native(([first]) => first?.value ?? UNDEFINED);

const onFirst = (change: (value: Value, site: Site) => Value): NativeValue =>
  native(([first], _self, site) => mapOptions(first?.value ?? UNDEFINED, (value) => change(value, site)));

function entriesOf(value: Value, site: Site): [string, Slot][] | null {
  if (value.kind === 'object') return value.open ? null : [...value.properties];
  if (value.kind !== 'namespace') return null;
  const entries = value.names()?.map((name): [string, Slot] => [name, new Slot(site, value.member(name))]);
  return entries?.filter(([, slot]) => slot.value.kind !== 'type') ?? null;
}

const listing = (pick: (key: Slot, value: Slot, site: Site) => Slot): NativeValue =>
  onFirst((value, site) => {
    const slots = entriesOf(value, site)?.map(([key, slot]) => pick(new Slot(slot.site, literal(key)), slot, site));
    return slots ? arrayOf(slots, site.env.module.machine.when) : unknown();
  });

function symbol(registered: boolean): NativeValue {
  return native(([first]) => {
    const description = first ? keyOf(first.value) : '';
    if (description === null && registered) return unknown();
    return { kind: 'symbol', description: description ?? 'Symbol', registered };
  });
}

/** `new Promise(…)` runs its function at once. */
const promise = native(([executor], _self, site) => {
  const settle = new Slot(site, unknown());
  if (executor && site.env.module.machine.host) callValue(executor.value, [settle, settle], UNDEFINED, site);
  return unknown();
});

const GLOBALS = new Map<string, Value>(
  Object.entries<Value>({
    undefined: UNDEFINED,
    Map: native((...call) => newMap(...call)),
    Symbol: { ...symbol(false), members: { for: symbol(true) } },
    String: onFirst((value) => (value.kind === 'literal' ? literal(String(value.value)) : unknown())),
    Boolean: onFirst((value) => {
      // What a library returns for wiring is a module or a provider, never a falsy value.
      const truth = value.kind === 'library' && value.args ? true : truthOf(value);
      return truth === undefined ? unknown() : literal(truth);
    }),
    // A set is kept as a list. Nest drops repeated entries itself.
    Set: native(([list], _self, { env }) => ({ kind: 'array', items: list ? itemsOf(list) : [], born: env.module.machine.when })),
    Promise: { ...promise, members: { resolve: firstArgument, all: firstArgument } },
    Array: namespace({
      isArray: onFirst((value) => (truthOf(value) === undefined ? unknown() : literal(value.kind === 'array'))),
      from: native(([list, mapper], _self, { env }) =>
        list && !mapper ? { kind: 'array', items: itemsOf(list), born: env.module.machine.when } : unknown(),
      ),
    }),
    Object: namespace({
      freeze: firstArgument,
      fromEntries: native(([list], _self, site) => {
        const object = { ...objectOf(site, {}), born: site.env.module.machine.when };
        for (const { slot, when } of list ? itemsOf(list) : []) {
          const [key, value] = itemsOf(slot);
          site.env.module.machine.under(when, () => {
            setProperty(object, key && value ? keyOf(key.slot.value) : null, value?.slot ?? slot);
          });
        }
        return object;
      }),
      keys: listing((key) => key),
      values: listing((_key, value) => value),
      entries: listing((key, value, site) => new Slot(site, arrayOf([key, value]))),
      assign: native(([target, ...sources]) => {
        const object = target?.value ?? unknown();
        const properties = propertiesOf(object);
        if (properties) for (const source of sources) spreadInto(properties, source);
        return object;
      }),
    }),
  }),
);

export function globalValue(name: string, { module }: Environment): Value {
  return GLOBALS.get(name) ?? nodeGlobal(name, module) ?? unknown();
}
