// The methods of a Container, of the context that a factory gets, and of what a module's callback gets.
import { entryOf } from '../../model/collections';
import { callValue } from '../../typescript/evaluate/calls';
import {
  isNullish,
  literal,
  native,
  optionsOf,
  Slot,
  UNDEFINED,
  unknown,
  type NativeValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import { optionOf, flagOf } from '../registry/options';
import { lineOf, type Container, type Group, type Registration, type Request } from '../registry/registrations';
import { scopeIn } from '../registry/scopes';
import { tokenOf } from '../registry/tokens';
import { bindingOf } from './bindings';
import { NAME } from './predicates';
import type { Inversify } from './dialect';
import { optionsIn, tagsOf } from './requests';
import { SCOPES } from './scopes';

export interface BindingModule extends Group {
  callback: Slot;
  loaded: boolean;
}

const GETTER = /^(try)?[gG]et(All)?(Named|Tagged)?$/;
const MODULE_ARGUMENTS = ['bind', 'unbind', 'isBound', 'rebind', 'unbindAsync', 'onActivation', 'onDeactivation'];

function requestOf(point: string, [identifier, second, third]: Slot[], site: Site, isOld: boolean): Request {
  const [, tries, all, by] = GETTER.exec(point.replace(/Async$/, '')) ?? [];
  const options = by ? { tags: tagsOf([by === 'Named' ? [NAME.name, second] : [second ?? '', third]]) } : optionsIn(second);
  const unconstrained = isOld && all !== undefined && !by && !flagOf(second, 'enforceBindingConstraints');
  return {
    ...options,
    ...(tries && { optional: true }),
    token: tokenOf(identifier),
    site,
    point,
    call: true,
    many: all !== undefined,
    unconstrained,
  };
}

export function load(inversify: Inversify, container: Container, module: BindingModule, site: Site): void {
  const { world } = inversify;
  const handle = handleOf(inversify, container, false);
  const member = (name: string): Value => (handle.kind === 'namespace' ? handle.member(name) : unknown());
  const bind = member('bind');
  // Version 6 passes these one by one and later ones as an object, so the first argument serves as both.
  const names = [...MODULE_ARGUMENTS, 'unbindSync', 'rebindSync', 'rebindAsync'];
  const first = world.handle(
    { ...bind, members: Object.fromEntries(names.map((name) => [name, member(name)])) } as NativeValue,
    container,
  );
  const args = [first, ...MODULE_ARGUMENTS.slice(1).map(member)].map((value) => new Slot(site, value));
  const outer = world.module;
  module.loaded = true;
  world.module = module;
  try {
    callValue(module.callback.value, args, UNDEFINED, site);
  } finally {
    world.module = outer;
  }
}

function loadAll(inversify: Inversify, container: Container, modules: Slot[], site: Site): void {
  for (const slot of modules)
    for (const { when, value } of optionsOf(slot.value)) {
      const module = inversify.modules.get(value);
      if (module)
        inversify.world.program.machine.under(when, () => {
          load(inversify, container, module, site);
        });
      else if (!isNullish(value)) inversify.world.leaveOpen(container, 'a module that is loaded', slot.site);
    }
}

export function createContainer(
  inversify: Inversify,
  options: Slot | undefined,
  site: Site,
  parent: Container | null = null,
): Value {
  const container = inversify.world.container(site, { parent });
  const inherited = parent && inversify.settingsOf(parent);
  const scope = optionOf(options, 'defaultScope');
  inversify.settings.set(container, {
    defaultScope: scope ? scopeIn(SCOPES, scope) : (inherited?.defaultScope ?? 'prototype'),
    autobind: flagOf(options, 'autobind') || flagOf(options, 'autoBindInjectable') || (!options && inherited?.autobind === true),
  });
  const given = optionOf(options, 'parent');
  if (given && (options?.value.kind === 'object' || given.value.kind !== 'unknown')) setParent(inversify, container, given);
  return handleOf(inversify, container, false);
}

function setParent({ world }: Inversify, container: Container, slot: Slot): void {
  const parent = isNullish(slot.value) ? null : (world.containerBehind(slot.value) ?? world.adoptedAt(slot.site));
  if (!parent || !lineOf(parent).includes(container)) container.parent = parent;
}

function methodOf(inversify: Inversify, container: Container, relative: boolean, name: string): NativeValue['call'] | null {
  const { world } = inversify;
  if (GETTER.test(name.replace(/Async$/, '')))
    return (args, _self, site) =>
      world.ask({ request: requestOf(name, args, site, inversify.isOld(container)), container, relative });
  const boundBy = (slot: Slot | undefined): Registration[] =>
    (slot && inversify.identifiers.get(slot.value)) ?? world.own(container, tokenOf(slot));
  switch (name.replace(/(?:Async|Sync)$/, '')) {
    case 'bind':
      return ([identifier], _self, site) => bindingOf(inversify, () => container, identifier, site);
    case 'rebind':
      return ([identifier], _self, site) => {
        world.remove(container, boundBy(identifier), true);
        return bindingOf(inversify, () => container, identifier, site);
      };
    case 'unbind':
      return ([identifier]) => (world.remove(container, boundBy(identifier), false), UNDEFINED);
    case 'unbindAll':
      return () => (world.remove(container, world.own(container), false), UNDEFINED);
    case 'load':
      return (modules, _self, site) => (loadAll(inversify, container, modules, site), UNDEFINED);
    case 'unload':
      return (args) => {
        const modules = new Set<Group | null | undefined>(args.map(({ value }) => inversify.modules.get(value)));
        world.remove(
          container,
          world.own(container).filter(({ module }) => modules.has(module)),
          false,
        );
        return UNDEFINED;
      };
    case 'isBound':
    case 'isCurrentBound':
      return ([identifier, options]) => {
        const [token, line] = [tokenOf(identifier), name === 'isBound' ? lineOf(container) : [container]];
        const isPlain = !options && line.every((each) => world.own(each, token).every(({ constraint }) => !constraint));
        const answer = isPlain ? world.has(line, token) : undefined;
        return answer === undefined ? unknown() : literal(answer);
      };
    case 'createChild':
      return ([options], _self, site) => createContainer(inversify, options, site, container);
    case 'resolve':
      return ([identifier], _self, site) =>
        world.ask({
          request: { token: tokenOf(identifier), site, point: name, call: true, autobind: true },
          container,
          relative,
        });
    case 'onActivation':
    case 'onDeactivation':
      return ([identifier, handler]) => {
        world.claim(handler);
        if (handler) inversify.handlers.push({ event: name, container, token: tokenOf(identifier), handler });
        return UNDEFINED;
      };
    case 'snapshot':
      return () => {
        entryOf(inversify.snapshots, container, () => []).push(new Set(world.own(container).filter(({ removed }) => !removed)));
        return UNDEFINED;
      };
    case 'restore':
      return () => {
        const kept = inversify.snapshots.get(container)?.pop();
        if (kept) for (const each of world.own(container)) each.removed = kept.has(each) ? false : each.removed || 'used';
        return UNDEFINED;
      };
    default:
      return null;
  }
}

/** With `relative`, it is the context of a factory, which has `get` since version 7 and `container` before. */
export function handleOf(inversify: Inversify, container: Container, relative: boolean): Value {
  const { world } = inversify;
  const member = (name: string): Value => {
    if (name === 'container') return handle;
    if (name === 'parent')
      return container.parent
        ? handleOf(inversify, container.parent, false)
        : container.origin === 'seen' && !relative
          ? literal(null)
          : unknown();
    const call = methodOf(inversify, container, relative, name);
    return call ? world.handle(native(call), container) : unknown();
  };
  const handle: Value = world.objectFor(container, member, (name, slot) => {
    if (name === 'parent') setParent(inversify, container, slot);
  });
  return handle;
}
