import { setProperty } from '../../typescript/evaluate/assignment';
import { callValue } from '../../typescript/evaluate/calls';
import { construct, propertiesOf } from '../../typescript/evaluate/instances';
import { UNDEFINED, unknown, type Value } from '../../typescript/evaluate/values';
import type { Inputs } from './dialect';
import type { Container, Registration } from './registrations';
import type { World } from './world';

/** Runs a registration's constructor or factory and its hooks. With `skipsCode`, a constructor is left out. */
export function make(world: World, registration: Registration, container: Container, inputs: Inputs, skipsCode = false): Value {
  const { provider, site } = registration;
  let made: Value = unknown();
  if (provider.kind === 'value') made = provider.slot.value;
  else if (provider.kind === 'factory') made = callValue(provider.slot.value, inputs.args, UNDEFINED, site);
  else if (provider.kind === 'class' && provider.slot.value.kind === 'class' && !skipsCode) {
    made = construct(provider.slot.value, inputs.args, site);
    const properties = propertiesOf(made);
    for (const [name, slot] of inputs.fields ?? []) if (properties) setProperty(properties, name, slot);
  } else if (provider.kind === 'class' && provider.slot.value.kind === 'function')
    // A constructor function: what it reads is followed, and what it builds is not.
    callValue(provider.slot.value, inputs.args, unknown(), site);
  return world.dialect.activate?.(registration, container, made) ?? made;
}
