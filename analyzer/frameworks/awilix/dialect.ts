import type { Duty } from '../../model/wiring';
import { callValue } from '../../typescript/evaluate/calls';
import { lineageOf, parametersOf } from '../../typescript/evaluate/lineage';
import {
  literal,
  locate,
  namespace,
  native,
  Slot,
  stringOf,
  UNDEFINED,
  unknown,
  type ClassValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import type { Environment } from '../../typescript/evaluate/environment';
import { namesIn, type ParameterFacts } from '../../typescript/facts';
import type { Dialect, Inputs, Usage } from '../registry/dialect';
import { optionOf } from '../registry/options';
import { rootOf, type Container, type Registration, type Request } from '../registry/registrations';
import type { Token } from '../registry/tokens';
import type { World } from '../registry/world';
import { build, cradleOf, handleOf, nameIn, register, tokenFor } from './containers';
import { loadModules } from './load-modules';
import { buildResolver, RESOLVER, resolverBehind, valueFor, type Resolver } from './resolvers';
import { SCOPES } from './scopes';

const constants = (names: string[]): Value => namespace(Object.fromEntries(names.map((name) => [name, literal(name)])));

/** The parameters that CLASSIC mode reads: a class without a constructor has those of its base. */
function signatureOf(code: Value): { parameters: ParameterFacts[]; env: Environment } | null {
  if (code.kind === 'function') return { parameters: code.facts.parameters, env: code.env };
  const owner = code.kind === 'class' ? lineageOf(code).classes.find(parametersOf) : undefined;
  return owner ? { parameters: parametersOf(owner) ?? [], env: owner.env } : null;
}

export class Awilix implements Dialect {
  readonly pin = 'the cradle of the scope that first asked for it';
  private readonly resolvers = new Map<Registration, Resolver>();
  private readonly modes = new Map<Container, string>();

  constructor(readonly world: World) {}

  exports(name: string): Value | undefined {
    const { world } = this;
    const giving = (make: (first: Slot, second: Slot | undefined, site: Site) => Resolver): Value =>
      world.handle(native(([first, second], _self, site) => (first ? valueFor(world, make(first, second, site)) : unknown())));
    switch (name) {
      case 'createContainer':
        return world.handle(native(([options], _self, site) => handleOf(this, this.createContainer(options, site), false)));
      case 'asClass':
      case 'asFunction':
        return giving((slot, options, site) => buildResolver(name === 'asClass' ? 'class' : 'factory', slot, [options], site));
      case 'asValue':
        return giving((slot, _options, site) => ({ provider: { kind: 'value', slot }, site, scope: 'singleton' }));
      case 'aliasTo':
        return giving((slot, _options, site) => ({
          provider: { kind: 'alias', target: nameIn(slot) },
          site,
          scope: 'prototype',
        }));
      case 'Lifetime':
        return constants(Object.keys(SCOPES));
      case 'InjectionMode':
        return constants(['PROXY', 'CLASSIC']);
      default:
        return name === 'RESOLVER' ? RESOLVER : undefined;
    }
  }

  private createContainer(options: Slot | undefined, site: Site): Container {
    const [strict, mode] = [optionOf(options, 'strict')?.value, optionOf(options, 'injectionMode')];
    const container = this.world.container(site, { strict: strict?.kind === 'literal' && strict.value === true });
    this.modes.set(container, mode ? (stringOf(mode.value) ?? '') : 'PROXY');
    return container;
  }

  add(container: Container, token: Token, resolver: Resolver): void {
    const { world } = this;
    const { provider, site, scope, leakSafe, injector, disposer } = resolver;
    if (container.strict && container.parent && scope === 'singleton' && provider.kind !== 'value') {
      world.gap(`${token.name} is not shown: strict mode throws when a singleton is registered on a scope.`, site);
      container.open ??= `registering ${token.name} on it throws`;
      return;
    }
    if (token.key !== null) world.remove(container, world.own(container, token), true);
    const traits = { leakSafe, customized: injector !== undefined, disposer };
    for (const each of world.register(container, site, { token, provider, scope, role: 'registration', ...traits }))
      this.resolvers.set(each, resolver);
  }

  adopts(name: string, args: Slot[], site: Site): Value | null {
    const { world } = this;
    const container = (): Container => world.adoptedAt(site);
    if (name === 'createScope' && args.length === 0)
      return handleOf(this, world.container(site, { parent: this.soleRoot() ?? container() }), false);
    const slots = name === 'register' || name === 'build' ? args : [];
    const given = slots
      .flatMap((slot) => (slot.value.kind === 'object' ? [...slot.value.properties.values()] : slot))
      .map(({ value }) => value);
    if (name !== 'loadModules' && !given.some(resolverBehind)) return null;
    world.program.reached.add(site.expr);
    if (name === 'build') return build(this, container(), args, site);
    (name === 'register' ? register : loadModules)(this, container(), args, site);
    return handleOf(this, container(), false);
  }

  private soleRoot(): Container | undefined {
    const [only, second] = this.modes.keys();
    return second ? undefined : only;
  }

  /** Null where it cannot be told. A container that is not seen has the mode that all others have. */
  private isClassic({ mode }: Resolver, container: Container): boolean | null {
    const modes = new Set(this.modes.values());
    const known = mode ?? this.modes.get(rootOf(container)) ?? (modes.size > 1 ? '' : ([...modes][0] ?? 'PROXY'));
    return known === '' ? null : known === 'CLASSIC';
  }

  inputsFor(resolver: Resolver, container: Container, relative: boolean): Inputs {
    const { provider, injector, site } = resolver;
    if (provider.kind !== 'class' && provider.kind !== 'factory') return { args: [] };
    const locals = injector && callValue(injector.value, [new Slot(site, handleOf(this, container, relative))], UNDEFINED, site);
    const isClassic = this.isClassic(resolver, container);
    const isPartial = locals !== undefined && (locals.kind !== 'object' || locals.open);
    const doubt = isPartial
      ? 'its injector may supply it'
      : isClassic === null
        ? 'the injection mode is only known at run time'
        : undefined;
    const read = (request: Request): Value =>
      (locals?.kind === 'object' ? locals.properties.get(request.member ?? '')?.value : undefined) ??
      this.world.ask({ request: { ...request, doubt }, container, relative });
    const signature = signatureOf(provider.slot.value);
    if (!(isClassic ?? (signature?.parameters.length ?? 0) > 1))
      return { args: [new Slot(site, cradleOf(this, container, read))] };
    const args = signature?.parameters.map(({ target, fallback, rest, pos, end }) => {
      const at: Site = { env: signature.env, expr: { kind: 'other', pos, end, parts: [] } };
      const names = rest ? [] : namesIn(target);
      const [value] = names.map((member) =>
        read({ token: tokenFor(member), site: at, point: 'parameter', member, optional: fallback !== undefined }),
      );
      return new Slot(at, typeof target === 'string' && value ? value : unknown());
    });
    return { args: args ?? [] };
  }

  inputsOf(registration: Registration, container: Container): Inputs {
    const resolver = this.resolvers.get(registration);
    return resolver ? this.inputsFor({ ...resolver, provider: registration.provider }, container, true) : { args: [] };
  }

  needsOneOfMany(): boolean {
    return true;
  }

  unfilled(value: ClassValue, given: number, registration: Registration | undefined): { parameters: string[]; fields: string[] } {
    const resolver = registration && this.resolvers.get(registration);
    const all = resolver ? (signatureOf(value)?.parameters ?? []) : [];
    const injected = resolver && this.isClassic(resolver, registration.container) ? all : all.slice(0, 1);
    return {
      parameters: injected.slice(given).flatMap(({ target, fallback, rest }) => (fallback || rest ? [] : namesIn(target))),
      fields: [],
    };
  }

  dutiesOf({ disposer, scope }: Registration, { builders, calls }: Usage): Duty[] {
    if (!disposer) return [];
    const scopes = builders.filter(({ parent }) => parent !== null);
    const isLeft =
      scope === 'container' &&
      scopes.length > 0 &&
      !calls.has('dispose') &&
      scopes.every((each) => !each.disposed && each.open === null && rootOf(each).disposed);
    const neverCalled =
      scope === 'prototype'
        ? { why: 'is transient', advice: 'Make it scoped or a singleton, or release it from the code that uses it' }
        : isLeft
          ? {
              why: "is built in scopes that are never disposed, which the root's dispose() does not reach",
              advice: 'Call dispose() on each scope when its work ends',
            }
          : undefined;
    return [{ kind: 'destroy-hook', name: 'dispose', lostIn: {}, neverCalled, location: locate(disposer.site) }];
  }

  disposerOf({ scope }: Registration, _builder: Container, keeper: Container): Container | null {
    return scope === 'prototype' ? null : keeper;
  }
}
