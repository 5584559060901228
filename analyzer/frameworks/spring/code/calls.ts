// What a call does, by what it is called on: a provider, a bean, a collection of beans, a context, or the bean itself.
import { CONSTRUCTOR, type Expr } from '../../../java/facts';
import { isStatic, overloadsOf, propertyOf, scopesOf, type Method } from '../../../java/members';
import { typeOfClass } from '../../../java/types';
import { inFlow, siteIn, type Frame } from './frame';
import { LOCATORS } from './locators';
import { elementOf, type Script } from './script';
import type { Held, Value } from './steps';

type Call = Expr & { kind: 'call' };

const GIVES_ONE = /^(?:get|getObject|getIfAvailable|getIfUnique|ifAvailable|ifUnique)$/;
export const GIVES_ALL = /^(?:stream|orderedStream|forEach|iterator)$/;
/** Of collections, streams and `Optional`. */
const KEEPS_ELEMENTS =
  /^(?:stream|parallelStream|values|filter|sorted|distinct|limit|skip|peek|findFirst|findAny|toList|collect|iterator|reversed)$/;
const TAKES_ELEMENT = /^(?:get|getFirst|getLast|getOrDefault|next|orElse|orElseGet|orElseThrow)$/;
const RUNS_FOR_EACH = /^(?:forEach\w*|map\w*|flatMap\w*|filter|peek|\w+Match|removeIf)$/;
const RUNS_ELSEWHERE = /^(?:supplyAsync|runAsync|Thread|startVirtualThread)$/;
const PASSES_THROUGH = /^(?:requireNonNull|checkNotNull|copyOf|unmodifiable\w+)$/;

/** Lambdas and method references among the arguments get `element`. Without `mayKeep`, the caller says what is kept. */
function followArguments(script: Script, name: string, args: Expr[], frame: Frame, element: Value, mayKeep = true): Value[] {
  const isNow = element !== null || RUNS_FOR_EACH.test(name);
  const isElsewhere = RUNS_ELSEWHERE.test(name) && args.length === 1;
  const inner: Frame = isNow
    ? inFlow(frame, /^(?:if|orElse)/.test(name) ? 'branch' : 'loop')
    : { ...(isElsewhere ? frame : inFlow(frame, 'branch')), lambda: isElsewhere ? 'other-thread' : (frame.lambda ?? 'later') };
  return args.map((arg) => {
    if (arg.kind === 'lambda') script.followLambda(arg, inner, element);
    else if (arg.kind !== 'reference') return mayKeep ? script.handOver(arg, frame) : script.follow(arg, frame);
    else {
      if (inner.lambda) script.capture(arg, frame);
      const on = script.follow(arg.on, frame) ?? element;
      if (on) dispatch(script, on, { ...arg, kind: 'call', on: null, args: [] }, inner, null);
    }
    return null;
  });
}

function onProvider(script: Script, { point }: Value & { kind: 'provider' }, call: Call, frame: Frame): Value {
  const { name, args } = call;
  const isAll = GIVES_ALL.test(name);
  const hasArguments = name === 'getObject' && args.length > 0;
  const held =
    isAll || GIVES_ONE.test(name)
      ? script.obtain(point, name, frame, call, { isWrapped: isAll || point.isWrapped, hasArguments })
      : null;
  followArguments(script, name, args, frame, held && /^(?:if|forEach)/.test(name) ? { ...held, isWrapped: false } : null);
  return held;
}

function onHeld(script: Script, held: Held, call: Call, frame: Frame, count: number | null): Value {
  const { name, args } = call;
  followArguments(script, name, args, frame, elementOf(held));
  if (held.isWrapped) return KEEPS_ELEMENTS.test(name) ? held : TAKES_ELEMENT.test(name) ? elementOf(held) : null;
  if (name === 'getClass') return { kind: 'class-of', held };
  const isOneOfMany = held.point.collection !== null || held.obtained?.method.endsWith('tream');
  script.steps.push({ kind: 'call', site: siteIn(isOneOfMany ? inFlow(frame, 'branch') : frame, call), on: held, name, count });
  return null;
}

function ownMethods({ code }: Script, self: Value, call: Call, frame: Frame, count: number | null): Method[] {
  const { scope } = frame;
  const type = self?.kind === 'self' ? code.type : self?.kind === 'owner' ? code.ownerType : typeOfClass(scope.owner);
  const found = type ? overloadsOf(type, call.name, count) : [];
  if (call.on?.kind !== 'super') return self ? found : found.filter(isStatic);
  return found
    .flatMap((method) => [method, ...method.overrides])
    .filter(({ owner }, index, all) => all.findIndex((each) => each.owner === scope.owner) < index && owner !== scope.owner)
    .slice(0, 1);
}

