// A dry run: follows the program again, and this time each request builds what the library would.
import { entryOf } from '../../model/collections';
import type { Load, Script } from '../../model/plan';
import type { Project } from '../../project/project';
import { memberOf } from '../../typescript/evaluate/members';
import { arrayOf, Slot, UNDEFINED, unknown, type Site, type Value } from '../../typescript/evaluate/values';
import { BuildAhead } from './build-ahead';
import type { Library } from './dialect';
import { visitEntryPoints } from './entry-points';
import { make } from './making';
import { Matcher } from './matching';
import { GIVEN_UP } from './model';
import { lineOf, redirected, rootOf, type Ask, type Container, type Registration, type Request } from './registrations';
import { CAVEATS, Transcript, type Known } from './transcript';
import { World, type Answers } from './world';

interface Instance {
  id: number;
  value: Value;
  registration: Registration;
}

type Cache = Map<unknown, Instance>;

interface Frame {
  registration: Registration;
  request: Request;
  container: Container;
  resolution: Cache;
  holds: number[];
}

class Refusal extends Error {}

export class Rehearsal implements Answers {
  private readonly world: World;
  private readonly matcher: Matcher;
  private readonly record: Transcript;
  private readonly ahead: BuildAhead;
  private readonly caches = new Map<Container, Cache>();
  private readonly alive = new Map<Container, Set<Instance>>();
  private frames: Frame[] = [];
  private doubt: { message: string; site: Site } | null = null;
  private reason: string | null = null;
  private made = 0;

  constructor(
    project: Project,
    library: Library,
    private readonly known: Known,
  ) {
    this.world = new World(project, library, this, true);
    this.record = new Transcript(known.beans);
    this.ahead = new BuildAhead(this.world, this.record, known.injections);
    this.matcher = new Matcher(this.world, true);
  }

  script({ requests }: Load): Script {
    const { program, gaps } = this.world;
    program.run();
    visitEntryPoints(this.world, this.known.classIds, requests, (reason) => (this.reason = reason));
    const everything = this.known.beans.all.map(({ id }) => id);
    const first = gaps.find(({ message }) => message === GIVEN_UP) ?? gaps[0];
    const unfollowed = (first ? [first] : []).map(({ message, location }) => ({ message, location, beans: everything }));
    return { happenings: this.record.happenings, caveats: [...this.record.caveats.values(), ...unfollowed] };
  }

  ask({ request, container }: Ask): Value {
    const top = this.frames.at(-1);
    const resolution = top && request.continues ? top.resolution : new Map<unknown, Instance>();
    if (request.delayed) return this.proxy(() => this.answer({ ...request, delayed: false }, container, resolution), container);
    return this.answer(request, container, resolution);
  }

  private proxy(resolve: () => Value, container: Container): Value {
    let target: Value | undefined;
    const touched = (): Value => (target ??= resolve());
    return this.world.objectFor(container, (name, site) => memberOf(touched(), name, site), touched);
  }

  private answer(request: Request, container: Container, resolution: Cache): Value {
    if (this.frames.length > 0) return this.resolve(request, container, resolution);
    const { when } = this.world.program.machine;
    const message = this.reason ?? (when.length > 0 ? CAVEATS.branch : null);
    this.doubt = message === null ? null : { message, site: request.site };
    try {
      return this.resolve(request, container, resolution);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.record.caveat(`This call would fail: ${error.message}.`, request.site, this.frames[0]?.registration);
      return unknown();
    } finally {
      this.frames = [];
    }
  }

  private resolve(request: Request, container: Container, resolution: Cache): Value {
    const { world, frames } = this;
    const { found, certain, ambiguous } = this.matcher.match(container, request, { chain: frames.toReversed(), whole: true });
    const { name, key } = request.token;
    if (ambiguous) throw new Refusal(`several beans match ${name}`);
    if (request.fault !== undefined) throw new Refusal(request.fault);
    const isSure =
      key !== null &&
      request.doubt === undefined &&
      !this.known.unplaced.has(name) &&
      world.has(lineOf(container), request.token) === false;
    const isNeeded = !request.optional && (!request.many || world.dialect.needsOneOfMany(container));
    if (found.length === 0 && isNeeded && isSure) throw new Refusal(`nothing supplies ${name}`);
    if (!certain)
      for (const each of found) this.record.caveat('Which bean is given here depends on a condition.', request.site, each);
    const values = (request.many ? found : found.slice(0, 1)).map((each) => this.obtain(each, request, container, resolution));
    const slots = values.flatMap((value, index) => {
      const { provider } = found[index] ?? {};
      const isList = provider?.kind === 'alias' && provider.forwards === true && value.kind === 'array';
      return isList ? value.items.map(({ slot }) => slot) : new Slot(request.site, value);
    });
    if (request.many) return arrayOf(slots);
    return values[0] ?? (isSure ? UNDEFINED : unknown());
  }

