import { memoized } from '../../model/collections';
import type { Scope } from '../../model/scope';
import type { Duty } from '../../model/wiring';
import { functionOf } from '../../typescript/evaluate/instances';
import { classNameOf, lineageOf, locateIn, methodsOf, parametersOf, type OwnedMember } from '../../typescript/evaluate/lineage';
import { Slot, unknown, type ClassValue, type Site, type Value } from '../../typescript/evaluate/values';
import { NOWHERE } from '../../typescript/facts';
import { Annotations, parameterName, requestByType, siteIn } from '../registry/annotations';
import type { Dialect, Inputs, Usage } from '../registry/dialect';
import { classOf, lineOf, rootOf, type Container, type Registration, type Request } from '../registry/registrations';
import { tokenOf } from '../registry/tokens';
import type { World } from '../registry/world';
import { handleOf, methodOf, wantedBy } from './containers';
import { exportsOf } from './exports';

function disposeOf(value: ClassValue | null): OwnedMember | undefined {
  return (value ? methodsOf(value) : []).find(
    ({ member: { name, value: code } }) => name === 'dispose' && code?.kind === 'function' && code.facts.parameters.length === 0,
  );
}

export class Tsyringe implements Dialect {
  readonly annotations: Annotations;
  /** The scope that a caching factory gives its results. */
  readonly caching = new Map<Value, Scope>();
  /** How many registrations had been made when each child was. */
  readonly bornAfter = new Map<Container, number>();
  private global: Container | undefined;
  private readonly requestsOf = memoized((value: ClassValue) => this.readRequests(value));

  constructor(readonly world: World) {
    this.annotations = new Annotations(world);
  }

  /** The one container that the package exports. It is in no file, so it is shown at the first that uses it. */
  root({ env }: Pick<Site, 'env'>): Container {
    const task = { file: env.module.file.path, late: false };
    return (this.global ??= this.world.container(
      { env, expr: NOWHERE },
      { name: 'container', when: [], calls: [], task, global: true },
    ));
  }

  exports(name: string): Value | undefined {
    if (name !== 'container') return exportsOf(this).get(name);
    const { linker, task, modules } = this.world.program;
    const module = linker.loaded(task.file) ?? modules[0];
    return module ? handleOf(this, this.root(module), false) : unknown();
  }

  defines(value: ClassValue): void {
    this.annotations.defines(value);
  }

  adopts(name: string, args: Slot[], site: Site): Value | null {
    const { value } = args[1] ?? {};
    const isProvider =
      value?.kind === 'object' && ['useClass', 'useValue', 'useToken', 'useFactory'].some((key) => value.properties.has(key));
    if (name === 'register' ? !isProvider : !/^(?:register(?:Singleton|Instance)|createChildContainer)$/.test(name)) return null;
    this.world.program.reached.add(site.expr);
    const container = name === 'createChildContainer' ? this.root(site) : this.world.adoptedAt(site);
    return methodOf(this, container, false, name)?.(args, unknown(), site) ?? null;
  }

  /** An injectable class that nothing is seen to resolve is probably resolved by a library. */
  leftovers(): Request[] {
    return this.world.program.classes
      .filter((value) => value.facts.decorators.length > 0 && this.annotations.of(value).injectable)
      .map((value) => {
        const site = siteIn(value, value.facts.nameSpan);
        this.root(site);
        return { token: tokenOf(new Slot(site, value)), site, point: 'resolve' };
      });
  }

  private readRequests(value: ClassValue): Request[][] {
    const { injectable, selfInjecting, points } = this.annotations.of(value);
    // Types are inherited with a constructor, but the tokens of @inject are not.
    const owner = injectable || selfInjecting ? (lineageOf(value).classes.find(parametersOf) ?? value) : value;
    const parameters = parametersOf(owner) ?? [];
    if (!injectable && !selfInjecting) {
      const [first] = parameters;
      if (!first || first.fallback || first.rest) return [];
      const request = requestByType(first, 0, value, undefined);
      const reason = `${classNameOf(value)} has no @injectable(), so its parameters are not recorded`;
      const verdict =
        value.facts.decorators.length > 0
          ? { fault: undefined, doubt: reason }
          : { fault: `${reason}. Add it`, doubt: undefined };
      return [[{ ...request, token: { ...request.token, key: null }, ...verdict }]];
    }
    return parameters.map((parameter, index) => {
      const point = points.get(index);
      if (!point?.token) {
        const request = requestByType(parameter, index, owner, point);
        const isLost = owner !== value && parameter.decorators !== undefined && request.fault !== undefined;
        return [isLost ? { ...request, fault: undefined, doubt: 'a subclass does not inherit the tokens of @inject' } : request];
      }
      const { many, optional, site, transform } = point;
      const plain = { site, point: 'constructor', member: parameterName(parameter, index) };
      return [
        { ...plain, ...wantedBy(point.token), many, optional, continues: !many },
        ...(transform ? [{ ...plain, token: tokenOf(transform) }] : []),
      ];
    });
  }

