// A FactoryBean of the user's is two beans: itself, named with `&`, and what it makes.
import { overloadsOf } from '../../../java/members';
import { librarySupertype, type Type } from '../../../java/types';
import { resultsOf } from '../../../java/walk';
import { PLAIN, type Definition } from '../definition';

function makesOne(factory: Type): boolean {
  const [method] = overloadsOf(factory, 'isSingleton', 0);
  const body = method?.owner.bodyOf(method.facts);
  return !body || !resultsOf(body).every((result) => result.kind === 'literal' && result.value === false);
}

export function withProduct(definition: Definition): Definition[] {
  const { id, name, aliases, rank, qualifiers, candidate, gate, context, registration, scope } = definition;
  const factory = definition.built ?? definition.type;
  const supertype = librarySupertype(factory, 'FactoryBean', 'AbstractFactoryBean', 'SmartFactoryBean');
  if (!factory?.declaration || !supertype) return [definition];
  const [made] = supertype.args;
  Object.assign(definition, { name: `&${name}`, aliases: [] });
  const product: Definition = {
    ...PLAIN,
    ...{ name, aliases, rank, qualifiers, candidate, gate, context, registration },
    id: `${id}.getObject`,
    role: 'FactoryBean product',
    making: { kind: 'generated' },
    type: made && !made.open ? made : null,
    built: null,
    scope: makesOne(factory) ? scope : 'prototype',
    lazy: 'by-default',
  };
  return [definition, product];
}
