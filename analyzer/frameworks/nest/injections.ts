// Connects one application's registrations: who is given which bean.
import { entryOf } from '../../model/collections';
import { both, exclusive } from '../../model/condition';
import type { Severity } from '../../model/finding';
import type { Location } from '../../model/location';
import type { Lookup, OutsideLookup, WiredBean, WiredInjection } from '../../model/wiring';
import { locate } from '../../typescript/evaluate/values';
import { Absences, type Absence } from './absence';
import { externalBean } from './beans';
import { classLifetimeOf } from './class-metadata';
import { eagerImports } from './import-cycles';
import { lookupsOf, type LookupCall } from './lookups';
import type { Need } from './needs';
import { builtClass, type Registration, type Registry } from './registry';
import { INQUIRER_KEY, REQUEST_KEY, type Token } from './tokens';
import type { VersionTraits } from './versions';
import { Visibility } from './visibility';

type Shape = Pick<WiredInjection, 'point' | 'location'> & Partial<WiredInjection>;

const GET_ADVICE = 'Use await resolve() in its place, with the context id of the request where there is one';
const RESOLVE_ADVICE =
  'Pass the context id of a real request, or create one and give it a stand-in with registerRequestByContextId()';

function lookupOf({ method, storedIn, withoutRequest }: LookupCall): Lookup {
  return {
    plainGet: method === 'get' ? { advice: GET_ADVICE } : null,
    storedIn,
    emptyScope: withoutRequest ? { advice: RESOLVE_ADVICE } : null,
  };
}

/** An APP_* enhancer that Nest builds with each controller, and not once at startup. */
export function isScopedEnhancer({ provider }: Registration, version: VersionTraits): boolean {
  const existing = version.aliasedEnhancersTakeScope ? provider.existing?.value : undefined;
  const aliased = existing?.kind === 'class' ? classLifetimeOf(existing).scope : undefined;
  return provider.appEnhancer && (provider.scope !== 'singleton' || (aliased ?? 'singleton') !== 'singleton');
}

export class Injections {
  readonly injections: WiredInjection[] = [];
  readonly externals = new Map<string, WiredBean>();
  /** The lookups made in the context that `ContextIdFactory.getByRequest` gives. */
  readonly byRequest = new Set<Lookup>();
  readonly visibility: Visibility;
  private readonly absences: Absences;

  constructor(
    private readonly registry: Registry,
    private readonly version: VersionTraits,
    complete: boolean,
    everywhere: Registry[],
  ) {
    this.visibility = new Visibility(registry, version);
    this.absences = new Absences(registry, this.visibility, complete, everywhere);
    const scopedEnhancers = registry.all.filter((each) => isScopedEnhancer(each, version));
    for (const holder of registry.all) {
      const { provider, enhancers, collection } = holder;
      if (provider.madeBy === 'alias') continue;
      for (const need of provider.needs) if (!exclusive(holder.when, need.when)) this.inject(holder, need);
      for (const { use, registration } of enhancers)
        this.connect(holder, [registration], registration.provider.token, { point: use.point, location: use.location });
      if (collection === 'controllers' || provider.role === 'resolver') this.attach(holder, scopedEnhancers);
      const value = builtClass(provider);
      for (const call of value ? lookupsOf(value) : []) this.lookUp(holder, call);
    }
    this.connectImportCycles();
  }

  /** Follows `useExisting`. An alias whose target no registration supplies stays in the list. */
  throughAliases(found: Registration[], seen?: Set<Registration>): Registration[] {
    if (found.every(({ provider }) => !provider.existing)) return found;
    const targets = found.flatMap((each) => {
      const { existing } = each.provider;
      if (!existing || seen?.has(each)) return each;
      const next = this.visibility.suppliers(existing, each.module, each.when).filter((target) => target !== each);
      return next.length > 0 ? this.throughAliases(next, new Set(seen).add(each)) : each;
    });
    return [...new Set(targets)];
  }

  private add(holder: Registration, to: string | null, token: Token, shape: Shape, breaksCycle = false): void {
    const {
      point,
      location,
      via = 'direct',
      optional = false,
      toleratesAbsence = false,
      missing = null,
      gap = null,
      lookup = null,
    } = shape;
    this.injections.push({
      from: holder.id,
      to,
      token: token.name,
      via,
      point,
      optional,
      location,
      breaksCycle,
      toleratesAbsence,
      missing,
      gap,
      lookup,
    });
  }

