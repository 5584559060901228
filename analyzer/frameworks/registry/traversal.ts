// Walks from what the program resolves to all that those beans need. What a token gives depends on the container that is asked.
import { entryOf, groupBy } from '../../model/collections';
import { stronglyConnected } from '../../model/cycles';
import { lineageOf } from '../../typescript/evaluate/lineage';
import type { Value } from '../../typescript/evaluate/values';
import { isCurrent, narrowed, NO_ANCESTORS, type Match } from './matching';
import {
  classOf,
  lineOf,
  redirected,
  rootOf,
  siteKey,
  type Ancestors,
  type Container,
  type Registration,
  type Request,
} from './registrations';
import { effectiveScopeOf } from './beans';
import type { Need, Survey } from './survey';
import type { Token } from './tokens';

const LONGEST_ALIAS = 32;

/** A registration, built from one container. */
export interface Node {
  registration: Registration;
  asker: Container;
  /** The program is seen to ask for it, or for something that needs it. */
  wanted: boolean;
  links: Link[];
}

export interface Link extends Match {
  need: Need;
  /** What was looked for in the end, which an alias changes. */
  request: Request;
  container: Container;
  /** It is built into the holder. */
  direct: boolean;
  delayed: boolean;
  targets: Node[];
}

export class Traversal {
  readonly registrations: Registration[];
  readonly nodes = new Map<Registration, Map<Container | null, Node>>();
  readonly entries: Link[] = [];
  /** For each node on a cycle that cannot be built, the nodes of that cycle. */
  readonly cycles = new Map<Node, Set<Node>>();
  private readonly byToken: Map<Token['key'], Registration[]>;
  private readonly later: { node: Node; link: Link }[] = [];

  constructor(private readonly survey: Survey) {
    this.registrations = this.withoutStandIns(survey.world.registrations.filter(isCurrent));
    this.byToken = groupBy(this.registrations, ({ token }) => token.key);
    // A singleton is built from the first container that asks. Where the order is not seen, that is taken to be its own.
    for (const each of this.registrations)
      if (each.container.origin !== 'seen' && each.scope === 'singleton') this.visit(each, each.container, false);
    for (const need of survey.entries) {
      const link = this.link(need, need.container, NO_ANCESTORS, false, true);
      this.entries.push(link);
      link.targets = link.found.map((each) => this.visit(each, need.container, true));
    }
    this.visitLater();
    for (const each of this.registrations) if (!this.nodes.has(each)) this.visit(each, each.container, false);
    this.visitLater();
    this.visitLeftovers();
    const awaited = ({ links }: Node): Node[] =>
      links.flatMap(({ direct, certain, need, targets }) => (direct && certain && !need.guarded ? targets : []));
    for (const group of stronglyConnected(
      [...this.nodes.values()].flatMap((each) => [...each.values()]),
      awaited,
    )) {
      const members = new Set(group);
      for (const node of group) this.cycles.set(node, members);
    }
  }

  /** Code that was read without its caller may turn out to have one. */
  private withoutStandIns(all: Registration[]): Registration[] {
    const rank = ({ container }: Registration): number => ['seen', 'unloaded', 'adopted'].indexOf(rootOf(container).origin);
    const keyOf = ({ site, token }: Registration): string => `${siteKey(site)} ${token.key === null ? '' : token.name}`;
    const best = new Map<string, number>();
    for (const each of all)
      for (const key of [keyOf(each), `${siteKey(each.site)} `]) best.set(key, Math.min(best.get(key) ?? Infinity, rank(each)));
    return all.filter((each) => each.container.parent !== null || rank(each) === best.get(keyOf(each)));
  }

  private visitLeftovers(): void {
    const { world, matcher } = this.survey;
    const requests = world.dialect.leftovers?.() ?? [];
    const root = world.containers.find(({ global }) => global);
    const built = new Set([...this.nodes.keys()].map(classOf));
    const left = requests.filter(
      ({ token }) => token.value.kind === 'class' && !built.has(token.value) && !this.byToken.has(token.key),
    );
    const bases = new Set([...built].flatMap((each) => (each ? lineageOf(each).classes : [])) as Value[]);
    for (const request of left) {
      const registration = root && !bases.has(request.token.value) ? matcher.implicitFor(root, request) : null;
      if (!root || !registration) continue;
      registration.when = [{ subject: `something resolves ${request.token.name}`, holds: true }];
      this.visit(registration, root, false);
    }
    this.visitLater();
  }

  private visitLater(): void {
    for (const { node, link } of this.later)
      link.targets = link.found.map((each) => this.visit(each, link.container, node.wanted));
    this.later.length = 0;
  }

