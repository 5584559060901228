import { entryOf, memoized } from '../../model/collections';
import type { Scope } from '../../model/scope';
import type { Duty } from '../../model/wiring';
import { callValue } from '../../typescript/evaluate/calls';
import { lineageOf, membersOf, parametersOf } from '../../typescript/evaluate/lineage';
import { memberOf } from '../../typescript/evaluate/members';
import { locate, Slot, UNDEFINED, unknown, type ClassValue, type Site, type Value } from '../../typescript/evaluate/values';
import { ownScripts } from '../../typescript/linker';
import { Annotations, siteIn } from '../registry/annotations';
import type { Dialect, Inputs, Usage } from '../registry/dialect';
import { classOf, lineOf, type Container, type Registration, type Request } from '../registry/registrations';
import { importsLibrary } from '../registry/sources';
import type { Token } from '../registry/tokens';
import type { World } from '../registry/world';
import { bindingOf } from './bindings';
import { createContainer, handleOf, load, type BindingModule } from './containers';
import { exportsOf } from './exports';
import { requestsOf, type ClassRequests } from './requests';

interface Settings {
  defaultScope: Scope;
  autobind: boolean;
}

const NEWEST_VERSION = 8;

export class Inversify implements Dialect {
  readonly destroysOnRemoval = true;
  readonly annotations: Annotations;
  readonly settings = new Map<Container, Settings>();
  readonly modules = new Map<Value, BindingModule>();
  readonly identifiers = new Map<Value, Registration[]>();
  readonly activations = new Map<Registration, Slot>();
  readonly resolvedValues = new Map<Registration, Request[]>();
  readonly snapshots = new Map<Container, Set<Registration>[]>();
  /** Those that a container has for a token, whatever binds it. */
  readonly handlers: { event: string; container: Container; token: Token; handler: Slot }[] = [];
  private readonly requests = [true, false].map((isOld) =>
    memoized((value: ClassValue) => requestsOf(value, this.annotations, isOld)),
  );
  private readonly versions = new Map<string | null, number>();

  constructor(readonly world: World) {
    this.annotations = new Annotations(world);
  }

  exports(name: string): Value | undefined {
    return exportsOf(this).get(name);
  }

  /** Whether it is version 6 or before. A package without the dependency has it through another that re-exports it. */
  isOld({ site }: Container): boolean {
    const { project, resolver } = this.world.program.linker;
    const stated = (path: string): number | null => resolver.manifests.majorVersion(['inversify'], path);
    const anywhere = (): number =>
      ownScripts(project)
        .filter(importsLibrary(this.world.library))
        .map(({ path }) => stated(path))
        .find((each) => each !== null) ?? NEWEST_VERSION;
    const { path } = site.env.module.file;
    return entryOf(this.versions, path, () => stated(path) ?? entryOf(this.versions, null, anywhere)) < 7;
  }

  settingsOf(container: Container): Settings {
    return this.settings.get(container) ?? { defaultScope: 'prototype', autobind: false };
  }

  identifierFor(bindings: Registration[]): Value {
    const identifier = unknown();
    this.identifiers.set(identifier, bindings);
    return identifier;
  }

  defines(value: ClassValue): void {
    this.annotations.defines(value);
  }

  adopts(name: string, args: Slot[], site: Site): Value | null {
    const container = (): Container => this.world.adoptedAt(site);
    if (name === 'createChild' && args.length === 0) return createContainer(this, undefined, site, container());
    const [identifier] = args;
    if (!/^(?:bind|rebind(?:Sync|Async)?)$/.test(name) || args.length !== 1 || identifier?.site.expr.kind === 'this') return null;
    this.world.program.reached.add(site.expr);
    return bindingOf(this, container, identifier, site);
  }

  loadLeftovers(): void {
    const { program } = this.world;
    for (const module of this.modules.values()) {
      const { name, site, loaded } = module;
      if (loaded) continue;
      program.during({ file: site.env.module.file.path, late: true }, () =>
        program.guarded(
          site,
          () => (load(this, this.world.container(site, { name, origin: 'unloaded' }), module, site), UNDEFINED),
        ),
      );
    }
  }

  private requestsFor(value: ClassValue, container: Container | undefined): ClassRequests {
    return this.requests[container && this.isOld(container) ? 0 : 1]?.(value) ?? { parameters: [], fields: [] };
  }