/** Not as an array, whose elements are not followed. */
const takesOneByOne = ({ facts: { parameters } }: Method, { args }: Call): boolean =>
  parameters.length === args.length && parameters.every(({ type }) => type.dims === 0);

function onSelf(script: Script, self: Value, call: Call, frame: Frame, count: number | null): Value {
  const { code } = script;
  const { name } = call;
  const [method, overload] = ownMethods(script, self, call, frame, count);
  // A helper that is followed shows what it keeps.
  const isHelper = name !== CONSTRUCTOR && method !== undefined && !overload && takesOneByOne(method, call);
  const args = followArguments(script, name, call.args, frame, null, !isHelper);
  const keepAll = (): void => {
    for (const value of args) code.keep(value);
  };
  const deeper = { ...frame, depth: frame.depth + 1 };
  if (name === CONSTRUCTOR) {
    const { owner } = frame.scope;
    const line = code.type ? scopesOf(code.type).map((scope) => scope.owner) : [];
    const target = call.on?.kind === 'super' ? line[line.indexOf(owner) + 1] : owner;
    if (target) code.construct(script, target, args, deeper);
    return null;
  }
  const lookup = self?.kind === 'self' ? code.lookupNamed(name) : undefined;
  if (lookup) {
    keepAll();
    return script.obtain(lookup, name, frame, call, { hasArguments: call.args.length > 0 });
  }
  if (!method) return self?.kind === 'self' ? code.accessor(name, propertyOf(name), args[0]) : null;
  if (overload) return null;
  const made = call.on?.kind === 'super' ? undefined : code.beanMethodCall(script, method, self, frame, call);
  if (made !== undefined) {
    keepAll();
    return made;
  }
  // A method that neither gets nor gives a bean is the same for every caller, so it is followed once, by itself.
  const isPlain =
    self?.kind === 'self' && call.on?.kind !== 'super' && !args.some(Boolean) && !code.mayGiveBean(method) && !code.isSettingUp;
  const result = isPlain ? undefined : script.run(method, self, args, deeper);
  if (result === undefined) keepAll();
  if (result === undefined && self?.kind === 'self')
    script.steps.push({ kind: 'call', site: siteIn(frame, call), on: null, name, count });
  return result ?? null;
}

function dispatch(script: Script, on: NonNullable<Value>, call: Call, frame: Frame, count: number | null): Value {
  if (on.kind === 'provider') return onProvider(script, on, call, frame);
  if (on.kind === 'held') return onHeld(script, on, call, frame, count);
  if (on.kind !== 'class-of') return onSelf(script, on, call, frame, count);
  if (call.name === 'equals') script.steps.push({ kind: 'class-comparison', site: siteIn(frame, call), on: on.held });
  return null;
}

export function followCall(script: Script, call: Call, frame: Frame): Value {
  const { name, args } = call;
  const on = call.on ? script.follow(call.on, frame) : frame.self;
  const locator = LOCATORS.includes(name) ? script.code.locatorAt(call, frame.scope.owner) : null;
  if (locator) {
    const { point, hasArguments } = locator;
    followArguments(script, name, args, frame, null);
    return point.isProvider
      ? { kind: 'provider', point }
      : script.obtain(point, name, frame, call, { hasArguments, isWrapped: point.isWrapped });
  }
  if (on) return dispatch(script, on, call, frame, args.length);
  if (!call.on) return onSelf(script, null, call, frame, args.length);
  const [first] = followArguments(script, name, args, frame, null);
  if (first?.kind === 'class-of' && name === 'equals')
    script.steps.push({ kind: 'class-comparison', site: siteIn(frame, call), on: first.held });
  return PASSES_THROUGH.test(name) ? (first ?? null) : null;
}

export function followNew(script: Script, expr: Expr & { kind: 'new' }, frame: Frame): Value {
  const args = followArguments(script, expr.type.name, expr.args, frame, null);
  for (const method of expr.body ?? []) {
    script.capture(method, frame);
    script.follow(method, frame);
  }
  const built = script.code.builtBy(expr);
  if (built) script.code.construct(script, built, args, { ...frame, depth: frame.depth + 1 });
  return built ? { kind: 'self' } : /(?:List|Set|Map)$/.test(expr.type.name) && args[0]?.kind === 'held' ? args[0] : null;
}
