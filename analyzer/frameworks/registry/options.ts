import { isNullish, propertyOf, type Slot } from '../../typescript/evaluate/values';

/** A property of an options argument, unless it is absent. */
export function optionOf(options: Slot | undefined, name: string): Slot | undefined {
  const slot = options && propertyOf(options.value, name, options.site);
  return slot && !isNullish(slot.value) ? slot : undefined;
}

/** Whether an option may be on. */
export function flagOf(options: Slot | undefined, name: string): boolean {
  const value = optionOf(options, name)?.value;
  return value !== undefined && !(value.kind === 'literal' && !value.value);
}
