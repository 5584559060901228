// Where a bean's code asks the container for another bean.
import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { visitsIn, type Visit } from '../../typescript/actions';
import { codeOf, fieldKeeping } from '../../typescript/class-code';
import { appliedDecorators } from '../../typescript/evaluate/decorators';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { lineageOf, locateIn, methodsOf } from '../../typescript/evaluate/lineage';
import { isNullish, locate, Slot, stringOf, truthOf, type ClassValue, type Value } from '../../typescript/evaluate/values';
import type { Expr, ExprOf, MemberFacts } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { methodOf } from '../../typescript/start-sites';
import { fieldOf } from '../../typescript/walk';
import type { Definition } from './definitions';
import { calledFunction, isCallOf, keyName, optionIn, optionValue, ownName, undecorated } from './library';

export interface Request {
  kind: 'inject' | 'injectAll' | 'injectProvider' | 'lookup' | 'getBean';
  key: Value;
  token: string;
  /** Undefined where none is given, and null where one is given that cannot be worked out. */
  name: string | null | undefined;
  qualifier: string | null | undefined;
  optional: boolean;
  lazy: boolean;
  /** The field that holds it, or the lookup method. */
  member: string | null;
  /** The calls that get an instance through it, with the name of the method called. */
  calls: { call: ExprOf<'call'>; method: string; storedIn: string | null }[];
  location: Location;
}

const INJECTORS = ['inject', 'injectAll', 'injectProvider'] as const;
const PROVIDER_METHODS = new Set(['getObject', 'get', 'getIfAvailable', 'getIfUnique', 'stream']);

function request(
  kind: Request['kind'],
  key: Slot,
  options: Slot | undefined,
  member: string | null,
  location: Location,
): Request {
  const text = (name: string): Request['name'] =>
    isNullish(optionValue([options], name)) ? undefined : stringOf(optionValue([options], name));
  const flag = (name: string): boolean => truthOf(optionValue([options], name)) !== false;
  const value = undecorated(key.value);
  return {
    kind,
    key: value,
    token: keyName(value, key.site),
    name: text('name'),
    qualifier: text('qualifier'),
    optional: flag('optional'),
    lazy: flag('lazy'),
    member,
    calls: [],
    location,
  };
}

export function requestAt(kind: Request['kind'], call: ExprOf<'call'>, env: Environment, member: string | null): Request | null {
  const [key, options] = call.args.map((expr) => new Slot({ env, expr }, valueOf(expr, env)));
  const found = key && request(kind, key, options, member, env.module.file.locate(call.pos, call.end));
  if (found && kind === 'getBean') found.calls.push({ call, method: kind, storedIn: null });
  return found && ownName(found.key) !== 'ApplicationContext' ? found : null;
}

function fieldHolding(call: Expr, visits: Visit[], member: MemberFacts | null): string | null {
  if (member?.kind === 'field' && member.value === call) return member.name;
  const parameter =
    member?.value?.kind === 'function' ? member.value.facts.parameters.find(({ fallback }) => fallback === call) : undefined;
  if (typeof parameter?.target === 'string') return parameter.target;
  return (
    visits
      .map(({ expr }) => (expr.kind === 'assign' && expr.value === call ? fieldOf(expr.target) : null))
      .find((field) => field !== null) ?? null
  );
}

function injectionsIn(
  code: Expr | undefined,
  outer: Environment,
  member: MemberFacts | null,
): { request: Request; call: Expr }[] {
  const visits = visitsIn(code);
  return visits.flatMap(({ expr, place }) => {
    const kind = expr.kind === 'call' && INJECTORS.find((name) => name === calledFunction(expr, outer, INJECTORS));
    const found =
      expr.kind === 'call' && kind
        ? requestAt(kind, expr, environmentAt(place, outer), fieldHolding(expr, visits, member))
        : null;
    return found ? { request: found, call: expr } : [];
  });
}

function decoratedLookups(value: ClassValue): Request[] {
  return methodsOf(value).flatMap(({ member, owner }) =>
    appliedDecorators(member.decorators, owner.env).flatMap(({ decorator }) => {
      const [key, options] = isCallOf(decorator, 'Lookup') ? decorator.args : [];
      return key ? request('lookup', key, options, member.name, locateIn(owner, member.nameSpan)) : [];
    }),
  );
}

function listedLookups({ options }: Definition): Request[] {
  const table = optionIn(options, 'lookups')?.value;
  return [...(table?.kind === 'object' ? table.properties : [])].map(([method, key]) =>
    request('lookup', key, undefined, method, locate(key.site)),
  );
}

/** `listed` are the lookups that its definition adds. */
function classRequests(value: ClassValue, listed: Request[]): Request[] {
  const { classes } = lineageOf(value);
  const injected = classes.flatMap(({ facts, env }) =>
    facts.members
      .filter((member) => !member.static && member.kind !== 'method' && member.kind !== 'getter')
      .flatMap((member) => injectionsIn(member.value, env, member)),
  );
  const lookups = [...decoratedLookups(value), ...listed];
  const located = classes.flatMap(({ facts, env }) => {
    const code = codeOf(facts);
    return code.calls.flatMap((use) => {
      const { expr: call, on, method, place } = use;
      const through =
        on.kind === 'this'
          ? lookups.find(({ member }) => member === method)
          : injected.find(
              (each) =>
                each.request.kind === 'injectProvider' &&
                PROVIDER_METHODS.has(method) &&
                (each.call === on || (fieldOf(on) ?? false) === each.request.member),
            )?.request;
      const found = through ?? (method === 'getBean' ? requestAt('getBean', call, environmentAt(place, env), null) : null);
      if (found) found.calls = [...(through?.calls ?? []), { call, method, storedIn: fieldKeeping(use, code) }];
      return found && !through ? found : [];
    });
  });
  return [...injected.map((each) => each.request), ...lookups, ...located];
}

export const injectedFieldsOf = memoized((value: ClassValue): string[] =>
  lineageOf(value).classes.flatMap(({ facts, env }) =>
    facts.members
      .filter(({ kind }) => kind === 'field')
      .flatMap((member) => (injectionsIn(member.value, env, member).length > 0 ? member.name : [])),
  ),
);

export const requestsOf = memoized((definition: Definition): Request[] => {
  const { factory, implementation } = definition;
  const code: Expr | undefined = factory ? { kind: 'function', facts: factory.facts, pos: 0, end: 0 } : undefined;
  const inFactory = factory ? injectionsIn(code, factory.env, null).map((each) => each.request) : [];
  return [...inFactory, ...(implementation ? classRequests(implementation, listedLookups(definition)) : [])];
});

export function isGetBean(call: ExprOf<'call'>): boolean {
  return methodOf(call)?.name === 'getBean';
}
