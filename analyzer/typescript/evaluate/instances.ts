// Instances with fields and methods. Only code that runs for a host makes these.
import { entryOf, memoized } from '../../model/collections';
import { NOWHERE, type MemberFacts } from '../facts';
import { setProperty } from './assignment';
import { attempted, callValue, frameOf } from './calls';
import { slotOf, valueOf } from './expressions';
import { baseOf, lineageOf } from './lineage';
import { keyOf, memberOf } from './members';
import { execute } from './statements';
import {
  objectOf,
  Slot,
  UNDEFINED,
  unknown,
  type ClassValue,
  type FunctionValue,
  type InstanceValue,
  type ObjectValue,
  type Site,
  type Value,
} from './values';

const assigned = new WeakMap<Value, ObjectValue>();
const unbuilt = new WeakMap<InstanceValue, () => void>();
/** What the constructor of a library's base class gave. */
const libraryParts = new WeakMap<Value, Value>();

export function libraryPartOf(instance: Value): Value | undefined {
  return libraryParts.get(instance);
}

/** The properties that have been assigned so far, without running any constructor. */
export function knownPropertiesOf(value: Value): Map<string, Slot> | undefined {
  return (value.kind === 'object' ? value : assigned.get(value))?.properties;
}

/** Where an assignment to a property of the value goes, if it is kept at all. */
export function propertiesOf(value: Value): ObjectValue | null {
  if (value.kind === 'object') return value;
  if (value.kind !== 'instance' && value.kind !== 'class' && value.kind !== 'function') return null;
  const { env } = value.kind === 'instance' ? value.of : value;
  if (!env.module.machine.host) return null;
  if (value.kind === 'instance') {
    const build = unbuilt.get(value);
    unbuilt.delete(value);
    build?.();
  }
  return entryOf(assigned, value, () => objectOf({ env, expr: NOWHERE }, {}));
}

export function assignedTo(value: Value, name: string): Value | undefined {
  return assigned.get(value)?.properties.get(name)?.value;
}

export function nameOfMember({ name, computed }: MemberFacts, { env }: ClassValue): string {
  return (computed && env.module.machine.host && keyOf(valueOf(computed, env))) ?? name;
}

const methodValues = memoized<ClassValue, Map<MemberFacts, FunctionValue>>(() => new Map());

/** A method, getter or constructor as a function. */
export function functionOf(member: MemberFacts, home: ClassValue): FunctionValue | null {
  const { value } = member;
  if (value?.kind !== 'function' || member.kind === 'field') return null;
  const make = (): FunctionValue => ({ kind: 'function', facts: value.facts, env: home.env.child({ self: unknown(), home }) });
  return entryOf(methodValues(home), member, make);
}

/** What an instance gets from a class and those above it. */
export function inheritedMember(instance: InstanceValue, from: Value, name: string): Value {
  for (const home of from.kind === 'class' ? lineageOf(from).classes : []) {
    const member = home.facts.members.find((each) => !each.static && each.name === name);
    const method = member && functionOf(member, home);
    if (!method) continue;
    return member.kind === 'getter' ? callValue(method, [], instance, { env: home.env, expr: member.value ?? NOWHERE }) : method;
  }
  return memberOf(libraryParts.get(instance) ?? unknown(), name);
}

export function instanceMember(instance: InstanceValue, name: string): Value {
  if (name === 'constructor') return instance.of;
  return propertiesOf(instance)?.properties.get(name)?.value ?? inheritedMember(instance, instance.of, name);
}

function setFields(instance: InstanceValue, home: ClassValue): void {
  const properties = propertiesOf(instance);
  const env = home.env.child({ self: instance, home });
  for (const { kind, name, value, decorators, static: isStatic } of home.facts.members) {
    if (!properties || kind !== 'field' || isStatic) continue;
    if (value) setProperty(properties, name, slotOf(value, env));
    // A decorator may fill its field.
    else if (!decorators && !properties.properties.has(name)) setProperty(properties, name, new Slot(properties.site, UNDEFINED));
  }
}

function runBase(instance: InstanceValue, home: ClassValue, args: Slot[], site: Site): void {
  const base = baseOf(home);
  if (base?.kind === 'class' && !lineageOf(base).classes.includes(home)) runConstructor(instance, base, args, site);
  else if (base) libraryParts.set(instance, callValue(base, args, UNDEFINED, site));
  setFields(instance, home);
}

/** `super(…)`. */
export function callBase(args: Slot[], site: Site): Value {
  const { self, home } = site.env.receiver ?? {};
  if (self?.kind === 'instance' && home) runBase(self, home, args, site);
  return UNDEFINED;
}

function runConstructor(instance: InstanceValue, home: ClassValue, args: Slot[], site: Site): void {
  const member = home.facts.members.find(({ kind }) => kind === 'constructor');
  const code = member && functionOf(member, home);
  attempted(code ?? home, args, site, () => {
    if (!code) return (runBase(instance, home, args, site), UNDEFINED);
    const env = frameOf(code, args, instance, site);
    const properties = propertiesOf(instance);
    for (const { field, target } of code.facts.parameters) {
      const slot = field && typeof target === 'string' ? env.local(target)?.slot : undefined;
      if (properties && slot && typeof target === 'string') setProperty(properties, target, slot);
    }
    if (!home.facts.base) setFields(instance, home);
    return execute(code.facts.body, env);
  });
}

/** With `later`, the constructor runs only if something is asked of the instance. */
export function construct(of: ClassValue, args: Slot[], site: Site, later = false): InstanceValue {
  const instance: InstanceValue = { kind: 'instance', of };
  const build = (): void => {
    assigned.set(instance, { ...objectOf(site, {}), born: of.env.module.machine.when });
    runConstructor(instance, of, args, site);
  };
  if (later) unbuilt.set(instance, build);
  else build();
  return instance;
}
