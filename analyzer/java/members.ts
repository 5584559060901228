// The fields and methods of a type, its own and inherited, as far as the project's source shows them.
import { groupBy, memoized } from '../model/collections';
import { CONSTRUCTOR, INITIALIZER, type Declared, type MethodFacts, type Variable } from './facts';
import { resolveType, scopeWithin, supertypesOf, type Type, type TypeScope } from './types';

export interface Member<Facts extends Declared> extends TypeScope {
  facts: Facts;
}

export type Field = Member<Variable>;

export interface Method extends Member<MethodFacts> {
  overrides: Method[];
}

export const isStatic = ({ facts }: Member<Declared>): boolean => facts.modifiers.includes('static');

/** Nearest first. */
export const scopesOf = memoized((type: Type): TypeScope[] =>
  supertypesOf(type).flatMap((each) => (each.declaration ? scopeWithin(each.declaration, each) : [])),
);

export const fieldsOf = memoized((type: Type): Field[] =>
  scopesOf(type).flatMap((scope) => scope.owner.facts.fields.map((facts) => ({ ...scope, facts }))),
);

export function parameterType(method: Method, { type }: Variable): Type {
  return resolveType(type, method, method.facts.typeParameters);
}

export function returnType(method: Method): Type | null {
  return method.facts.returns && resolveType(method.facts.returns, method, method.facts.typeParameters);
}

function isOverride(lower: Method, upper: Method): boolean {
  const [own, inherited] = [lower.facts.parameters, upper.facts.parameters];
  if (lower.owner === upper.owner || own.length !== inherited.length || upper.facts.modifiers.includes('private')) return false;
  return own.every((parameter, index) => {
    const other = inherited[index];
    return (
      !other ||
      other.type.name === parameter.type.name ||
      parameterType(upper, other).name === parameterType(lower, parameter).name
    );
  });
}

const methodsByName = memoized((type: Type): Map<string, Method[]> => {
  const all = scopesOf(type).flatMap((scope) =>
    scope.owner.facts.methods.flatMap((facts): Method[] =>
      facts.name === CONSTRUCTOR || facts.name === INITIALIZER
        ? []
        : [{ owner: scope.owner, bindings: scope.bindings, facts, overrides: [] }],
    ),
  );
  const byName = groupBy(all, ({ facts }) => facts.name);
  for (const [name, methods] of byName) {
    if (methods[0]?.owner === methods.at(-1)?.owner) continue;
    const kept: Method[] = [];
    for (const method of methods) (kept.find((lower) => isOverride(lower, method))?.overrides ?? kept).push(method);
    byName.set(name, kept);
  }
  return byName;
});

/** Without those that are overridden. */
export const methodsOf = memoized((type: Type): Method[] => [...methodsByName(type).values()].flat());

/** Those that a call with so many arguments may mean. */
export function overloadsOf(type: Type, name: string, count: number | null): Method[] {
  const all = methodsByName(type).get(name) ?? [];
  const exact = all.filter(({ facts }) => count === null || facts.parameters.length === count);
  return exact.length > 0 ? exact : all.filter(({ facts }) => (facts.parameters.at(-1)?.type.dims ?? 0) > 0);
}

/** The written ones. */
export function constructorsOf(scope: TypeScope): Method[] {
  return scope.owner.facts.methods
    .filter(({ name }) => name === CONSTRUCTOR)
    .map((facts) => ({ ...scope, facts, overrides: [] }));
}

/** "url" for `setUrl` and "URL" for `setURL`, as in JavaBeans. Spring names a scanned class so too. */
export function decapitalized(name: string): string {
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

export function propertyOf(accessor: string): string {
  return decapitalized(accessor.replace(/^(?:set|get|is)(?=\P{Ll})/u, ''));
}
