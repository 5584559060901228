// Types with their arguments, and whether one can be assigned to another. A library's class has no known supertypes.
import { memoized } from '../model/collections';
import type { TypeParameter, TypeRef } from './facts';
import type { JavaClass } from './java-file';
import { isWithinLimit, meaningOf, resolveName, type Meaning } from './names';

export interface Type extends Meaning {
  args: Type[];
  dims: number;
  /** Set for a wildcard, or a type variable that nothing binds. The rest then describes its bound. */
  open?: 'extends' | 'super' | 'variable';
}

/** A class, as a member of which a type is written, with what its type variables stand for. */
export interface TypeScope {
  owner: JavaClass;
  bindings: ReadonlyMap<string, Type>;
}

export type Certainty = 'yes' | 'maybe' | 'no';

const NO_BINDINGS: ReadonlyMap<string, Type> = new Map();
const OBJECT: Type = { name: 'Object', qualified: null, declaration: null, args: [], dims: 0 };

export const plainType = (meaning: Meaning): Type => ({ ...meaning, args: [], dims: 0 });
export const typeOfClass = memoized((declaration: JavaClass): Type => plainType(meaningOf(declaration)));
export const scopeOf = (owner: JavaClass): TypeScope => ({ owner, bindings: NO_BINDINGS });

export function resolveType(ref: TypeRef, { owner, bindings }: TypeScope, ofMethod: TypeParameter[] = []): Type {
  const { name, dims, wildcard } = ref;
  const own = ofMethod.find((each) => each.name === name);
  const bound = own ? undefined : bindings.get(name);
  const variable = own ?? owner.facts.typeParameters.find((each) => each.name === name);
  let type: Type;
  if (bound) type = { ...bound, dims: bound.dims + dims };
  else if (variable) {
    const limit = variable.bound ? plainType(resolveName(variable.bound.name, owner, owner.file)) : OBJECT;
    type = { ...limit, dims, open: 'variable' };
  } else {
    const args = ref.args.map((arg) => resolveType(arg, { owner, bindings }, ofMethod));
    type = { ...resolveName(name, owner, owner.file), args, dims };
  }
  return wildcard ? { ...type, open: wildcard } : type;
}

export function scopeWithin(owner: JavaClass, { args }: Type): TypeScope {
  if (args.length === 0) return scopeOf(owner);
  return {
    owner,
    bindings: new Map(owner.facts.typeParameters.flatMap(({ name }, index) => (args[index] ? [[name, args[index]]] : []))),
  };
}

/** The type itself first, then its superclasses, then its interfaces. */
export const supertypesOf = memoized((type: Type): Type[] => {
  const found = [type];
  const add = (ref: TypeRef, scope: TypeScope): void => {
    if (type.declaration && !isWithinLimit(type.declaration, found.length)) return;
    const parent = resolveType(ref, scope);
    if (!found.some((known) => isSameClass(known, parent))) found.push(parent);
  };
  for (const each of found)
    if (each.declaration?.facts.superclass) add(each.declaration.facts.superclass, scopeWithin(each.declaration, each));
  for (const each of found) {
    const { declaration } = each;
    for (const ref of declaration?.facts.interfaces ?? []) if (declaration) add(ref, scopeWithin(declaration, each));
  }
  return found;
});

export function isSameClass(a: Meaning, b: Meaning): boolean {
  if (a.name !== b.name) return false;
  return a.qualified !== null && b.qualified !== null ? a.qualified === b.qualified : !a.declaration && !b.declaration;
}

/** The supertype that is a library's class of one of these simple names. */
export function librarySupertype(type: Type | null, ...names: string[]): Type | undefined {
  return type ? supertypesOf(type).find(({ name, declaration }) => !declaration && names.includes(name)) : undefined;
}

const isAny = ({ name, open }: Type): boolean => name === 'Object' && open !== undefined;

/** With wildcards, whether one generic type fits another can be an endless question. */
const MOST_COMPARISONS = 200;

interface Effort {
  left: number;
}

function argumentFits(wanted: Type, given: Type, effort: Effort): Certainty {
  if (--effort.left < 0) return 'maybe';
  if (isAny(wanted)) return 'yes';
  if (given.open)
    return isAny(given) || fits(given, wanted, effort) !== 'no' || fits(wanted, given, effort) !== 'no' ? 'maybe' : 'no';
  if (!wanted.open) return isSameClass(wanted, given) ? fits(wanted, given, effort) : 'no';
  const [upper, lower] = wanted.open === 'super' ? [given, wanted] : [wanted, given];
  const found = fits(upper, lower, effort);
  const goesOnUnseen = !upper.declaration && supertypesOf(lower).some(({ declaration }) => !declaration);
  return found === 'no' && goesOnUnseen ? 'maybe' : found;
}

/** Whether a `given` can be assigned to a `wanted`. `maybe` is for raw types and unbound variables. */
export function fits(wanted: Type, given: Type, effort: Effort = { left: MOST_COMPARISONS }): Certainty {
  if (wanted.name === 'Object' && wanted.dims === 0) return 'yes';
  const seen = wanted.dims === given.dims ? supertypesOf(given).find((each) => isSameClass(each, wanted)) : undefined;
  if (!seen) return 'no';
  const each = wanted.args.map((arg, index) =>
    seen.args[index] ? argumentFits(arg, seen.args[index], effort) : isAny(arg) ? 'yes' : 'maybe',
  );
  return each.includes('no') ? 'no' : each.includes('maybe') ? 'maybe' : 'yes';
}

/** Type arguments can double with each supertype. */
const MOST_PRINTED = 50;

export function printType(whole: Type): string {
  let printed = 0;
  const print = (type: Type): string => {
    if (++printed > MOST_PRINTED) return '…';
    if (isAny(type)) return '?';
    return `${type.name}${type.args.length > 0 ? `<${type.args.map(print).join(', ')}>` : ''}${'[]'.repeat(type.dims)}`;
  };
  return print(whole);
}
