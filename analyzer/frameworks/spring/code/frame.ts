// One call of a method while it is followed, and the statements in it.
import type { Expr, Span } from '../../../java/facts';
import type { TypeScope } from '../../../java/types';
import { everyExpr, outsideLambdas } from '../../../java/walk';
import type { Circumstances, Site, Value } from './steps';

export const PLAINLY: Circumstances = { flow: 'always', arms: new Map(), isShielded: false, lambda: null };

export interface Frame extends Circumstances {
  scope: TypeScope;
  self: Value;
  locals: Map<string, Value>;
  parameters: string[];
  /** What its `return` statements give. */
  results: Value[];
  /** The tests around the code, as text. */
  tests: string[];
  depth: number;
}

export function siteIn({ flow, arms, isShielded, lambda, scope }: Frame, span: Span): Site {
  return { flow, arms, isShielded, lambda, owner: scope.owner, span };
}

export function inFlow(frame: Frame, flow: 'branch' | 'loop'): Frame {
  return { ...frame, flow: frame.flow === 'loop' ? 'loop' : flow };
}

/** A test of a parameter is for the caller to decide, and one that speaks of the request may be there to prevent a call outside one. */
export function underTest(frame: Frame, test: Expr): Frame {
  const text = frame.scope.owner.textOf(test);
  const isForOthers = /request|session|scope|web|http/i.test(text) || everyExpr(test).some((each) => each.kind === 'name' && frame.parameters.includes(each.name));
  return { ...inFlow(frame, 'branch'), tests: [...frame.tests, text], isShielded: frame.isShielded || isForOthers || frame.depth > 0 };
}

/** The test of a statement that may end the method, so that what follows it does not always run. */
export function exitTestIn(statement: Expr): Expr | undefined {
  const exits = statement.kind === 'choice' && everyExpr(statement, outsideLambdas).some(({ kind }) => kind === 'return');
  return exits ? statement.test : undefined;
}
