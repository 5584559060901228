import { ALWAYS, exclusive } from '../../model/condition';
import { WHOLE_EXPORT, type Expr, type ExprOf } from '../facts';
import { printExpr } from '../print';
import { assign, setProperty, spreadInto } from './assignment';
import { branch } from './branches';
import { evaluateCall, evaluateNew, resultOf } from './calls';
import type { Environment } from './environment';
import { globalValue } from './globals';
import { bounded } from './machine';
import { keyOf, memberOf, superMember } from './members';
import { applyOperator, concatenate, typeOf } from './operators';
import { execute } from './statements';
import { choiceOf, itemsOf, literal, mapOptions, Slot, unknown, type Item, type ObjectValue, type Value } from './values';

const MOST_CLASSES = 16;

/** Works out an expression without running any of the user's code. Call it inside `Machine.apart`. */
export function evaluate(expr: Expr, env: Environment): Value {
  const { machine } = env.module;
  machine.step();
  switch (expr.kind) {
    case 'literal':
      return literal(expr.value);
    case 'name':
      return possibleNow(env.local(expr.name)?.slot.value ?? env.module.binding(expr.name) ?? globalValue(expr.name, env), env);
    case 'this':
      return env.receiver?.self ?? unknown();
    case 'member':
      if (expr.of.kind === 'super') return superMember(expr.name, env);
      return possibleNow(memberOf(evaluate(expr.of, env), expr.name, { env, expr }), env);
    case 'index': {
      const of = evaluate(expr.of, env);
      return mapOptions(evaluate(expr.index, env), (index) => {
        const key = keyOf(index);
        return key === null ? anyMember(of, expr, env) : memberOf(of, key, { env, expr });
      });
    }
    case 'call':
      return evaluateCall(expr, env);
    case 'new':
      return evaluateNew(expr, env);
    case 'array':
      return { kind: 'array', items: evaluateItems(expr.items, env), born: machine.when };
    case 'object':
      return evaluateObject(expr, env);
    case 'function':
    case 'class': {
      const value: Value =
        expr.kind === 'class' ? { kind: 'class', facts: expr.facts, env } : { kind: 'function', facts: expr.facts, env };
      machine.host?.defines(value, expr);
      return value;
    }
    case 'namespace': {
      const inner = env.child();
      execute(expr.body, inner);
      return { kind: 'object', properties: new Map(inner.declared()), open: false, born: machine.when, site: { env, expr } };
    }
    case 'conditional':
      return branch(expr.test, env, (holds) => evaluate(holds ? expr.then : expr.otherwise, env));
    case 'binary':
      return applyOperator(expr, env);
    case 'unary':
      return expr.operator === '!'
        ? branch(expr.of, env, (holds) => literal(!holds))
        : mapOptions(evaluate(expr.of, env), typeOf);
    case 'assign':
      return assign(expr, env);
    case 'template':
      return expr.parts.reduce((text: Value, part) => concatenate(text, evaluate(part, env)), literal(''));
    case 'import':
      return env.module.imported(expr.specifier, expr.required ? WHOLE_EXPORT : '*');
    case 'other':
      if (machine.host) for (const part of expr.parts) evaluate(part, env);
      return unknown();
    default:
      return unknown();
  }
}

/** Evaluates with a budget of its own; the way in for code outside this folder. */
export function valueOf(expr: Expr, env: Environment): Value {
  return env.module.machine.apart(() => evaluate(expr, env));
}

/** A key that is not known, such as an environment variable, picks one class of a table. */
function anyMember(table: Value, expr: ExprOf<'index'>, env: Environment): Value {
  const { host } = env.module.machine;
  host?.loses([table], { env, expr });
  const entries = host && table.kind === 'object' && !table.open ? [...table.properties] : [];
  if (entries.length > MOST_CLASSES || entries.some(([, slot]) => slot.value.kind !== 'class')) return unknown();
  return choiceOf(
    entries.map(([key, { value }]) => ({ when: [{ subject: printExpr(expr.index), equals: `'${key}'`, holds: true }], value })),
  );
}

function possibleNow(value: Value, env: Environment): Value {
  const { when } = env.module.machine;
  if (value.kind !== 'choice' || when.length === 0) return value;
  return choiceOf(value.options.filter((option) => !exclusive(when, option.when)));
}

function isTopLevelPath(expr: Expr, env: Environment): boolean {
  if (expr.kind === 'member') return isTopLevelPath(expr.of, env);
  return expr.kind === 'name' && !env.local(expr.name);
}

/** A slot for an expression. It is left for later when that cannot change its value. */
export function slotOf(expr: Expr, env: Environment): Slot {
  const canWait = env.module.machine.host
    ? expr.kind === 'name' && !env.local(expr.name)
    : env === env.module.env || isTopLevelPath(expr, env);
  return new Slot({ env, expr }, canWait ? () => valueOf(expr, env) : evaluate(expr, env));
}

export function evaluateItems(exprs: Expr[], env: Environment): Item[] {
  return bounded(
    exprs.flatMap((expr) => (expr.kind === 'spread' ? itemsOf(slotOf(expr.of, env)) : { slot: slotOf(expr, env), when: ALWAYS })),
  );
}

function evaluateObject(expr: ExprOf<'object'>, env: Environment): Value {
  const object: ObjectValue = {
    kind: 'object',
    properties: new Map(),
    open: false,
    born: env.module.machine.when,
    site: { env, expr },
  };
  for (const { key, value, getter } of expr.properties) {
    const written = slotOf(value, env);
    const slot = getter ? new Slot(written.site, () => resultOf(written.value, [], written.site, object)) : written;
    if (key === null) spreadInto(object, slot);
    else setProperty(object, typeof key === 'string' ? key : keyOf(evaluate(key, env)), slot);
  }
  return object;
}