  private given(requests: Request[], container: Container, relative: boolean): Slot[] {
    const values = requests.map((request) => this.world.ask({ request, container, relative }));
    return requests.slice(0, 1).map(({ site }) => new Slot(site, values.length === 1 && values[0] ? values[0] : unknown()));
  }

  argumentsFor(of: ClassValue, args: Slot[], site: Site): Slot[] {
    if (of.facts.decorators.length === 0 || !this.annotations.of(of).selfInjecting) return args;
    const rest = this.requestsOf(of).slice(args.length);
    return [
      ...args,
      ...rest.flatMap((each) =>
        this.given(
          each.map((request) => ({ ...request, continues: false, call: true })),
          this.root(site),
          false,
        ),
      ),
    ];
  }

  inputsOf(registration: Registration, container: Container): Inputs {
    if (registration.provider.kind === 'factory') return { args: [new Slot(registration.site, handleOf(this, container, true))] };
    const own = classOf(registration);
    return { args: own ? this.requestsOf(own).flatMap((requests) => this.given(requests, container, true)) : [] };
  }

  implicit({ token, site }: Request, container: Container): Registration | null {
    const { value } = token;
    if (value.kind !== 'class' && value.kind !== 'library') return null;
    const provider = { kind: 'class', slot: new Slot(site, value) } as const;
    const where = value.kind === 'class' ? siteIn(value, value.facts.nameSpan) : site;
    const root = rootOf(container);
    return this.world.draft(root.origin === 'seen' ? root : this.root(site), where, {
      token,
      provider,
      scope: 'prototype',
      role: 'class',
      implicit: true,
    });
  }

  needsOneOfMany(): boolean {
    return true;
  }

  unfilled(value: ClassValue, given: number): { parameters: string[]; fields: string[] } {
    const { injectable, selfInjecting } = this.annotations.of(value);
    const requests = injectable && !selfInjecting ? this.requestsOf(value) : [];
    const parameters = requests.flatMap(([request], index) =>
      index < given || request?.optional || parametersOf(value)?.[index]?.fallback ? [] : (request?.member ?? []),
    );
    return { parameters, fields: [] };
  }

  /** Disposal reaches all that the container has constructed, and nothing that it was handed. */
  dutiesOf(registration: Registration, { product, calls, builders }: Usage): Duty[] {
    const found = disposeOf(classOf(registration) ?? product);
    if (!found) return [];
    const { kind } = registration.provider;
    const method = functionOf(found.member, found.owner);
    const isExpected = builders.some((each) => lineOf(each).some(({ disposed }) => disposed));
    const isLost = kind !== 'class' && isExpected && !calls.has('dispose') && !(method && this.world.program.hasRun(method));
    const why = kind === 'value' ? 'is registered as a value' : 'comes from a factory';
    const neverCalled = isLost ? { why, advice: 'Register the class, or dispose it by hand' } : undefined;
    return [
      {
        kind: 'destroy-hook',
        name: 'dispose()',
        lostIn: {},
        neverCalled,
        location: locateIn(found.owner, found.member.nameSpan),
      },
    ];
  }

  disposerOf(registration: Registration, builder: Container): Container | null {
    return disposeOf(classOf(registration)) ? builder : null;
  }

  /** A child copies the container-scoped registrations that its parent has when it is made, and shares any later one. */
  keeperOf(registration: Registration, asker: Container): Container {
    if (registration.caches) return asker;
    const order = this.world.registrations.indexOf(registration);
    const line = lineOf(asker);
    const below = line.slice(0, line.indexOf(registration.container));
    const uncopied = below.findLast((each) => (this.bornAfter.get(each) ?? 0) <= order);
    return uncopied?.parent ?? asker;
  }
}