  private connect(holder: Registration, found: Registration[], token: Token, shape: Shape): void {
    for (const target of this.throughAliases(found)) {
      const { existing, needs } = target.provider;
      if (existing) this.unsupplied(holder, existing, target, shape);
      // Nest does not wait for a bean that has a forwardRef among its own dependencies, so any cycle through it can be built.
      else
        this.add(
          holder,
          target.id,
          token,
          shape,
          needs.some(({ forward }) => forward),
        );
    }
  }

  private external(token: Token, packageName: string, location: Location): string {
    return entryOf(this.externals, `${packageName} ${token.name}`, () => externalBean(token, packageName, location)).id;
  }

  /** `asker` is the registration whose module was searched: the holder, or an alias on the way. */
  private unsupplied(
    holder: Registration,
    token: Token,
    asker: Registration,
    shape: Shape,
    ownOnly = false,
    severity: Severity | null = 'error',
  ): void {
    const isBuiltIn = token.key === REQUEST_KEY || token.key === INQUIRER_KEY;
    const known = isBuiltIn ? '@nestjs/core' : token.value.kind === 'library' ? token.value.package : null;
    const absence: Absence =
      known === null ? this.absences.explain(token, asker.module, ownOnly) : { kind: 'library', package: known };
    if (absence.kind === 'library') this.add(holder, this.external(token, absence.package, shape.location), token, shape);
    else if (shape.optional) this.add(holder, null, token, shape);
    else if (absence.kind === 'missing')
      this.add(holder, null, token, { ...shape, missing: severity && { reason: absence.reason, severity } });
    else {
      const name = holder.provider.className ?? holder.provider.token.name;
      this.add(holder, null, token, { ...shape, gap: `What ${name} gets for ${token.name} is not known: ${absence.reason}.` });
    }
  }

  private inject(holder: Registration, need: Need): void {
    const { token, point, location, erased, when } = need;
    const optional = need.optional || (need.isOptionalInBase === true && this.version.inheritsOptional);
    const shape = { point, location, optional, toleratesAbsence: optional || need.toleratesAbsence };
    const fault = erased
      ? `${erased}. Name the token with @Inject()`
      : token.key === holder.provider.token.key &&
        'it is registered under that token itself, and Nest does not look further. Give one of the two another token';
    if (fault) {
      this.add(holder, null, token, { ...shape, missing: optional ? null : { reason: fault, severity: 'error' } });
      return;
    }
    const found = this.visibility.suppliers(token, holder.module, both(holder.when, when));
    if (found.length > 0) this.connect(holder, found, token, shape);
    else this.unsupplied(holder, token, holder, shape);
  }

  private attach(holder: Registration, enhancers: Registration[]): void {
    for (const enhancer of enhancers.filter(({ when }) => !exclusive(holder.when, when))) {
      const { token, registration: location } = enhancer.provider;
      this.connect(holder, [enhancer], token, { point: token.name, location });
    }
  }

  private lookUp(holder: Registration, call: LookupCall): void {
    const { method, token, strict, caught, location } = call;
    const lookup = lookupOf(call);
    if (call.byRequest) this.byRequest.add(lookup);
    const shape: Shape = { point: `ModuleRef.${method}`, location, via: 'locator', lookup };
    if (method === 'create') {
      const created = this.registry.created(token.key, holder.module);
      if (created) this.add(holder, created.id, token, { ...shape, lookup: null });
      return;
    }
    const found = this.visibility.linked(token, strict ? holder.module : null);
    if (found.length > 0) this.connect(holder, found, token, shape);
    else this.unsupplied(holder, token, holder, shape, strict, caught || !strict ? null : 'error');
  }

  /** Modules that import each other are shown as module beans that hold each other. */
  private connectImportCycles(): void {
    const { moduleClasses } = this.registry;
    for (const module of this.registry.cyclicModules) {
      for (const { module: imported, entry } of eagerImports(module).filter((each) =>
        this.registry.cyclicModules.has(each.module),
      )) {
        const [holder, target] = [moduleClasses.get(module), moduleClasses.get(imported)];
        if (holder && target)
          this.add(holder, target.id, target.provider.token, { point: 'imports', location: locate(entry.site) });
      }
    }
  }

  outsideLookups(calls: LookupCall[]): OutsideLookup[] {
    return calls
      .filter(({ caught }) => !caught)
      .flatMap((call) =>
        this.throughAliases(this.visibility.linked(call.token, null)).map(({ id }) => ({
          ...lookupOf(call),
          bean: id,
          point: `app.${call.method}`,
          location: call.location,
        })),
      );
  }
}
