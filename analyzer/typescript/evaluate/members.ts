import { entryOf, memoized } from '../../model/collections';
import { arrayMember } from './arrays';
import { callValue, functionMember } from './calls';
import type { Environment } from './environment';
import { valueOf } from './expressions';
import { assignedTo, instanceMember, inheritedMember, nameOfMember } from './instances';
import { mapMember } from './maps';
import { stringMember } from './strings';
import { baseOf, lineageOf } from './lineage';
import {
  literal,
  mapOptions,
  native,
  UNDEFINED,
  unknown,
  type ClassValue,
  type LibraryValue,
  type Site,
  type UnknownValue,
  type Value,
} from './values';

/** A value as a property key, or null where it is not known. */
export function keyOf(value: Value): string | null {
  if (value.kind === 'symbol') return `Symbol(${value.description})`;
  return value.kind === 'literal' ? String(value.value) : null;
}

const libraryMembers = memoized<LibraryValue, Map<string, Value>>(() => new Map());
const staticMembers = memoized<ClassValue, Map<string, Value>>(() => new Map());

export function memberOf(owner: Value, name: string, site?: Site): Value {
  switch (owner.kind) {
    case 'choice':
      return mapOptions(owner, (option) => memberOf(option, name, site));
    case 'object':
      if (owner.rest && !owner.properties.has(name)) return memberOf(owner.rest, name);
      return owner.properties.get(name)?.value ?? (owner.open || name in Object.prototype ? unknown() : UNDEFINED);
    case 'array':
      return mapMember(owner, name) ?? arrayMember(owner, name);
    case 'class':
      return name === 'name' ? literal(owner.facts.name ?? '') : staticMember(owner, name);
    case 'namespace':
      return owner.member(name, site);
    case 'instance':
      return owner.of.env.module.machine.host ? instanceMember(owner, name) : unknown();
    case 'function':
      return assignedTo(owner, name) ?? functionMember(owner, name);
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
      return (
        (owner.members && Object.hasOwn(owner.members, name) ? owner.members[name] : undefined) ?? functionMember(owner, name)
      );
    case 'unknown':
      return owner.path === undefined ? unknown(owner.reason) : memberOfArgument(owner, `${owner.path}.${name}`, site);
    default:
      return unknown();
  }
}

function memberOfArgument({ reason }: UnknownValue, path: string, site: Site | undefined): Value {
  return site?.env.module.machine.host?.middleware.at(path, site) ?? { kind: 'unknown', reason, path };
}

function staticMember(receiver: ClassValue, name: string, from: ClassValue = receiver): Value {
  const { classes, root } = lineageOf(from);
  const { host } = from.env.module.machine;
  // Decorators are applied to the class, whether the code names it or its prototype.
  if (host && (name === 'prototype' || name === 'constructor')) return receiver;
  for (const home of classes) {
    const member = home.facts.members.find((each) => each.static && nameOfMember(each, home) === name);
    const added = assignedTo(home, name) ?? (member ? undefined : home.env.module.mergedMember(home.facts.name, name));
    if (added) return added;
    if (!member) continue;
    const { value, kind } = member;
    if (host && !value) return UNDEFINED;
    if (!value || (!host && kind === 'field' && home.env.module.changesMember(name)))
      return unknown('it is assigned at run time');
    const env = home.env.child({ self: home, home });
    const declared = entryOf(staticMembers(home), name, () => {
      staticMembers(home).set(name, unknown());
      return valueOf(value, env);
    });
    return kind === 'getter' ? callValue(declared, [], receiver, { env, expr: value }) : declared;
  }
  if (host && name === 'bind') return native((args) => (args.length > 1 ? unknown() : receiver));
  if (root) return memberOf(root, name);
  return name in Function.prototype || name === 'prototype' || (!host && from.env.module.changesMember(name))
    ? unknown()
    : UNDEFINED;
}

export function superMember(name: string, { receiver }: Environment): Value {
  const base = receiver?.home && baseOf(receiver.home);
  if (base && receiver.self.kind === 'instance') return inheritedMember(receiver.self, base, name);
  if (!base || receiver.self.kind !== 'class') return unknown();
  return base.kind === 'class' ? staticMember(receiver.self, name, base) : memberOf(base, name);
}
