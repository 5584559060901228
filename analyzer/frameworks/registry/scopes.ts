import type { ScopeMeaning, ScopeTable } from '../../model/scope';
import type { Slot } from '../../typescript/evaluate/values';

type Words = Pick<ScopeMeaning, 'word' | 'instances' | 'hint'>;

/** The scope of a registration whose scope is worked out at run time. */
export const UNKNOWN_SCOPE = 'unknown';

const PLAIN = { runsHooks: true, gettable: true, captive: { injected: null, stored: null } } satisfies Partial<ScopeMeaning>;
const SHORT_LIVED = { ...PLAIN, captive: { injected: 'warning', stored: 'warning' } } satisfies Partial<ScopeMeaning>;

/** The three libraries agree on how their scopes rank, and differ in their words. */
export function scopeTable(words: { singleton: string; prototype: string; container: Words; resolution?: Words }): ScopeTable {
  return {
    singleton: {
      ...PLAIN,
      word: 'singleton',
      instances: 'one instance for the life of the container',
      hint: words.singleton,
      lifetime: 3,
    },
    container: { ...SHORT_LIVED, ...words.container, lifetime: 2 },
    ...(words.resolution && { resolution: { ...SHORT_LIVED, ...words.resolution, lifetime: 1 } }),
    prototype: {
      ...PLAIN,
      word: 'transient',
      instances: 'a new instance each time it is asked for',
      hint: words.prototype,
      lifetime: 'holder',
      captive: { injected: 'info', stored: null, onlyAbove: 1 },
    },
    [UNKNOWN_SCOPE]: {
      ...PLAIN,
      word: 'scope not known',
      instances: 'a number of instances that the source does not show',
      hint: 'Its scope is worked out at run time.',
      lifetime: 0,
    },
  };
}

/** The scope that one of a library's constants stands for. */
export function scopeIn(constants: Record<string, string>, { value }: Slot): string {
  const key = value.kind === 'literal' ? String(value.value) : '';
  return (Object.hasOwn(constants, key) ? constants[key] : undefined) ?? UNKNOWN_SCOPE;
}
