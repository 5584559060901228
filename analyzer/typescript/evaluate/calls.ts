import { ALWAYS, exclusive } from '../../model/condition';
import type { Expr, ExprOf } from '../facts';
import { bind, withFallback } from './assignment';
import { repeatedly } from './branches';
import type { Environment } from './environment';
import { evaluate, evaluateItems, slotOf } from './expressions';
import { callBase } from './instances';
import { TOO_LONG } from './machine';
import { memberOf, superMember } from './members';
import { execute } from './statements';
import {
  choiceOf,
  isNullish,
  itemsOf,
  native,
  optionsOf,
  Slot,
  UNDEFINED,
  unknown,
  type ClassValue,
  type FunctionValue,
  type Item,
  type LibraryValue,
  type Site,
  type Value,
} from './values';

const ITERATORS = new Set(['forEach', 'map', 'flatMap', 'reduce']);

const PROMISE_METHODS = new Set(['then', 'catch', 'finally']);

function forOptions(value: Value, env: Environment, run: (option: Value) => Value): Value {
  if (value.kind !== 'choice') return run(value);
  const { machine } = env.module;
  const possible = value.options.filter(({ when }) => !exclusive(machine.when, when));
  return choiceOf(possible.map(({ when, value: option }) => ({ when, value: machine.under(when, () => run(option)) })));
}

/** A spread whose length is not known ends the list with one unknown. */
function argumentsOf(exprs: Expr[], env: Environment): Slot[] {
  if (!exprs.some(({ kind }) => kind === 'spread')) return exprs.map((expr) => slotOf(expr, env));
  return evaluateItems(exprs, env).map(({ slot, when, many }) => {
    if (many) return new Slot(slot.site, unknown());
    return when.length === 0 ? slot : new Slot(slot.site, { kind: 'choice', options: [{ when, value: slot.value }] });
  });
}

export function evaluateCall(expr: ExprOf<'call'>, env: Environment): Value {
  const site = { env, expr };
  const { callee } = expr;
  const { host } = env.module.machine;
  if (host && callee.kind === 'super') return callBase(argumentsOf(expr.args, env), site);
  if (callee.kind !== 'member') return callValue(evaluate(callee, env), argumentsOf(expr.args, env), UNDEFINED, site);
  if (callee.of.kind === 'super')
    return callValue(superMember(callee.name, env), argumentsOf(expr.args, env), env.receiver?.self ?? UNDEFINED, site);
  return forOptions(evaluate(callee.of, env), env, (self) => {
    const settles = host !== null && PROMISE_METHODS.has(callee.name);
    if (isNullish(self) && !settles) return UNDEFINED;
    const args = argumentsOf(expr.args, env);
    const method = settles && self.kind === 'namespace' ? unknown() : memberOf(self, callee.name, { env, expr: callee });
    const [callback] = args;
    // A promise stands for what it resolves to.
    if (callback && callee.name === 'then' && method.kind !== 'function')
      return callValue(callback.value, [new Slot(site, self)], UNDEFINED, site);
    if (callback && settles && method.kind !== 'function') {
      if (callee.name === 'finally') callValue(callback.value, [], UNDEFINED, site);
      else if (callback.value.kind === 'function') host.enters(callback.value);
      return self;
    }
    if (callback && method.kind !== 'native' && method.kind !== 'function' && ITERATORS.has(callee.name)) {
      // The list is not known, but what its callback adds to other lists must not go unseen.
      const element = new Slot(site, unknown('it comes from a loop'));
      env.module.machine.under(repeatedly(callee.of), () => callValue(callback.value, [element, element], UNDEFINED, site));
      return unknown();
    }
    return callValue(method, args, self, site);
  });
}

export function evaluateNew(expr: ExprOf<'new'>, env: Environment): Value {
  return forOptions(evaluate(expr.callee, env), env, (callee) => {
    const { host } = env.module.machine;
    if (callee.kind === 'class')
      return host ? host.constructs(callee, argumentsOf(expr.args, env), { env, expr }) : { kind: 'instance', of: callee };
    return callee.kind === 'native' || callee.kind === 'library' || host
      ? callValue(callee, argumentsOf(expr.args, env), UNDEFINED, { env, expr })
      : unknown();
  });
}

export function callValue(callee: Value, args: Slot[], self: Value, site: Site): Value {
  const { machine } = site.env.module;
  return forOptions(callee, site.env, (target) => {
    const adopted = target.kind === 'function' || target.kind === 'native' ? null : machine.host?.callsUnknown(self, args, site);
    if (adopted) return adopted;
    switch (target.kind) {
      case 'function': {
        const run = (): Value => execute(target.facts.body, frameOf(target, args, self, site));
        return machine.host ? attempted(target, args, site, run) : machine.nested(run);
      }
      case 'native':
        machine.host?.reached.add(site.expr);
        return target.call(args, self, site);
      case 'library': {
        const call: LibraryValue = { kind: 'library', package: target.package, name: target.name, of: target, args, site };
        machine.onLibraryCall?.(call);
        return call;
      }
      default:
        return unknown(target.kind === 'unknown' ? target.reason : null);
    }
  });
}

/** An argument as an element of a list. One that came from a conditional spread keeps its condition. */
export function itemOf(slot: Slot): Item {
  const [only, second] = slot.ready ? optionsOf(slot.ready) : [];
  return only && !second && only.when.length > 0
    ? { slot: new Slot(slot.site, only.value), when: only.when }
    : { slot, when: ALWAYS };
}

/** Runs a function's code for a host, which is told if the call had to be given up. */
export function attempted(code: FunctionValue | ClassValue, args: Slot[], site: Site, run: () => Value): Value {
  const { machine } = site.env.module;
  machine.host?.enters(code);
  const result = machine.attempt(code.facts, site, run);
  if (!result) machine.host?.abandons(code, args, site);
  return result ?? unknown(TOO_LONG.reason);
}

export function functionMember(target: Value, name: string): Value {
  if (name !== 'bind' && name !== 'call' && name !== 'apply') return unknown();
  return native(([receiver, ...given], _self, site) => {
    const self = receiver?.value ?? UNDEFINED;
    if (name === 'bind' && target.kind === 'native' && given.length === 0) return target;
    if (name === 'bind') return native((args, _other, at) => callValue(target, [...given, ...args], self, at));
    return callValue(target, name === 'call' ? given : given.flatMap(itemsOf).map(({ slot }) => slot), self, site);
  });
}

/** The scope in which a function's body runs. */
export function frameOf({ facts, env: closure }: FunctionValue, args: Slot[], self: Value, site: Site): Environment {
  const env = closure.child(facts.arrow ? closure.receiver : { self, home: closure.receiver?.home ?? null }, facts);
  facts.parameters.forEach(({ target, fallback, rest }, index) => {
    if (rest)
      bind(target, new Slot(site, { kind: 'array', items: args.slice(index).map(itemOf), born: env.module.machine.when }), env);
    else bind(target, withFallback(args[index] ?? new Slot(site, UNDEFINED), fallback, env), env);
  });
  return env;
}

/** Calls a function with a budget of its own; the way in for code outside this folder. */
export function resultOf(callee: Value, args: Slot[], site: Site, self: Value = UNDEFINED): Value {
  return site.env.module.machine.apart(() => callValue(callee, args, self, site));
}
