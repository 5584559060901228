// The definitions of one context, indexed by name and by type.
import { fits, supertypesOf, type Certainty, type Type } from '../../java/types';
import { entryOf, groupBy, memoized } from '../../model/collections';
import { passageOf, type Outcome } from './conditions';
import { lineOf, type Context, type Definition } from './definition';
import { frontedBy } from './proxy-factories';

const byNameIn = memoized((context: Context) => {
  const byName = new Map<string, Definition[]>();
  for (const definition of context.definitions)
    for (const name of [definition.name, ...definition.aliases]) entryOf(byName, name, () => []).push(definition);
  return byName;
});

const aliasesIn = memoized(({ aliases }: Context) => groupBy(aliases, ([, target]) => target));

/** The definitions that a `@Bean` method gives, one for each bean of its class. */
export const byMethodIn = memoized((definitions: Definition[]) =>
  groupBy(definitions, ({ making }) => (making.kind === 'method' ? making.method.facts : null)),
);

export function namesOf(definition: Definition): string[] {
  const names = new Set([definition.name, ...definition.aliases]);
  for (const name of names) for (const [alias] of aliasesIn(definition.context).get(name) ?? []) names.add(alias);
  return [...names];
}

/** Several where they are under different conditions. A context hides the names of its parent. */
export function definitionsNamed(name: string, context: Context, except?: Definition): Definition[] {
  const names = new Set([name]);
  for (const each of lineOf(context)) {
    for (const known of names) names.add(each.aliases.get(known) ?? known);
    const found = [...names].flatMap((known) => byNameIn(each).get(known) ?? []).filter((definition) => definition !== except);
    if (found.length > 0) return found;
  }
  return [];
}

/** What a definition answers to. Spring knows a `@Bean`'s class only once it is built, so the declared type comes first. */
function typesOf(definition: Definition): Type[] {
  const { type, built } = frontedBy(definition)?.target ?? definition;
  return [...new Set([type, built])].filter((each) => each !== null);
}

const byTypeIn = memoized((context: Context) => {
  const byType = new Map<string, Definition[]>();
  for (const definition of context.definitions) {
    const names = new Set(typesOf(definition).flatMap((type) => supertypesOf(type).map(({ name }) => name)));
    for (const name of names) entryOf(byType, name, () => []).push(definition);
  }
  return byType;
});

export interface Fit {
  definition: Definition;
  certainty: Certainty;
}

export function fitsIn(context: Context, wanted: Type): Fit[] {
  return (byTypeIn(context).get(wanted.name) ?? []).flatMap((definition): Fit[] => {
    const each = typesOf(definition).map((type) => fits(wanted, type));
    const isDeclared = each[0] === 'yes' || (each.includes('yes') && definition.making.kind !== 'method');
    return each.every((certainty) => certainty === 'no') ? [] : [{ definition, certainty: isDeclared ? 'yes' : 'maybe' }];
  });
}

/** In the context and those above it. */
export function definitionsOfType(wanted: Type, context: Context): Fit[] {
  return lineOf(context).flatMap((each) =>
    fitsIn(each, wanted).filter(
      ({ definition }) => each === context || definitionsNamed(definition.name, context).includes(definition),
    ),
  );
}

export const yields = ({ gate }: Definition): boolean => passageOf(gate).requirements.some(({ yieldsTo }) => yieldsTo);

/** Whether the application has the bean when it starts with its own settings. */
export const isActive = memoized((definition: Definition): Outcome => {
  const { outcome, requirements } = passageOf(definition.gate);
  const { context } = definition;
  const rivals = requirements
    .flatMap(({ yieldsTo }) => yieldsTo ?? [])
    .flatMap(({ types, names }) => [
      ...types.flatMap((type) => definitionsOfType(type, context).map((fit) => fit.definition)),
      ...names.flatMap((name) => definitionsNamed(name, context)),
    ])
    .filter((rival) => !yields(rival))
    .map(({ gate }) => passageOf(gate).outcome);
  return rivals.includes(true) ? false : rivals.includes(null) && outcome ? null : outcome;
});