  inputsOf(registration: Registration, container: Container): Inputs {
    const { site, provider } = registration;
    const given = (request: Request | null): Slot =>
      new Slot(request?.site ?? site, request ? this.world.ask({ request, container, relative: true }) : UNDEFINED);
    const listed = this.resolvedValues.get(registration);
    if (provider.kind === 'factory') return { args: listed?.map(given) ?? [new Slot(site, handleOf(this, container, true))] };
    const own = classOf(registration);
    if (!own) return { args: [] };
    const { parameters, fields } = this.requestsFor(own, registration.container);
    return { args: parameters.map(given), fields: fields.map((request) => [request.member ?? '', given(request)]) };
  }

  private handlersOf({ token, container }: Registration, event: string): Slot[] {
    return this.handlers.flatMap((each) =>
      each.event === event && each.token.key === token.key && lineOf(container).includes(each.container) ? each.handler : [],
    );
  }

  private hooksOf(value: ClassValue | null): { kind: 'start-hook' | 'destroy-hook'; method: string; site: Site }[] {
    return (value ? lineageOf(value).classes : []).flatMap((each) =>
      [...this.annotations.of(each).points].flatMap(([method, { hook, site }]) =>
        hook ? { kind: hook, method: String(method), site } : [],
      ),
    );
  }

  activate(registration: Registration, container: Container, made: Value): Value {
    const { site } = registration;
    if (made.kind === 'instance')
      for (const { kind, method } of this.hooksOf(classOf(registration)))
        if (kind === 'start-hook') callValue(memberOf(made, method), [], made, site);
    const handlers = [this.activations.get(registration) ?? [], this.handlersOf(registration, 'onActivation')].flat();
    return handlers.reduce(
      (value, handler) =>
        callValue(
          handler.value,
          [handleOf(this, container, true), value].map((each) => new Slot(site, each)),
          UNDEFINED,
          site,
        ),
      made,
    );
  }

  implicit({ token, autobind, site }: Request, container: Container): Registration | null {
    const { value } = token;
    const settings = this.settingsOf(container);
    if (value.kind !== 'class' || !(autobind ?? settings.autobind)) return null;
    const scope = this.annotations.of(value).scope ?? settings.defaultScope;
    const provider = { kind: 'class', slot: new Slot(site, value) } as const;
    return this.world.draft(container, siteIn(value, value.facts.nameSpan), {
      token,
      provider,
      scope,
      role: 'autobound class',
      implicit: true,
    });
  }

  needsOneOfMany(container: Container): boolean {
    return this.isOld(container);
  }

  unfilled(value: ClassValue, given: number, registration: Registration | undefined): { parameters: string[]; fields: string[] } {
    const { parameters, fields } = this.requestsFor(value, registration?.container);
    const required = (requests: (Request | null)[]): string[] =>
      requests.flatMap((each) => (each && !each.optional ? (each.member ?? []) : []));
    const written = parametersOf(value);
    return {
      parameters: required(parameters.map((each, index) => (index < given || written?.[index]?.fallback ? null : each))),
      fields: required(fields).filter((name) => !membersOf(value).some(({ member }) => member.name === name && member.value)),
    };
  }

  dutiesOf(registration: Registration, { product }: Usage): Duty[] {
    const { scope, disposer, provider, container } = registration;
    const advice = 'Make it a singleton, or release it from the code that uses it';
    const byScope =
      scope === 'prototype' || scope === 'resolution'
        ? { why: `is ${scope === 'prototype' ? 'transient' : 'request-scoped'}`, advice }
        : undefined;
    const isIgnored = provider.kind === 'factory' && !this.isOld(container) && !disposer;
    const byFactory = isIgnored ? { why: 'is built by a function', advice: 'Release it in onDeactivation' } : undefined;
    const hooks = this.hooksOf(classOf(registration) ?? (isIgnored ? product : null)).map(({ kind, method, site }) => ({
      kind,
      name: `${kind === 'start-hook' ? '@postConstruct' : '@preDestroy'} ${method}()`,
      site,
      neverCalled: kind === 'destroy-hook' ? (byScope ?? byFactory) : undefined,
    }));
    const handlers = [disposer ?? [], this.handlersOf(registration, 'onDeactivation')].flat();
    return [
      ...hooks,
      ...handlers.map(({ site }) => ({ kind: 'destroy-hook' as const, name: 'onDeactivation', site, neverCalled: byScope })),
    ].map(({ site, ...duty }) => ({ ...duty, lostIn: {}, location: locate(site) }));
  }

  disposerOf({ scope, container }: Registration): Container | null {
    return scope === 'singleton' ? container : null;
  }
}
