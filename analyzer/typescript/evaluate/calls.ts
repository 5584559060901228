import { ALWAYS, exclusive } from '../../model/condition';
import type { Expr, ExprOf } from '../facts';
import { bind, withFallback } from './assignment';
import { repeatedly } from './branches';
import type { Environment } from './environment';
import { evaluate, evaluateItems, slotOf } from './expressions';
import { memberOf, superMember } from './members';
import { execute } from './statements';
import {
  choiceOf,
  isNullish,
  optionsOf,
  Slot,
  UNDEFINED,
  unknown,
  type FunctionValue,
  type Item,
  type LibraryValue,
  type Site,
  type Value,
} from './values';

const ITERATORS = new Set(['forEach', 'map', 'flatMap', 'reduce']);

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
  if (callee.kind !== 'member') return callValue(evaluate(callee, env), argumentsOf(expr.args, env), UNDEFINED, site);
  if (callee.of.kind === 'super')
    return callValue(superMember(callee.name, env), argumentsOf(expr.args, env), env.receiver?.self ?? UNDEFINED, site);
  return forOptions(evaluate(callee.of, env), env, (self) => {
    if (isNullish(self)) return UNDEFINED;
    const args = argumentsOf(expr.args, env);
    const method = memberOf(self, callee.name);
    const [callback] = args;
    // A promise stands for what it resolves to.
    if (callback && callee.name === 'then' && method.kind !== 'function')
      return callValue(callback.value, [new Slot(site, self)], UNDEFINED, site);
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
    if (callee.kind === 'class') return { kind: 'instance', of: callee };
    return callee.kind === 'native' || callee.kind === 'library'
      ? callValue(callee, argumentsOf(expr.args, env), UNDEFINED, { env, expr })
      : unknown();
  });
}

export function callValue(callee: Value, args: Slot[], self: Value, site: Site): Value {
  return forOptions(callee, site.env, (target) => {
    switch (target.kind) {
      case 'function':
        return site.env.module.machine.nested(() => callFunction(target, args, self, site));
      case 'native':
        return target.call(args, self, site);
      case 'library': {
        const call: LibraryValue = { kind: 'library', package: target.package, name: target.name, of: target, args, site };
        site.env.module.machine.onLibraryCall?.(call);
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

function callFunction({ facts, env: closure }: FunctionValue, args: Slot[], self: Value, site: Site): Value {
  const env = closure.child(facts.arrow ? closure.receiver : { self, home: closure.receiver?.home ?? null });
  facts.parameters.forEach(({ target, fallback, rest }, index) => {
    if (rest)
      bind(target, new Slot(site, { kind: 'array', items: args.slice(index).map(itemOf), born: env.module.machine.when }), env);
    else bind(target, withFallback(args[index] ?? new Slot(site, UNDEFINED), fallback, env), env);
  });
  return execute(facts.body, env);
}

/** Calls a function with a budget of its own; the way in for code outside this folder. */
export function resultOf(callee: Value, args: Slot[], site: Site, self: Value = UNDEFINED): Value {
  return site.env.module.machine.apart(() => callValue(callee, args, self, site));
}