  private visit(start: Registration, from: Container, wanted: boolean): Node {
    const queue: Node[] = [];
    const nodeOf = (registration: Registration, container: Container): Node => {
      const scope = effectiveScopeOf(registration, this.survey.world.library);
      const isShared = scope === 'singleton' || registration.scope === 'singleton';
      const owner = registration.container;
      // What is found outside the asker's own line is built from the asker only if that is a child, which may add to it.
      const isForeign =
        rootOf(container).origin !== 'seen' &&
        (!container.parent || (owner.parent !== null && !lineOf(container).includes(owner)));
      const asker = isForeign ? owner : isShared && container.strict ? rootOf(container) : container;
      const known = entryOf(this.nodes, registration, () => new Map());
      return entryOf(known, isShared ? null : asker, () => {
        const node = { registration, asker, wanted, links: [] };
        queue.push(node);
        return node;
      });
    };
    const first = nodeOf(start, from);
    for (const node of queue) {
      const ancestors = { chain: [{ registration: node.registration, request: null }], whole: false };
      for (const need of this.needsOf(node.registration)) {
        const container = need.relative ? node.asker : need.container;
        const isOwn = need.relative || container === node.registration.container;
        const isCall = need.request.call === true && node.registration.provider.kind === 'class';
        const direct = need.eager && isOwn && !isCall && !need.through;
        const link = this.link(need, container, ancestors, direct, wanted);
        node.links.push(link);
        if (link.direct) link.targets = link.found.map((each) => nodeOf(each, container));
        else this.later.push({ node, link });
      }
    }
    return first;
  }

  /** A call of an injected factory counts only where its result is kept, and then stands for what that factory resolves. */
  private needsOf(registration: Registration): Need[] {
    return this.survey.readingOf(registration).needs.flatMap((need) => {
      const { through, storedIn, request } = need;
      if (!through) return need;
      const products =
        storedIn === null ? [] : this.survey.readingOf(through).needs.filter((each) => !each.eager && each.relative);
      return products.map((each) => ({ ...need, request: { ...each.request, site: request.site, point: through.token.name } }));
    });
  }

  private link(need: Need, container: Container, ancestors: Ancestors, direct: boolean, wanted: boolean): Link {
    let { request } = need;
    let { delayed = false } = request;
    let pending = [request];
    const total: Match = { found: [], certain: true, ambiguous: false };
    for (let hops = 0; pending.length > 0 && hops < LONGEST_ALIAS; hops += 1)
      pending = pending.flatMap((each): Request[] => {
        const { found, certain, ambiguous } = this.match(container, each, ancestors, wanted);
        total.certain &&= certain;
        total.ambiguous ||= ambiguous;
        if (found.length === 0) request = each;
        return found.flatMap((registration) => {
          const { provider } = registration;
          delayed ||= provider.kind === 'alias' && provider.delayed === true;
          if (provider.kind === 'alias') return redirected(each, provider);
          total.found.push(registration);
          return [];
        });
      });
    return { ...total, need, request, container, delayed, direct: direct && !delayed, targets: [] };
  }

  private match(container: Container, request: Request, ancestors: Ancestors, wanted: boolean): Match {
    const { matcher, world } = this.survey;
    if (request.fault !== undefined || request.token.key === null) return { found: [], certain: false, ambiguous: false };
    const own = matcher.registered(container, request, ancestors);
    const line = lineOf(container);
    const isLoose = rootOf(container).origin !== 'seen';
    if (own.found.length > 0 && !(isLoose && request.many && !container.parent))
      return isLoose ? { ...own, ambiguous: false } : own;
    const all = this.byToken.get(request.token.key) ?? [];
    const among = (test: (owner: Container) => boolean): Registration[] =>
      narrowed(
        world,
        all.filter((each) => test(each.container)),
        { ...request, many: true },
        ancestors,
      ).found;
    const isOpen = isLoose || line.some(({ open }) => open !== null);
    const unplaced = among(({ origin }) => origin === 'adopted' || (isOpen && origin === 'unloaded'));
    if (unplaced.length > 0) return { found: unplaced, certain: false, ambiguous: false };
    const implicit = matcher.implicitFor(container, request);
    // A bean that nothing is seen to ask for may be meant for a child to ask.
    const below = wanted || container.strict ? [] : among((owner) => lineOf(owner).includes(container));
    if (below.length > 0) return { found: below, certain: !isLoose, ambiguous: false };
    if (implicit) return { found: [implicit], certain: true, ambiguous: false };
    if (!isLoose) return own;
    const roots = among(({ parent }) => parent === null);
    return { found: roots.length > 0 ? roots : among(() => true), certain: false, ambiguous: false };
  }
}
