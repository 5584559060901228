// Calls of get, resolve and create, on a ModuleRef or on an application.
import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { codeOf, fieldKeeping } from '../../typescript/class-code';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { lineageOf } from '../../typescript/evaluate/lineage';
import {
  isNullish,
  optionsOf,
  propertyOf,
  truthOf,
  UNDEFINED,
  type ClassValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import type { Expr, ExprOf } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { callsIn, methodOf } from '../../typescript/start-sites';
import { enclosing, fieldOf, type Place } from '../../typescript/walk';
import type { EntryPoint } from './entry-points';
import { isNestCall, nestName } from './library';
import { classNeedsOf } from './needs';
import { throughForwardRef, tokenOf, type Token } from './tokens';

export interface LookupCall {
  method: 'get' | 'resolve' | 'create';
  token: Token;
  /** Looks only in the caller's own module. */
  strict: boolean;
  storedIn: string | null;
  /** It resolves in a context for which no request was registered. */
  withoutRequest: boolean;
  /** It resolves in the context that `ContextIdFactory.getByRequest` gives. */
  byRequest: boolean;
  /** Inside a `try` with a `catch`. */
  caught: boolean;
  call: ExprOf<'call'>;
  /** The variable that holds its context id, if one does. */
  contextName: string | null;
  site: Site;
  location: Location;
}

const isLookup = (name: string): name is LookupCall['method'] => name === 'get' || name === 'resolve' || name === 'create';

/** `others` are the calls beside it: one of them may register a request for the context. */
function isFreshContext(argument: Expr | undefined, env: Environment, others: ExprOf<'call'>[]): boolean {
  const context = argument ? valueOf(argument, env) : UNDEFINED;
  if (isNullish(context)) return true;
  if (!isNestCall(context, 'create') || argument?.kind !== 'name') return isNestCall(context, 'create');
  const isHandedOn = (call: ExprOf<'call'>): boolean =>
    methodOf(call)?.name !== 'resolve' && call.args.some((arg) => arg.kind === 'name' && arg.name === argument.name);
  return env.local(argument.name) !== undefined && !others.some(isHandedOn);
}

function lookupsAt(
  call: ExprOf<'call'>,
  place: Place | null,
  env: Environment,
  strictByDefault: boolean,
  others: ExprOf<'call'>[],
): LookupCall[] {
  const method = methodOf(call)?.name ?? '';
  const [first, second, third] = call.args;
  if (!first || !isLookup(method)) return [];
  const site = { env, expr: first };
  const options = method === 'get' ? second : third;
  const strictness = propertyOf(options ? valueOf(options, env) : UNDEFINED, 'strict', site).value;
  const shape = {
    method,
    strict: isNullish(strictness) ? strictByDefault : truthOf(strictness) === true,
    storedIn: null,
    withoutRequest: method === 'resolve' && isFreshContext(second, env, others),
    byRequest: method === 'resolve' && second !== undefined && isNestCall(valueOf(second, env), 'getByRequest'),
    caught: [...enclosing(place)].some(({ kind }) => kind === 'try'),
    call,
    contextName: method !== 'get' && second?.kind === 'name' ? second.name : null,
    site,
    location: env.module.file.locate(call.pos, call.end),
  };
  return optionsOf(throughForwardRef(valueOf(first, env))).map(({ value }) => ({ ...shape, token: tokenOf(value, site) }));
}

/** The names under which a class and its bases keep their ModuleRef. */
function moduleRefNames(value: ClassValue): Set<string> {
  const names = new Set(
    classNeedsOf(value).needs.flatMap(({ token, field }) =>
      nestName(token.value) === 'ModuleRef' && field !== null ? field : [],
    ),
  );
  if (names.size === 0) return names;
  for (const { expr, member } of lineageOf(value).classes.flatMap(({ facts }) => codeOf(facts).assignments)) {
    const field = fieldOf(expr.target);
    if (member.kind === 'constructor' && field !== null && expr.value.kind === 'name' && names.has(expr.value.name))
      names.add(field);
  }
  return names;
}

export const lookupsOf = memoized((value: ClassValue): LookupCall[] => {
  const names = moduleRefNames(value);
  if (names.size === 0) return [];
  return lineageOf(value).classes.flatMap((owner) => {
    const code = codeOf(owner.facts);
    return code.calls.flatMap((use) => {
      const { expr, place, on, member } = use;
      const receiver = fieldOf(on) ?? (member.kind === 'constructor' && on.kind === 'name' ? on.name : null);
      if (receiver === null || !names.has(receiver) || !isLookup(use.method)) return [];
      const beside = code.calls.filter((other) => other.member === member);
      // Code that asks for the scope first, or falls back on resolve(), already expects get() to fail.
      const fallsBack = use.method === 'get' && beside.some(({ method }) => method === 'introspect');
      const found = lookupsAt(
        expr,
        place,
        environmentAt(place, owner.env),
        true,
        beside.map((other) => other.expr),
      );
      const retries = (lookup: LookupCall): boolean =>
        lookup.method === 'get' && lookup.caught && beside.some(({ method }) => method === 'resolve');
      return found
        .filter((lookup) => !fallsBack && !retries(lookup))
        .map((lookup) => ({ ...lookup, storedIn: fieldKeeping(use, code) }));
    });
  });
});

/** `app.get(…)` and `app.resolve(…)` on what an entry point created. */
export function applicationLookups({ module, call: created }: EntryPoint): LookupCall[] {
  const calls = callsIn(module);
  const isApplication = (value: Value): boolean => value.kind === 'library' && value.site?.expr === created;
  return calls.flatMap(({ call, place }) => {
    const method = methodOf(call);
    if (method?.on.kind !== 'name' || (method.name !== 'get' && method.name !== 'resolve')) return [];
    const env = environmentAt(place, module.env);
    return isApplication(valueOf(method.on, env))
      ? lookupsAt(
          call,
          place,
          env,
          false,
          calls.map((each) => each.call),
        )
      : [];
  });
}
