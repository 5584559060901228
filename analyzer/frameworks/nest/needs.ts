// What a class or factory asks Nest for.
import { memoized, uniqueBy } from '../../model/collections';
import { ALWAYS, both, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Location } from '../../model/location';
import { appliedDecorators, type AppliedDecorator } from '../../typescript/evaluate/decorators';
import { valueOf } from '../../typescript/evaluate/expressions';
import { baseOf, classNameOf, lineageOf, locateIn, membersOf, parametersOf } from '../../typescript/evaluate/lineage';
import {
  itemsOf,
  locate,
  optionsOf,
  propertyOf,
  Slot,
  truthOf,
  unknown,
  type ClassValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import type { ParameterFacts, TypeFacts } from '../../typescript/facts';
import { printExpr } from '../../typescript/print';
import { hasDecorator, memberDecoratorsOf, ownDecoratorsOf } from './class-metadata';
import { inheritedDecorators, isOptionalInNest } from './inherited-parameters';
import { isNestCall, nestName } from './library';
import { isForwardRef, throughForwardRef, tokenOf, type Token } from './tokens';

export interface Need {
  token: Token;
  point: 'constructor' | 'property' | 'inject';
  /** The field that holds it. */
  field: string | null;
  optional: boolean;
  /** A base class has `@Optional()` at its position. */
  isOptionalInBase?: boolean;
  /** Optional to Nest, or written with `?`. */
  toleratesAbsence: boolean;
  forward: boolean;
  /** Why the type written is no token at run time. */
  erased: string | null;
  when: Condition;
  location: Location;
}

export interface Needs {
  needs: Need[];
  gaps: Gap[];
}

interface Target {
  type: TypeFacts | undefined;
  applied: AppliedDecorator[];
  owner: ClassValue;
}

/** A library's own way to write `@Inject(token)`, such as `@InjectRepository(User)`. */
function injectsByLibrary({ decorator }: AppliedDecorator, point: Need['point']): boolean {
  if (!decorator || nestName(decorator) === 'Optional') return false;
  return point === 'constructor' || decorator.name.startsWith('Inject');
}

/** The token that `emitDecoratorMetadata` records for a type. */
function typeToken({ type, owner }: Target, fallback: Site): { slot: Slot; erased: string | null } {
  const { env } = owner;
  if (!type) {
    const isTyped = /tsx?$/.test(env.module.file.path);
    return isTyped
      ? { slot: new Slot(fallback, { kind: 'type', name: 'Object' }), erased: 'it has no type annotation' }
      : { slot: new Slot(fallback, unknown()), erased: null };
  }
  if (type.kind === 'erased')
    return { slot: new Slot(fallback, { kind: 'type', name: type.text }), erased: `its type is no class` };
  const slot = new Slot({ env, expr: type.name }, valueOf(type.name, env));
  const name = printExpr(type.name);
  if (slot.value.kind === 'type')
    return { slot, erased: `${name} is an interface or a type alias, which does not exist at run time` };
  if (slot.value.kind !== 'class') return { slot, erased: null };
  if (env.module.imports.get(name)?.typeOnly)
    return { slot, erased: `${name} is imported with "import type", so it is not there at run time` };
  const isUnion = type.nullable && env.module.linker.resolver.hasStrictNullChecks(env.module.file.path);
  return { slot, erased: isUnion ? 'TypeScript records a union with undefined or null as Object' : null };
}

function tokenSlot(target: Target, point: Need['point'], site: Site): { slot: Slot; erased: string | null } {
  const inject = target.applied.findLast(({ decorator }) => isNestCall(decorator, 'Inject'));
  const given = inject?.decorator?.args?.[0];
  if (given) return { slot: given, erased: null };
  const other = inject
    ? undefined
    : (target.applied.find((each) => injectsByLibrary(each, point)) ?? target.applied.find(({ decorator }) => !decorator));
  return other ? { slot: new Slot(other.site, other.decorator ?? unknown()), erased: null } : typeToken(target, site);
}

function needsFor(slot: Slot, shape: Omit<Need, 'token' | 'forward'>): Need[] {
  const forward = isForwardRef(slot.value);
  return optionsOf(throughForwardRef(slot.value)).map(({ when, value }) => ({
    ...shape,
    token: tokenOf(value, slot.site),
    forward,
    when: both(shape.when, when),
  }));
}

function memberNeeds(
  target: Target,
  point: Need['point'],
  field: string | null,
  mayBeAbsent: boolean,
  location: Location,
): Need[] {
  const site: Site = { env: target.owner.env, expr: { kind: 'name', name: field ?? '?', pos: 0, end: 0 } };
  const { slot, erased } = tokenSlot(target, point, site);
  const optional = hasDecorator(target.applied, 'Optional');
  return needsFor(slot, { point, field, optional, toleratesAbsence: optional || mayBeAbsent, erased, when: ALWAYS, location });
}

function parameterNeeds(parameter: ParameterFacts, index: number, owner: ClassValue): Need[] {
  const own = appliedDecorators(parameter.decorators, owner.env);
  const inherited = inheritedDecorators(owner, index);
  const namesToken = (each: AppliedDecorator): boolean => injectsByLibrary(each, 'constructor');
  const token = own.every((each) => each.decorator && !namesToken(each)) ? inherited.find(namesToken) : undefined;
  const target = { type: parameter.type, applied: token ? [...own, token] : own, owner };
  const field = typeof parameter.target === 'string' ? parameter.target : null;
  const mayBeAbsent = parameter.optional === true || parameter.fallback !== undefined;
  const isOptionalInBase = hasDecorator(inherited, 'Optional') || isOptionalInNest(owner, index);
  return memberNeeds(target, 'constructor', field, mayBeAbsent, locateIn(owner, parameter)).map((need) => ({
    ...need,
    isOptionalInBase,
  }));
}

function constructorNeeds(value: ClassValue): Needs {
  const { classes, root } = lineageOf(value);
  for (const owner of classes) {
    const listed = ownDecoratorsOf(owner).find(({ decorator }) => isNestCall(decorator, 'Dependencies'))?.decorator?.args;
    if (listed)
      return {
        needs: listed.flatMap(
          (slot) =>
            listNeeds(
              slot.value.kind === 'array'
                ? slot
                : new Slot(slot.site, { kind: 'array', items: [{ slot, when: ALWAYS }], born: ALWAYS }),
            ).needs,
        ),
        gaps: [],
      };
    const parameters = parametersOf(owner);
    // TypeScript records parameter types only for a class with a decorator on it or on one of those parameters.
    if (!parameters || (owner.facts.decorators.length === 0 && !parameters.some(({ decorators }) => decorators))) continue;
    const needs = parameters.flatMap((parameter, index) => (parameter.rest ? [] : parameterNeeds(parameter, index, owner)));
    return { needs, gaps: [] };
  }
  const last = classes.at(-1) ?? value;
  if (root?.kind !== 'unknown' || !last.facts.base || baseOf(last) !== root) return { needs: [], gaps: [] };
  const message = `${classNameOf(value)} inherits from ${printExpr(last.facts.base)}, which is not known here, so what that injects is not shown.`;
  return { needs: [], gaps: [{ message, location: locateIn(last, last.facts.base) }] };
}

export const propertyNeedsOf = memoized((value: ClassValue): Need[] => {
  const injected = membersOf(value).filter(
    (each) =>
      each.member.kind === 'field' &&
      each.member.decorators &&
      memberDecoratorsOf(each).some((applied) => injectsByLibrary(applied, 'property')),
  );
  return uniqueBy(injected, ({ member }) => member.name).flatMap((each) => {
    const { member, owner } = each;
    const location = locateIn(owner, { pos: member.nameSpan.pos, end: member.type?.end ?? member.nameSpan.end });
    return memberNeeds(
      { type: member.type, applied: memberDecoratorsOf(each), owner },
      'property',
      member.name,
      member.optional === true,
      location,
    );
  });
});

export const classNeedsOf = memoized((value: ClassValue): Needs => {
  const { needs, gaps } = constructorNeeds(value);
  return { needs: [...needs, ...propertyNeedsOf(value)], gaps };
});

/** The needs in a factory's `inject` list. */
export function listNeeds(list: Slot): Needs {
  const needs = itemsOf(list).flatMap(({ slot, when, many }) => {
    const entry: Value = many ? unknown() : slot.value;
    const wrapped = entry.kind === 'object' && entry.properties.has('token');
    const optional = wrapped && truthOf(propertyOf(entry, 'optional', slot.site).value) !== false;
    const token = wrapped ? propertyOf(entry, 'token', slot.site) : new Slot(slot.site, entry);
    return needsFor(token, {
      point: 'inject',
      field: null,
      optional,
      toleratesAbsence: optional,
      erased: null,
      when,
      location: locate(slot.site),
    });
  });
  return { needs, gaps: [] };
}
