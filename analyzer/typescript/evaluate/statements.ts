import { ALWAYS, beyond, both, either, exclusive, negation, type Condition } from '../../model/condition';
import { NOWHERE, type Statement } from '../facts';
import { bind } from './assignment';
import { outcomeOf, repeatedly } from './branches';
import type { Environment } from './environment';
import { evaluate, slotOf } from './expressions';
import { choiceOf, itemsOf, literal, Slot, UNDEFINED, unknown, type Item, type Option, type Site, type Value } from './values';

const MOST_ROUNDS = 1000;

/** The condition under which the next statement is reached, or null when it never is. */
type Flow = Condition | null;

interface Frame {
  returns: Option[];
  /** Whether the innermost loop was left, or may have been. */
  broke: 'no' | 'maybe' | 'yes';
  loopStart: Condition;
}

/** Runs a function's body, both sides of every branch that the source does not decide, and gives what it returns. */
export function execute(body: Statement[], env: Environment): Value {
  const entry = env.module.machine.when;
  const frame: Frame = { returns: [], broke: 'no', loopStart: entry };
  const flow = runAll(body, env, frame);
  const returns = frame.returns.map(({ when, value }) => ({ when: beyond(when, entry), value }));
  return choiceOf(flow ? [...returns, { when: flow, value: UNDEFINED }] : returns);
}

function runAll(body: Statement[], env: Environment, frame: Frame): Flow {
  const { machine } = env.module;
  for (const statement of body) if (statement.kind === 'declare' && statement.hoisted) run(statement, env, frame);
  let reached: Condition = ALWAYS;
  for (const statement of body) {
    if (statement.kind === 'declare' && statement.hoisted) continue;
    const flow: Flow =
      reached.length === 0 ? run(statement, env, frame) : machine.under(reached, () => run(statement, env, frame));
    if (!flow) return null;
    reached = both(reached, flow);
  }
  return reached;
}

function run(statement: Statement, env: Environment, frame: Frame): Flow {
  const { machine } = env.module;
  switch (statement.kind) {
    case 'declare':
      bind(statement.target, statement.value ? slotOf(statement.value, env) : new Slot({ env, expr: NOWHERE }, UNDEFINED), env);
      return ALWAYS;
    case 'expression':
      evaluate(statement.value, env);
      return ALWAYS;
    case 'return':
      frame.returns.push({ when: machine.when, value: statement.value ? evaluate(statement.value, env) : UNDEFINED });
      return null;
    case 'throw':
      return null;
    case 'jump':
      if (statement.to === 'break') frame.broke = beyond(machine.when, frame.loopStart).length === 0 ? 'yes' : 'maybe';
      return null;
    case 'block':
      return runAll(statement.body, env.child(), frame);
    case 'if':
      return runIf(statement, env, frame);
    case 'loop':
      return runLoop(statement, env, frame);
    case 'try': {
      const flow = runAll(statement.body, env.child(), frame);
      return runAll(statement.always, env.child(), frame) && flow;
    }
  }
}

function onlyThrows(body: Statement[]): boolean {
  return body.at(-1)?.kind === 'throw';
}

function runIf({ test, then, otherwise }: Statement & { kind: 'if' }, env: Environment, frame: Frame): Flow {
  // A guard that throws is a check of the input: in an application that starts, it is passed.
  if (onlyThrows(then) && otherwise.length === 0) return ALWAYS;
  const outcome = outcomeOf(test, env);
  if (typeof outcome === 'boolean') return runAll(outcome ? then : otherwise, env.child(), frame);
  const [taken, skipped] = [outcome, negation(outcome)].map((when, side) => {
    const flow = env.module.machine.under(when, () => runAll(side === 0 ? then : otherwise, env.child(), frame));
    return flow && both(when, flow);
  });
  return taken && skipped ? either(taken, skipped) : (taken ?? skipped ?? null);
}

function roundsOf({ over, counts }: Statement & { kind: 'loop' }, site: Site): Item[] {
  if (over && !counts) return itemsOf(slotOf(over, site.env));
  const bound = over && evaluate(over, site.env);
  const length =
    counts && bound?.kind === 'literal' && typeof bound.value === 'number'
      ? Math.ceil(bound.value) + counts.extra - counts.first
      : Infinity;
  if (!counts || length > MOST_ROUNDS) return [{ slot: new Slot(site, unknown()), when: ALWAYS, many: true }];
  return Array.from({ length }, (_, round) => ({ slot: new Slot(site, literal(counts.first + round)), when: ALWAYS }));
}

function runLoop(loop: Statement & { kind: 'loop' }, env: Environment, frame: Frame): Flow {
  const { target, over, counts, body } = loop;
  const { machine } = env.module;
  const site = { env, expr: over ?? NOWHERE };
  const items = roundsOf(loop, site);
  const inner: Frame = { returns: frame.returns, broke: 'no', loopStart: machine.when };
  for (const item of items) {
    if (inner.broke === 'yes') break;
    if (exclusive(machine.when, item.when)) continue;
    const isUncertain = item.many === true || inner.broke === 'maybe';
    const returnsBefore = frame.returns.length;
    machine.under(isUncertain ? both(item.when, repeatedly(counts ? null : over)) : item.when, () => {
      const scope = env.child();
      if (target !== null) bind(target, item.many ? new Slot(site, unknown('it comes from a loop')) : item.slot, scope);
      runAll(body, scope, inner);
    });
    if (frame.returns.slice(returnsBefore).some(({ when }) => beyond(when, machine.when).length === 0)) return null;
  }
  return ALWAYS;
}
