// Picks the beans for one injection point, in the order of Spring's DefaultListableBeanFactory.
import { fits, type Type } from '../../java/types';
import { implies } from '../../model/condition';
import { passageOf } from './conditions';
import type { Context, Definition, Qualifier } from './definition';
import type { Point } from './points';
import { frontedBy } from './proxy-factories';
import { definitionsNamed, definitionsOfType, isActive, namesOf, yields, type Fit } from './registry';

export interface Match {
  /** Each bean that it may get, under one condition or another. */
  possible: Definition[];
  /** Those that it gets with the application's own settings. */
  likely: Definition[];
  /** Beans that are all there together, with nothing to pick one. */
  tied: Definition[] | null;
}

const NOTHING: Match = { possible: [], likely: [], tied: null };

export interface Asker {
  context: Context;
  /** Null for code that is no bean. */
  holder: Definition | null;
}

function satisfies(definition: Definition, { type, value, rest }: Qualifier): boolean {
  if (value === null) return true;
  const own = definition.qualifiers.filter((each) => each.type === type);
  if (own.some((each) => (each.value === value || each.value === null) && each.rest === rest)) return true;
  return value !== '' && rest === '' && namesOf(definition).includes(value);
}

function candidatesOf(type: Type, point: Point, { context, holder }: Asker, wantsAll: boolean): Fit[] {
  const { qualifiers, slot } = point;
  const found = definitionsOfType(type, context).filter(({ definition }) => {
    const { candidate } = definition;
    const isOffered =
      candidate === true ||
      (candidate === 'if-qualified' && qualifiers.length > 0) ||
      (slot.kind === 'getBean' && definition.role !== 'inner bean');
    return isOffered && qualifiers.every((qualifier) => satisfies(definition, qualifier));
  });
  // A bean gets itself, or a bean of its own factory methods, only when there is no other.
  const others = found.filter(
    ({ definition }) => definition !== holder && !(definition.making.kind === 'method' && definition.making.owner === holder),
  );
  // Of a library's type there may well be another that is not in sight.
  const lastResort = found.filter(({ definition }) => definition !== holder || (!wantsAll && type.declaration !== null));
  const rest = slot.kind === 'getBean' ? found : others.length > 0 ? others : lastResort;
  const sure = rest.filter(({ certainty }) => certainty === 'yes');
  return sure.length > 0 ? sure : rest;
}

function pick(all: Definition[], { hint }: Point): Definition | undefined {
  const only = (test: (definition: Definition) => boolean): Definition | undefined => {
    const [first, second] = all.filter(test);
    return second ? undefined : first;
  };
  if (all.length < 2) return all[0];
  const primaries = all.filter(({ rank }) => rank === 'primary');
  // A context's own primary beats its parent's.
  if (primaries.length > 0) return only((each) => each.rank === 'primary' && each.context === primaries[0]?.context);
  const best = Math.min(...all.map(({ priority }) => priority ?? Infinity));
  return (
    only(({ rank }) => rank !== 'fallback') ??
    only((each) => hint !== null && namesOf(each).includes(hint)) ??
    only(({ priority }) => priority === best) ??
    only(({ candidate }) => candidate === true)
  );
}

/** Whether the bean is there whenever the holder is. */
export function isCertain(definition: Definition, holder: Definition | null): boolean {
  return !yields(definition) && implies(holder ? passageOf(holder.gate).when : [], passageOf(definition.gate).when);
}

/** The candidates that are there together: the certain ones, or those with the ones of one active profile. */
function tieAmong(all: Definition[], point: Point, holder: Definition | null): Definition[] | null {
  const isByProfile = ({ gate }: Definition): boolean =>
    passageOf(gate).outcome === true && passageOf(gate).requirements.every(({ isProfile }) => isProfile);
  const certain = all.filter((each) => isCertain(each, holder));
  const conditional = all.find((each) => !certain.includes(each) && isByProfile(each));
  const isSettled = !holder || passageOf(holder.gate).when.length === 0;
  const together = certain.length < 2 && conditional && isSettled ? all.filter((each) => isCertain(each, conditional)) : certain;
  const couldWin = all.some((each) => !together.includes(each) && pick([...together, each], point) === each);
  const targets = new Set(together.map((each) => frontedBy(each)?.target ?? each));
  // Of two definitions with one name Spring keeps one, or refuses to start for that reason.
  const names = new Set(together.map(({ name }) => name));
  const isUnderstood = together.every(({ making }) => making.kind !== 'generated');
  return targets.size > 1 && names.size > 1 && isUnderstood && !couldWin && !pick(together, point) ? together : null;
}

function oneOf(all: Definition[], point: Point, holder: Definition | null, isSure: boolean): Match {
  const [only] = all;
  if (!only || all.length === 1) return only ? { possible: all, likely: all, tied: null } : NOTHING;
  const live = all.filter((each) => isActive(each) !== false);
  const written = live.filter(({ making }) => making.kind !== 'generated');
  const picked = pick(live, point) ?? (written.length === 1 ? written[0] : undefined);
  if (!picked) {
    const likely = live.find((each) => isActive(each)) ?? live[0] ?? only;
    return { possible: all, likely: [likely], tied: isSure ? tieAmong(all, point, holder) : null };
  }
  const isFirm = isCertain(picked, holder);
  const couldReplace = (other: Definition): boolean =>
    isActive(other) === false ? !isFirm || pick([picked, other], point) === other : !isFirm && isActive(picked) === null;
  return { possible: [picked, ...all.filter((other) => other !== picked && couldReplace(other))], likely: [picked], tied: null };
}

/** `wantsAll` is for a provider that is asked for its stream. */
export function matchOf(point: Point, asker: Asker, wantsAll = false): Match {
  const { byName, hint, triesHintFirst, type, collection } = point;
  const { context, holder } = asker;
  const name = byName ?? (triesHintFirst ? hint : null);
  // `<ref parent>` names a bean of the parent context that has the holder's own name.
  const named =
    name === null ? [] : definitionsNamed(name, context, holder && context.parent && holder.name === name ? holder : undefined);
  if (named.length > 0 || byName !== null || !type) return oneOf(named, point, holder, false);
  const definitions = (found: Fit[]): Definition[] => found.map(({ definition }) => definition);
  const whole = collection
    ? candidatesOf(collection, point, asker, true).filter(
        ({ definition }) => definition.type && fits(collection, definition.type) !== 'no',
      )
    : [];
  const isNamed = whole.some(({ definition }) => point.qualifiers.length > 0 || definition.name === hint);
  const found = isNamed ? [] : candidatesOf(type, point, asker, collection !== null || wantsAll);
  if (found.length === 0) return oneOf(definitions(whole), point, holder, false);
  if (collection || wantsAll)
    return { possible: definitions(found), likely: definitions(found).filter((each) => isActive(each) !== false), tied: null };
  return oneOf(
    definitions(found),
    point,
    holder,
    found.every(({ certainty }) => certainty === 'yes'),
  );
}
