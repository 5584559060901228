import { LONGEST, TOO_LONG } from './machine';
import type { ExprOf } from '../facts';
import { branch, fork, outcomeOfValue } from './branches';
import type { Environment } from './environment';
import { evaluate } from './expressions';
import { keyOf } from './members';
import { choiceOf, isNullish, literal, mapOptions, optionsOf, truthOf, unknown, type Value } from './values';

export function concatenate(left: Value, right: Value): Value {
  return mapOptions(left, (a) =>
    mapOptions(right, (b) => {
      if (a.kind !== 'literal' || b.kind !== 'literal') return unknown();
      if (typeof a.value === 'number' && typeof b.value === 'number') return literal(a.value + b.value);
      const text = `${a.value}${b.value}`;
      return text.length > LONGEST ? TOO_LONG : literal(text);
    }),
  );
}

export function typeOf(value: Value): Value {
  switch (value.kind) {
    case 'literal':
      return literal(typeof value.value);
    case 'symbol':
      return literal('symbol');
    case 'function':
    case 'native':
    case 'class':
      return literal('function');
    case 'array':
    case 'object':
    case 'instance':
    case 'namespace':
      return literal('object');
    default:
      return unknown();
  }
}

function isPresent(value: Value): boolean | undefined {
  return truthOf(value) === undefined ? undefined : !isNullish(value);
}

function keepOptions(value: Value, keep: (option: Value) => boolean): Value {
  return choiceOf(optionsOf(value).filter((option) => keep(option.value)));
}

function hasKey(key: Value, object: Value): Value {
  const name = keyOf(key);
  if (name !== null && object.kind === 'namespace' && object.set && object.member(name).kind !== 'unknown') return literal(true);
  if (name === null || object.kind !== 'object') return unknown();
  return object.properties.has(name) || !object.open ? literal(object.properties.has(name)) : unknown();
}

function order(operator: string, a: Value, b: Value): Value {
  if (a.kind !== 'literal' || b.kind !== 'literal' || typeof a.value !== 'number' || typeof b.value !== 'number')
    return unknown();
  if (a.value === b.value) return literal(operator.endsWith('='));
  return literal(a.value < b.value === operator.startsWith('<'));
}

function calculate(operator: string, a: Value, b: Value): Value {
  if (a.kind !== 'literal' || b.kind !== 'literal' || typeof a.value !== 'number' || typeof b.value !== 'number')
    return unknown();
  return literal(operator === '-' ? a.value - b.value : operator === '*' ? a.value * b.value : a.value % b.value);
}

export function applyOperator(expr: ExprOf<'binary'>, env: Environment): Value {
  const { operator, left, right } = expr;
  if (/^[=!]==?$/.test(operator)) return branch(expr, env, literal);
  if (operator === '&&') return branch(left, env, (holds) => (holds ? evaluate(right, env) : literal(false)));
  const first = evaluate(left, env);
  switch (operator) {
    case '||':
    case '??': {
      const check = operator === '||' ? truthOf : isPresent;
      const kept = (): Value => keepOptions(first, (option) => check(option) !== false);
      return fork(outcomeOfValue(first, left, check), env, (holds) => (holds ? kept() : evaluate(right, env)));
    }
    case ',':
      return evaluate(right, env);
    case '+':
      return concatenate(first, evaluate(right, env));
    case '-':
    case '*':
    case '%':
      return calculate(operator, first, evaluate(right, env));
    case 'in':
      return hasKey(first, evaluate(right, env));
    default: {
      const isOrder = /^[<>]=?$/.test(operator);
      const second = isOrder || env.module.machine.host ? evaluate(right, env) : unknown();
      return isOrder ? order(operator, first, second) : unknown();
    }
  }
}
