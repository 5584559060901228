import { entryOf, memoized } from '../../model/collections';
import { arrayMember } from './arrays';
import { callValue } from './calls';
import type { Environment } from './environment';
import { valueOf } from './expressions';
import { baseOf, lineageOf } from './lineage';
import { literal, mapOptions, native, UNDEFINED, unknown, type ClassValue, type LibraryValue, type Value } from './values';

const STRING_METHODS: Record<string, (text: string, argument: string) => string | boolean> = {
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  toString: (text: string) => text,
  trim: (text) => text.trim(),
  includes: (text, part) => text.includes(part),
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
};

/** A value as a property key, or null where it is not known. */
export function keyOf(value: Value): string | null {
  return value.kind === 'literal' ? String(value.value) : null;
}

const libraryMembers = memoized<LibraryValue, Map<string, Value>>(() => new Map());
const staticMembers = memoized<ClassValue, Map<string, Value>>(() => new Map());

export function memberOf(owner: Value, name: string): Value {
  switch (owner.kind) {
    case 'choice':
      return mapOptions(owner, (option) => memberOf(option, name));
    case 'object':
      return owner.properties.get(name)?.value ?? (owner.open || name in Object.prototype ? unknown() : UNDEFINED);
    case 'array':
      return arrayMember(owner, name);
    case 'class':
      return name === 'name' ? literal(owner.facts.name ?? '') : staticMember(owner, name);
    case 'namespace':
      return owner.member(name);
    case 'library':
      return entryOf(libraryMembers(owner), name, () => ({
        kind: 'library',
        package: owner.package,
        name,
        of: owner,
        args: null,
        site: null,
      }));
    case 'literal':
      return typeof owner.value === 'string' ? stringMember(owner.value, name) : UNDEFINED;
    case 'symbol':
      return name === 'description' ? literal(owner.description) : unknown();
    case 'native':
      return (owner.members && Object.hasOwn(owner.members, name) ? owner.members[name] : undefined) ?? unknown();
    case 'unknown':
      return unknown(owner.reason);
    default:
      return unknown();
  }
}

function stringMember(text: string, name: string): Value {
  if (name === 'length') return literal(text.length);
  const method = Object.hasOwn(STRING_METHODS, name) ? STRING_METHODS[name] : undefined;
  if (!method) return unknown();
  return native(([first]) => {
    const argument = first ? keyOf(first.value) : '';
    return argument === null ? unknown() : literal(method(text, argument));
  });
}

function staticMember(receiver: ClassValue, name: string, from: ClassValue = receiver): Value {
  const { classes, root } = lineageOf(from);
  for (const home of classes) {
    const member = home.facts.members.find((each) => each.static && each.name === name);
    if (!member) continue;
    const { value, kind } = member;
    if (!value || (kind === 'field' && home.env.module.changesMember(name))) return unknown('it is assigned at run time');
    const env = home.env.child({ self: home, home });
    const declared = entryOf(staticMembers(home), name, () => {
      staticMembers(home).set(name, unknown());
      return valueOf(value, env);
    });
    return kind === 'getter' ? callValue(declared, [], receiver, { env, expr: value }) : declared;
  }
  if (root) return memberOf(root, name);
  return name in Function.prototype || name === 'prototype' || from.env.module.changesMember(name) ? unknown() : UNDEFINED;
}

export function superMember(name: string, { receiver }: Environment): Value {
  const base = receiver?.home && baseOf(receiver.home);
  if (!base || receiver.self.kind !== 'class') return unknown();
  return base.kind === 'class' ? staticMember(receiver.self, name, base) : memberOf(base, name);
}
