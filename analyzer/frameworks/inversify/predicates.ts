// Works out the function of a `when(…)`, given the request as version 6 and later ones each describe it.
import { resultOf } from '../../typescript/evaluate/calls';
import { literal, namespace, native, Slot, truthOf, UNDEFINED, unknown, type Value } from '../../typescript/evaluate/values';
import type { Ancestors, Request } from '../registry/registrations';
import { labelOf, namedToken, type Token } from '../registry/tokens';

/** A name is a tag with this key. */
export const NAME = namedToken('named');

/** Null stands for a request of which only the token is known. */
function viewOf(token: Token, request: Request | null, ancestors: Ancestors): Value {
  const tag = (key: Token): Value =>
    !request || key.key === null ? unknown() : (request.tags?.get(key.key)?.value ?? UNDEFINED);
  const has = (key: Token, value?: Token): Value => {
    const given = request?.tags?.get(key.key);
    if (!request || [key, value, given].some((each) => each?.key === null)) return unknown();
    return literal(given !== undefined && (!value || given.key === value.key));
  };
  const parent = ancestorView(ancestors);
  return namespace({
    serviceIdentifier: token.value,
    name: tag(NAME),
    tags: namespace({ get: native(([key]) => tag(labelOf(key))), has: native(([key]) => has(labelOf(key))) }),
    getAncestor: native(() => parent),
    parentRequest: parent === UNDEFINED ? literal(null) : parent,
    target: namespace({
      serviceIdentifier: token.value,
      isNamed: native(() => has(NAME)),
      hasTag: native(([key]) => has(labelOf(key))),
      matchesNamedTag: native(([name]) => has(NAME, labelOf(name))),
      matchesTag: native(([key]) => native(([value]) => has(labelOf(key), labelOf(value)))),
    }),
  });
}

function ancestorView({ chain: [first, ...rest], whole }: Ancestors): Value {
  if (!first) return whole ? UNDEFINED : unknown();
  return viewOf(first.registration.token, first.request, { chain: rest, whole });
}

/** On a request, or without one on the first of the ancestors. */
export function verdictOf(predicate: Slot | undefined, ancestors: Ancestors, request?: Request): boolean | undefined {
  if (!predicate) return undefined;
  const view = request ? viewOf(request.token, request, ancestors) : ancestorView(ancestors);
  return truthOf(resultOf(predicate.value, [new Slot(predicate.site, view)], predicate.site));
}
