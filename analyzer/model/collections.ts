interface Table<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** The entry of `key`, made on first use. */
export function entryOf<K, V>(table: Table<K, V>, key: K, make: () => NoInfer<V>): V {
  const found = table.get(key);
  if (found !== undefined || table.has(key)) return found as V;
  const made = make();
  table.set(key, made);
  return made;
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The first item of each key, in their order. */
export function uniqueBy<V>(items: Iterable<V>, keyOf: (item: V) => unknown): V[] {
  const first = new Map<unknown, V>();
  for (const item of items) entryOf(first, keyOf(item), () => item);
  return [...first.values()];
}

/** Remembers what `compute` gave for each object, for as long as that object lives. */
export function memoized<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => entryOf(results, key, () => compute(key));
}
