import { memoized, uniqueBy } from '../../model/collections';
import type { Location } from '../../model/location';
import type { MemberFacts, ParameterFacts, Span } from '../facts';
import { valueOf } from './expressions';
import type { ClassValue, Value } from './values';

const DEEPEST_LINEAGE = 64;

export const baseOf = memoized(({ facts, env }: ClassValue): Value | null => facts.base && valueOf(facts.base, env));

export interface Lineage {
  /** The class, then each base whose source is here. */
  classes: ClassValue[];
  /** What the last of those extends, if anything: a library's class, or something unknown. */
  root: Value | null;
}

export const lineageOf = memoized((start: ClassValue): Lineage => {
  const classes = [start];
  let root = baseOf(start);
  for (; root?.kind === 'class' && !classes.includes(root) && classes.length < DEEPEST_LINEAGE; root = baseOf(root))
    classes.push(root);
  return { classes, root: root?.kind === 'class' ? null : root };
});

/** Of its own constructor. Null if it has none. */
export function parametersOf({ facts }: ClassValue): ParameterFacts[] | null {
  const code = facts.members.find(({ kind }) => kind === 'constructor')?.value;
  return code?.kind === 'function' ? code.facts.parameters : null;
}

export interface OwnedMember {
  member: MemberFacts;
  owner: ClassValue;
}

/** The instance members of a class and its bases, overridden ones too. */
export const membersOf = memoized((start: ClassValue): OwnedMember[] =>
  lineageOf(start).classes.flatMap((owner) =>
    owner.facts.members.filter((member) => !member.static).map((member) => ({ member, owner })),
  ),
);

/** The methods that an instance has. */
export const methodsOf = memoized((start: ClassValue): OwnedMember[] =>
  uniqueBy(
    membersOf(start).filter(({ member }) => member.kind === 'method'),
    ({ member }) => member.name,
  ),
);

export function classNameOf({ facts }: ClassValue): string {
  return facts.name ?? 'anonymous class';
}

/** Equal for two evaluations of one class declaration. */
export function classIdOf({ facts, env }: ClassValue): string {
  const { file } = env.module;
  return `${file.path}#${facts.name ?? file.askAt(facts.nameSpan, (_text, { pos }) => pos)}`;
}

export function locateIn({ env }: ClassValue, { pos, end }: Span): Location {
  return env.module.file.locate(pos, end);
}

export const locateClass = memoized((value: ClassValue): Location => locateIn(value, value.facts.nameSpan));
