// The names in a function or class, from which it is told whether that needs a closer look.
import { memoized } from '../../model/collections';
import type { ClassFacts, Expr, FunctionFacts } from '../facts';
import { walkExpression, walkStatements } from '../walk';

interface Mentions {
  names: Set<string>;
  /** The names of the functions and methods that are called. */
  calls: Set<string>;
  /** The members of `this`. */
  fields: Set<string>;
  /** The names to whose members something is assigned. */
  changed: Set<string> | null;
  /** What stands after each `new`. */
  built: Expr[];
}

export const rootOf = (expr: Expr): Expr => (expr.kind === 'member' ? rootOf(expr.of) : expr);

export function calledName(expr: Expr): string | null {
  const callee = expr.kind === 'call' ? expr.callee : null;
  return callee?.kind === 'name' || callee?.kind === 'member' ? callee.name : null;
}

/** Remembered across analyses, so each use must go through `Script.skim`. */
export const mentionsIn = memoized((facts: FunctionFacts | ClassFacts): Mentions => {
  const mentions: Mentions = { names: new Set(), calls: new Set(), fields: new Set(), changed: null, built: [] };
  const visit = (expr: Expr): void => {
    if (expr.kind === 'name') mentions.names.add(expr.name);
    else if (expr.kind === 'member' && expr.of.kind === 'this') mentions.fields.add(expr.name);
    else if (expr.kind === 'this') mentions.names.add('this');
    else if (expr.kind === 'call') mentions.calls.add(calledName(expr) ?? '');
    else if (expr.kind === 'new') mentions.built.push(expr.callee);
    else if (expr.kind === 'assign' && expr.target.kind === 'member') {
      const root = rootOf(expr.target);
      if (root.kind === 'name') (mentions.changed ??= new Set()).add(root.name);
    }
  };
  if ('body' in facts) walkStatements(facts.body, visit);
  const parts =
    'body' in facts ? facts.parameters.map(({ fallback }) => fallback) : [facts.base, ...facts.members.map(({ value }) => value)];
  for (const part of parts) if (part) walkExpression(part, visit);
  return mentions;
});
