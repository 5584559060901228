import type { Expr } from './facts';

/** In the order in which they run. */
export function partsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case 'member':
    case 'cast':
    case 'instanceof':
      return [expr.of];
    case 'call':
      return expr.on ? [expr.on, ...expr.args] : expr.args;
    case 'new':
      return [...expr.args, ...(expr.body ?? [])];
    case 'assign':
      return expr.value ? [expr.value, expr.to] : [expr.to];
    case 'binary':
      return [expr.left, expr.right];
    case 'lambda':
      return [expr.body];
    case 'reference':
      return [expr.on];
    case 'local':
    case 'return':
    case 'throw':
      return expr.value ? [expr.value] : [];
    case 'choice':
      return [expr.test, ...expr.arms];
    case 'loop':
      return [...expr.head, expr.body];
    case 'try':
      return [...expr.body, ...expr.catches, ...expr.after];
    case 'array':
    case 'sequence':
      return expr.parts;
    default:
      return [];
  }
}

/** `root` and all that is in it, outermost first. `enters` can keep the walk out of an expression's parts. */
export function everyExpr(root: Expr, enters: (expr: Expr) => boolean = () => true): Expr[] {
  const found: Expr[] = [];
  const visit = (expr: Expr): void => {
    found.push(expr);
    if (enters(expr)) partsOf(expr).forEach(visit);
  };
  visit(root);
  return found;
}

export const outsideLambdas = ({ kind }: Expr): boolean => kind !== 'lambda';

/** "a.b.C" for a chain of names, else null. */
export function dottedName(expr: Expr): string | null {
  if (expr.kind === 'name') return expr.name;
  const of = expr.kind === 'member' ? dottedName(expr.of) : null;
  return of !== null && expr.kind === 'member' ? `${of}.${expr.name}` : null;
}

/** The name in `name` or `this.name`. */
export function variableOf(expr: Expr | null): string | null {
  return expr?.kind === 'name' || (expr?.kind === 'member' && expr.of.kind === 'this') ? expr.name : null;
}

/** The expressions that a body may return, seen through casts, conditionals and local variables. */
export function resultsOf(body: Expr): Expr[] {
  const all = everyExpr(body, outsideLambdas);
  const seen = new Set<string>();
  const behind = (expr: Expr | null): Expr[] => {
    if (!expr || (expr.kind === 'literal' && expr.value === null)) return [];
    if (expr.kind === 'cast') return behind(expr.of);
    if (expr.kind === 'choice') return expr.arms.flatMap(behind);
    if (expr.kind !== 'name') return [expr];
    if (seen.has(expr.name)) return [];
    seen.add(expr.name);
    const sources = all.flatMap((each) =>
      (each.kind === 'local' && each.name === expr.name) || (each.kind === 'assign' && variableOf(each.to) === expr.name) ? [each.value] : [],
    );
    return sources.length > 0 ? sources.flatMap(behind) : [expr];
  };
  return all.flatMap((expr) => (expr.kind === 'return' ? behind(expr.value) : []));
}
