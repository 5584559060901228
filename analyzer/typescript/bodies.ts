// Notes which function bodies are ever read, so that an edit to any other is known to change nothing.
import type { Expr, FunctionFacts, Statement } from './facts';
import { walkStatements } from './walk';

const unread = new WeakMap<FunctionFacts, Statement[]>();
/** What asking for an unread body does: counts as reading it, gives it without counting, or gives nothing. */
let access: 'read' | 'skim' | 'skip' = 'read';

function under<T>(wanted: typeof access, run: () => T): T {
  const outer = access;
  access = wanted;
  try {
    return run();
  } finally {
    access = outer;
  }
}

const WATCHED_BODY: PropertyDescriptor & ThisType<FunctionFacts> = {
  configurable: true,
  enumerable: true,
  get(): Statement[] {
    const body = access === 'skip' ? [] : (unread.get(this) ?? []);
    if (access !== 'read') return body;
    watchBodiesIn(body);
    unread.delete(this);
    Object.defineProperty(this, 'body', { value: body, writable: true });
    return body;
  },
};

function watch(expr: Expr): void {
  if (expr.kind !== 'function' || unread.has(expr.facts)) return;
  unread.set(expr.facts, expr.facts.body);
  Object.defineProperty(expr.facts, 'body', WATCHED_BODY);
}

/** For statements that nothing has looked into yet. The functions inside a function are watched once that one is read. */
export function watchBodiesIn(statements: Statement[]): void {
  under('skip', () => {
    walkStatements(statements, watch);
  });
}

/** A body stays read for good, since what was learned from it may be remembered. One that was never watched counts as read. */
export function isUnread(facts: object): boolean {
  return unread.has(facts as FunctionFacts);
}

/** Runs `look` without counting the bodies in its way as read. No result may rest on what it sees, unless through `Script.skim`. */
export function skimming<T>(look: () => T): T {
  return under('skim', look);
}
