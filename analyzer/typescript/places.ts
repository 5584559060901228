// Evaluates an expression in the middle of a function that nobody is seen to call.
import { groupBy } from '../model/collections';
import { ALWAYS, both, negation, type Condition } from '../model/condition';
import { bind } from './evaluate/assignment';
import { outcomeOf } from './evaluate/branches';
import type { Environment } from './evaluate/environment';
import { valueOf } from './evaluate/expressions';
import { choiceOf, Slot, UNDEFINED, unknown, type Value } from './evaluate/values';
import { namesIn, NOWHERE, type Expr, type FunctionFacts, type Pattern } from './facts';
import { enclosing, statementsIn, walkStatements, type Place } from './walk';

interface Definition {
  name: string;
  target: Pattern;
  value: Expr | null;
}

/** Every place where a function gives one of its own variables a value. A null value is one that is not known. */
function definitionsIn({ parameters, body }: FunctionFacts): Definition[] {
  const definitions: Definition[] = [];
  const own = new Set<string>();
  const define = (target: Pattern, value: Expr | null): void => {
    for (const name of namesIn(target)) definitions.push({ name, target, value });
  };
  for (const { target } of parameters) define(target, null);
  for (const statement of statementsIn(body)) {
    if (statement.kind === 'loop' && statement.target !== null) define(statement.target, null);
    if (statement.kind !== 'declare') continue;
    if (statement.value) define(statement.target, statement.value);
    else for (const name of namesIn(statement.target)) own.add(name);
  }
  for (const { name } of definitions) own.add(name);
  walkStatements(body, (expr) => {
    if (expr.kind === 'assign' && expr.target.kind === 'name' && own.has(expr.target.name))
      define(expr.target.name, expr.operator === '=' ? expr.value : null);
  });
  return definitions;
}

function definedValue({ name, target, value }: Definition, env: Environment): Value {
  if (!value) return unknown(`${name} is only known at run time`);
  return env.module.machine.apart(() => {
    const scope = env.child();
    bind(target, new Slot({ env, expr: value }, valueOf(value, env)), scope);
    return scope.local(name)?.slot.value ?? unknown();
  });
}

/** The scope inside a function: its parameters are unknown, and a variable is any of the values that it is given. */
export function environmentIn(facts: FunctionFacts, outer: Environment): Environment {
  const env = outer.child();
  for (const [name, definitions] of groupBy(definitionsIn(facts), (each) => each.name)) {
    const site = { env, expr: definitions[0]?.value ?? NOWHERE };
    env.declare(
      name,
      new Slot(site, () => choiceOf(definitions.map((each) => ({ when: ALWAYS, value: definedValue(each, env) })))),
      ALWAYS,
    );
  }
  return env;
}

export function environmentAt(place: Place | null, outer: Environment): Environment {
  return [...enclosing(place)].reduceRight(
    (env, within) => (within.kind === 'function' ? environmentIn(within.facts, env) : env),
    outer,
  );
}

/** The tests of the branches around a place. */
export function conditionAt(place: Place | null, env: Environment): Condition {
  let condition = ALWAYS;
  env.module.machine.apart(() => {
    for (const within of enclosing(place)) {
      if (within.kind !== 'branch') continue;
      const outcome = outcomeOf(within.test, env);
      if (typeof outcome !== 'boolean') condition = both(condition, within.holds ? outcome : negation(outcome));
    }
    return UNDEFINED;
  });
  return condition;
}
