import type { Via } from '../../model/bean';
import { entryOf } from '../../model/collections';
import { locate } from '../../typescript/evaluate/values';
import type { OutsideLookup, WiredInjection } from '../../model/wiring';
import { absenceOf } from './absence';
import type { Beans } from './beans';
import { rootOf, siteKey, type Container } from './registrations';
import type { Need } from './survey';
import type { Link, Node, Traversal } from './traversal';
import type { World } from './world';

const AMBIGUITY_ADVICE = 'Replace one with rebind, tell them apart by name or tag, or take them all with @multiInject';

function viaOf({ direct, delayed, need }: Link, { registration }: Node): Via {
  if (direct) return 'direct';
  if (delayed) return 'lazy-proxy';
  return need.through || (registration.givesFunction && !need.eager) ? 'provider' : 'locator';
}

/** A child that is made once at the top of a file, and alone is asked, is the application's container in all but name. */
function standsForRoot({ containers }: World): Set<Container> {
  const children = containers.filter(({ parent }) => parent !== null);
  const [only] = children.length === 1 ? children : [];
  const isOnce = only?.calls.length === 0 && !only.task.late && only.site.env === only.site.env.module.env;
  return new Set(only && isOnce && only.asked === rootOf(only).asked ? [only] : []);
}

/** With no holder to name, the finding goes to the last of the beans that match. */
export function ambiguousEntries({ entries }: Traversal, beans: Beans): OutsideLookup[] {
  return entries.flatMap(({ ambiguous, found, need: { request } }) => {
    const candidates = ambiguous ? found.flatMap((each) => beans.of(each)?.id ?? []) : [];
    const lookup = { plainGet: null, storedIn: null, emptyScope: null, point: request.point, location: locate(request.site) };
    return candidates
      .slice(-1)
      .map((bean) => ({ ...lookup, bean, ambiguous: { token: request.token.name, candidates, advice: AMBIGUITY_ADVICE } }));
  });
}

export function injectionsOf(world: World, traversal: Traversal, beans: Beans): WiredInjection[] {
  const injections = new Map<string, WiredInjection>();
  const askerIds = new Map(world.containers.map((container, index) => [container, String(index)]));
  const lasting = standsForRoot(world);
  const answered = new Set<string>();
  const places = new Map<Need, string>();
  const add = (node: Node, link: Link, from: string): void => {
    const { need, found, targets, certain, ambiguous, container, direct } = link;
    const { token, point, optional = false, site, call } = need.request;
    const place = entryOf(places, need, () => `${from} ${siteKey(site)} ${token.name}`);
    const plain = (to: string | null): WiredInjection => ({
      from,
      to,
      token: token.name,
      via: viaOf(link, node),
      point,
      optional,
      location: locate(site),
      breaksCycle: true,
      toleratesAbsence: optional,
      missing: null,
      gap: null,
      lookup: need.storedIn === null ? null : { plainGet: null, storedIn: need.storedIn, emptyScope: null },
      askedFrom: [],
    });
    if (ambiguous) {
      const candidates = found.flatMap((each) => beans.of(each)?.id ?? []);
      injections.set(`${place} ambiguous`, { ...plain(null), ambiguous: { candidates, advice: AMBIGUITY_ADVICE } });
    } else if (found.length === 0) entryOf(injections, place, () => ({ ...plain(null), ...absenceOf(link, node, world) }));
    else answered.add(place);
    // What a bean gets from a container of its own making is its own to keep.
    const isOwn = container.task.late && container.parent !== null && !need.relative;
    for (const target of ambiguous ? [] : targets) {
      const to = beans.of(target.registration)?.id ?? null;
      const injection = entryOf(injections, `${place} ${to ?? ''}`, () => plain(to));
      const asker = askerIds.get(container) ?? '';
      if (certain && !isOwn && !lasting.has(target.registration.container)) injection.askedFrom?.push(asker);
      if (direct && certain && traversal.cycles.get(node)?.has(target)) injection.breaksCycle = false;
      if (link.delayed && need.eager && !call) injection.pinnedBy = 'a proxy that resolves only once';
      if (!need.eager && need.relative && !call && node.asker.parent) injection.pinnedBy = world.dialect.pin;
    }
  };
  for (const [registration, nodes] of traversal.nodes) {
    const from = beans.of(registration)?.id;
    if (from !== undefined) for (const node of nodes.values()) for (const link of node.links) add(node, link, from);
  }
  // One container's doubt says nothing where another has the answer.
  return [...injections].flatMap(([key, injection]) => (answered.has(key) && !injection.missing ? [] : injection));
}
