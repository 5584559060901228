// Under what conditions a definition is loaded: @Profile, @Conditional and its kin, and `<beans profile>`.
import type { Type } from '../../java/types';
import { memoized } from '../../model/collections';
import { ALWAYS, both, either, type Condition, type Test } from '../../model/condition';
import { classesIn, flagIn, sourceOf, textIn, textsIn, type Meta } from './annotations';
import type { Settings } from './settings';

/** Null where only run time can tell. */
export type Outcome = boolean | null;

export interface Requirement {
  test: Test;
  /** With the application's own settings. */
  outcome: Outcome;
  isProfile: boolean;
  /** For `@ConditionalOnMissingBean`: the beans that it gives way to. */
  yieldsTo?: { types: Type[]; names: string[] };
}

/** Open when all of its own requirements hold and, if it has parents, one of them is open. */
export interface Gate {
  own: Requirement[];
  parents: Gate[];
}

export const OPEN: Gate = { own: [], parents: [] };

const allOf = (outcomes: Outcome[]): Outcome => (outcomes.includes(false) ? false : outcomes.includes(null) ? null : true);
const anyOf = (outcomes: Outcome[]): Outcome => (outcomes.includes(true) ? true : outcomes.includes(null) ? null : false);

/** Spring's profile expressions have `!`, `&`, `|` and parentheses, and never mix `&` and `|` without them. */
function matchesProfiles(expression: string, active: string[]): boolean {
  const tokens = expression.match(/[!&|()]|[^\s!&|()]+/g)?.slice(0, 200) ?? [];
  const term = (): boolean => {
    const token = tokens.shift();
    if (token === '!') return !term();
    if (token !== '(') return active.includes(token ?? '');
    const inner = chain();
    tokens.shift();
    return inner;
  };
  const chain = (): boolean => {
    let value = term();
    while (tokens[0] === '&' || tokens[0] === '|') value = tokens.shift() === '&' ? term() && value : term() || value;
    return value;
  };
  return chain();
}

/** Any one of `expressions` is enough. Under fixed profiles one that holds is no condition at all. */
export function profileRequirements(expressions: string[], { profiles, areProfilesFixed }: Settings): Requirement[] {
  const outcome = profiles && expressions.some((expression) => matchesProfiles(expression, profiles));
  const negated = expressions.length === 1 ? /^\s*!\s*([^\s!&|()]+)\s*$/.exec(expressions[0] ?? '')?.[1] : undefined;
  const subject = `@Profile(${(negated ? [negated] : expressions).map((each) => `"${each}"`).join(', ')})`;
  return areProfilesFixed && outcome ? [] : [{ test: { subject, holds: !negated }, outcome, isProfile: true }];
}

function propertyOutcome(meta: Meta, settings: Settings): Outcome {
  const prefix = textIn(meta, 'prefix');
  const wanted = meta.name === 'ConditionalOnBooleanProperty' ? String(flagIn(meta, 'havingValue') ?? true) : textIn(meta, 'havingValue');
  const names = textsIn(meta, 'name', 'value');
  if (prefix === null || wanted === null || names === null) return null;
  return allOf(
    names.map((name) => {
      const value = settings.property(prefix ? `${prefix.replace(/\.$/, '')}.${name}` : name);
      if (value === undefined) return flagIn(meta, 'matchIfMissing') ?? false;
      return value === null ? null : wanted ? value.toLowerCase() === wanted.toLowerCase() : value.toLowerCase() !== 'false';
    }),
  );
}

/** `self` is the type of the bean that has these annotations. */
export function requirementsOf(metas: Meta[], settings: Settings, self: Type | null): Requirement[] {
  return metas.flatMap((meta): Requirement[] => {
    const expressions = meta.name === 'Profile' ? textsIn(meta, 'value') : null;
    if (expressions) return profileRequirements(expressions, settings);
    if (!/^(?:Profile$|(?:other\.)?Conditional)/.test(meta.name)) return [];
    const unknown: Requirement = { test: { subject: sourceOf(meta), holds: true }, outcome: null, isProfile: false };
    if (/^ConditionalOn(?:Boolean)?Property$/.test(meta.name)) return [{ ...unknown, outcome: propertyOutcome(meta, settings) }];
    if (meta.name !== 'ConditionalOnMissingBean') return [unknown];
    const types = meta.values.size === 0 && self ? [self] : classesIn(meta, 'value');
    return [{ ...unknown, outcome: true, yieldsTo: { types, names: textsIn(meta, 'name') ?? [] } }];
  });
}

export function gateWithin(parent: Gate, own: Requirement[]): Gate {
  return { own, parents: [parent] };
}

export interface Passage {
  when: Condition;
  outcome: Outcome;
  /** Those on the first way to it. */
  requirements: Requirement[];
}

const underWay = new Set<Gate>();

/** To be asked only once the context is loaded, because a class that is reached again gets another parent. */
export const passageOf = memoized((gate: Gate): Passage => {
  underWay.add(gate);
  const ways = gate.parents.filter((parent) => !underWay.has(parent)).map(passageOf);
  underWay.delete(gate);
  const [first] = ways;
  const inherited = first ? ways.map(({ when }) => when).reduce(either) : ALWAYS;
  return {
    when: both(inherited, gate.own.map(({ test }) => test)),
    outcome: allOf([first ? anyOf(ways.map(({ outcome }) => outcome)) : true, ...gate.own.map(({ outcome }) => outcome)]),
    requirements: [...(inherited.length > 0 ? (first?.requirements ?? []) : []), ...gate.own],
  };
});
