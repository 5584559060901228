import { groupBy } from '../../model/collections';
import { classOf, type Registration, type Request } from './registrations';
import type { Node } from './traversal';

/** The type that a parameter or field is declared with, or that a `get<Type>()` names. */
function writtenType({ site: { env, expr } }: Request): string | undefined {
  return env.module.file.askAt(expr, (text, { pos, end }) =>
    (
      /<([\w\u00aa-\uffff$.]+)>\(|:\s*([\w\u00aa-\uffff$.]+)$/.exec(text.slice(pos, end)) ??
      /^[!?]?:\s*([\w\u00aa-\uffff$.]+)/.exec(text.slice(end, end + 100))
    )
      ?.slice(1)
      .join(''),
  );
}

/** A holder that asks for one interface under two tokens means to have two instances, like a primary and a replica. */
export function deliberateCopies(nodes: Node[]): Set<Registration> {
  const deliberate = new Set<Registration>();
  for (const { links } of nodes) {
    const given = links.flatMap(({ found: [registration, other], need }) =>
      registration && !other ? { registration, request: need.request } : [],
    );
    for (const [own, alike] of groupBy(given, ({ registration }) => classOf(registration))) {
      if (!own || alike.length < 2) continue;
      for (const [type, same] of groupBy(alike, ({ request }) => writtenType(request))) {
        const areSeveral = new Set(same.map(({ request }) => request.token.key)).size > 1;
        if (areSeveral && type !== undefined && type !== own.facts.name)
          for (const { registration } of same) deliberate.add(registration);
      }
    }
  }
  return deliberate;
}
