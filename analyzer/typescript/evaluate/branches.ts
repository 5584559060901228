import { both, either, exclusive, implies, negation, type Condition } from '../../model/condition';
import type { Expr } from '../facts';
import { printExpr } from '../print';
import type { Environment } from './environment';
import { evaluate } from './expressions';
import { choiceOf, isNullish, optionsOf, truthOf, type Value } from './values';

/** True or false where the source shows it, and else the condition under which the test holds. */
export type Outcome = boolean | Condition;

const COMPARISONS = new Set(['===', '==', '!==', '!=']);

function opposite(outcome: Outcome): Outcome {
  return typeof outcome === 'boolean' ? !outcome : negation(outcome);
}

function conjunction(left: Outcome, right: () => Outcome): Outcome {
  if (typeof left === 'boolean') return left && right();
  const second = right();
  return typeof second === 'boolean' ? second && left : !exclusive(left, second) && both(left, second);
}

/** Whether a value passes `check`, which gives undefined where it cannot tell. */
function passes(value: Value, check: (option: Value) => boolean | undefined, otherwise: () => Condition): Outcome {
  const verdicts = optionsOf(value).map(({ when, value: option }) => ({ when, verdict: check(option) }));
  if (verdicts.some(({ verdict }) => verdict === undefined)) return otherwise();
  const passing = verdicts.filter(({ verdict }) => verdict).map(({ when }) => when);
  if (passing.length === 0 || passing.length === verdicts.length) return passing.length > 0;
  const condition = passing.reduce(either);
  return condition.length > 0 ? condition : otherwise();
}

export function isEqual(a: Value, b: Value, loose = false): boolean | undefined {
  if (a.kind === 'literal' && b.kind === 'literal') return a.value === b.value || (loose && isNullish(a) && isNullish(b));
  if (a.kind === 'symbol' && b.kind === 'symbol' && a.registered && b.registered) return a.description === b.description;
  if (a.kind === 'library' && b.kind === 'library') return a === b || undefined;
  return [a, b].every((value) => truthOf(value) !== undefined) ? a === b : undefined;
}

function comparison(left: Expr, right: Expr, loose: boolean, env: Environment): Outcome {
  const subject = evaluate(left, env);
  const other = evaluate(right, env);
  const text = (): Condition => {
    const [varying, fixed] = subject.kind === 'literal' ? [right, left] : [left, right];
    return [{ subject: printExpr(varying), equals: printExpr(fixed), holds: true }];
  };
  return passes(subject, (option) => isEqual(option, other, loose), text);
}

export function outcomeOfValue(value: Value, expr: Expr, check = truthOf): Outcome {
  return passes(value, check, () => [{ subject: printExpr(expr), holds: true }]);
}

function rawOutcome(test: Expr, env: Environment): Outcome {
  if (test.kind === 'unary' && test.operator === '!') return opposite(rawOutcome(test.of, env));
  if (test.kind === 'binary') {
    const { operator, left, right } = test;
    if (operator === '&&') return conjunction(rawOutcome(left, env), () => rawOutcome(right, env));
    if (operator === '||') {
      const first = rawOutcome(left, env);
      const second = first === true || rawOutcome(right, env);
      if (typeof first === 'boolean' || typeof second === 'boolean') return second === false ? first : second;
      const any = either(first, second);
      return any.length === 0 || any;
    }
    if (COMPARISONS.has(operator)) {
      const equal = comparison(left, right, operator.length === 2, env);
      return operator.startsWith('!') ? opposite(equal) : equal;
    }
  }
  return outcomeOfValue(evaluate(test, env), test);
}

/** Settles an outcome that the enclosing branches already decide. */
function settled(outcome: Outcome, env: Environment): Outcome {
  const { when } = env.module.machine;
  if (typeof outcome === 'boolean') return outcome;
  return implies(when, outcome) || (!exclusive(when, outcome) && outcome);
}

export function outcomeOf(test: Expr, env: Environment): Outcome {
  return settled(rawOutcome(test, env), env);
}

/** Evaluates the side that is taken, or both under their conditions. */
export function fork(outcome: Outcome, env: Environment, side: (holds: boolean) => Value): Value {
  const decided = settled(outcome, env);
  if (typeof decided === 'boolean') return side(decided);
  const { machine } = env.module;
  return choiceOf(
    [true, false].map((holds) => {
      const when = holds ? decided : negation(decided);
      return { when, value: machine.under(when, () => side(holds)) };
    }),
  );
}

export function branch(test: Expr, env: Environment, side: (holds: boolean) => Value): Value {
  return fork(rawOutcome(test, env), env, side);
}

/** The condition of code that runs an unknown number of times. */
export function repeatedly(over: Expr | null): Condition {
  return [{ subject: over ? `each of ${printExpr(over)}` : 'in a loop', holds: true }];
}

export const isRepeated = (when: Condition): boolean => when.some(({ subject }) => /^each of |^in a loop$/.test(subject));