  private refuseLeak({ scope, provider, leakSafe, token }: Registration): void {
    if (leakSafe || provider.kind === 'value' || provider.kind === 'alias' || scope === 'singleton') return;
    const longer = scope === 'container' ? ['singleton'] : ['singleton', 'container'];
    const holder = this.frames.find(({ registration }) => longer.includes(registration.scope));
    if (holder) throw new Refusal(`${holder.registration.token.name} would outlive ${token.name}`);
  }

  /** Where an instance is kept, and under what. */
  private placeOf(registration: Registration, container: Container): { owner: Container; key: unknown } | null {
    const { scope, caches = scope, token, provider } = registration;
    const { dialect, library } = this.world;
    const isByName = !library.childOwnsSingletons && provider.kind !== 'value';
    const key = isByName ? token.key : registration;
    if (caches === 'container') return { owner: dialect.keeperOf?.(registration, container) ?? container, key };
    return caches === 'singleton' ? { owner: isByName ? rootOf(container) : registration.container, key } : null;
  }

  private obtain(registration: Registration, request: Request, asker: Container, resolution: Cache): Value {
    const { scope, provider } = registration;
    if (provider.kind === 'alias' && provider.delayed && scope === 'prototype')
      return this.ask({
        request: { ...request, token: provider.target, many: false, delayed: true },
        container: asker,
        relative: true,
      });
    if (asker.strict) this.refuseLeak(registration);
    const place = this.placeOf(registration, asker);
    const cache = place ? entryOf(this.caches, place.owner, () => new Map()) : scope === 'resolution' ? resolution : null;
    const key = place?.key ?? registration;
    const container = asker.strict && scope === 'singleton' ? rootOf(asker) : asker;
    let instance = cache?.get(key);
    if (!instance) {
      if (this.frames.some((frame) => frame.registration === registration && frame.container === container))
        throw new Refusal(`${registration.token.name} needs itself`);
      const frame: Frame = { registration, request, container, resolution, holds: [] };
      instance = this.build(frame, place?.owner ?? container);
      cache?.set(key, instance);
    }
    if (instance.id > 0) this.frames.at(-1)?.holds.push(instance.id);
    return instance.value;
  }

  private build(frame: Frame, owner: Container): Instance {
    const { world } = this;
    const { registration, request, container, resolution, holds } = frame;
    const { provider } = registration;
    const { machine } = world.program;
    const outer = machine.made;
    this.frames.push(frame);
    // The functions that a bean makes are its own, and no entry points.
    machine.made = [];
    let value: Value;
    try {
      machine.step();
      this.ahead.before(registration, this.frames, (each) => this.obtain(each, request, container, resolution));
      holds.length = 0;
      value =
        provider.kind === 'alias'
          ? this.resolve(redirected(request, provider), container, provider.anew ? new Map<unknown, Instance>() : resolution)
          : make(world, registration, container, world.dialect.inputsOf(registration, container));
    } finally {
      machine.made = outer;
    }
    this.frames.pop();
    if (provider.kind === 'alias') return { id: holds[0] ?? 0, value, registration };
    const bean = provider.kind === 'value' ? undefined : this.record.idOf(registration);
    if (bean === undefined) return { id: 0, value, registration };
    const instance = { id: ++this.made, value, registration };
    const holder = this.frames.findLast((each) => each.registration.provider.kind !== 'alias');
    const cause = (holder && this.record.idOf(holder.registration)) ?? null;
    this.record.happenings.push({
      kind: 'create',
      instance: instance.id,
      bean,
      container: this.record.numberOf(owner),
      cause,
      holds,
    });
    if (this.doubt) this.record.caveat(this.doubt.message, this.doubt.site, registration);
    const disposer = world.dialect.disposerOf(registration, container, owner);
    if (disposer) entryOf(this.alive, disposer, () => new Set()).add(instance);
    return instance;
  }

  forget(container: Container): void {
    this.caches.delete(container);
  }

  release(container: Container, only?: Registration[]): void {
    if (only && !this.world.dialect.destroysOnRemoval) return;
    const alive = this.alive.get(container) ?? new Set();
    for (const instance of alive) {
      if (only && !only.includes(instance.registration)) continue;
      alive.delete(instance);
      this.record.happenings.push({
        kind: 'destroy',
        instance: instance.id,
        bean: this.record.idOf(instance.registration) ?? '',
      });
    }
    if (only) return;
    this.caches.delete(container);
    if (this.record.numbers.has(container))
      this.record.happenings.push({ kind: 'close', container: this.record.numberOf(container) });
  }
}
