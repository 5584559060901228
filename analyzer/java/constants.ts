// The values of compile-time constants, as annotations take them.
import type { Expr, Variable } from './facts';
import type { JavaClass } from './java-file';
import { ancestorsOf, importsOf, resolveName } from './names';
import { resolveType, scopeOf, type Type } from './types';
import { dottedName } from './walk';

/** An expression, and the class in which it is written. */
export interface Written {
  expr: Expr;
  owner: JavaClass;
}

export type Constant = string | number | boolean;

/** Constants may refer to each other in a circle, or double in length at each step. */
const MOST_STEPS = 500;

function fieldIn(holder: JavaClass | null, name: string): Written | undefined {
  for (const owner of holder ? ancestorsOf(holder) : []) {
    const isConstant = ({ modifiers }: Variable): boolean => owner.isAbstract || modifiers.includes('final');
    const expr = owner.facts.fields.find((field) => field.name === name && isConstant(field))?.value;
    if (expr) return { expr, owner };
  }
  return undefined;
}

/** The initializer of the constant that a name refers to. */
function referentOf({ expr, owner }: Written): Written | undefined {
  const { file } = owner;
  const dotted = dottedName(expr);
  if (dotted === null || (expr.kind !== 'name' && expr.kind !== 'member')) return undefined;
  if (expr.kind === 'member') return fieldIn(resolveName(dotted.slice(0, -expr.name.length - 1), owner, file).declaration, expr.name);
  let found: Written | undefined;
  for (let at: JavaClass | null = owner; at; at = at.outer) found ??= fieldIn(at, expr.name);
  const { single, onDemand } = importsOf(file);
  const imported = single.get(expr.name)?.slice(0, -expr.name.length - 1);
  for (const holder of imported === undefined ? onDemand : [imported]) found ??= fieldIn(file.codebase.classNamed(holder, file.module), expr.name);
  return found;
}

/** `ofLibrary` gives the value of a constant that is not in the source, by its simple name. */
export function constantOf(written: Written, ofLibrary: (name: string) => Constant | undefined = () => undefined): Constant | undefined {
  let steps = 0;
  const evaluate = ({ expr, owner }: Written): Constant | undefined => {
    if (++steps > MOST_STEPS) return undefined;
    if (expr.kind === 'literal') return expr.value ?? undefined;
    if (expr.kind === 'binary' && expr.operator === '+') {
      const [left, right] = [expr.left, expr.right].map((side) => evaluate({ expr: side, owner }));
      if (left === undefined || right === undefined) return undefined;
      return typeof left === 'number' && typeof right === 'number' ? left + right : `${left}${right}`;
    }
    if (expr.kind !== 'name' && expr.kind !== 'member') return undefined;
    const referent = referentOf({ expr, owner });
    return referent ? evaluate(referent) : ofLibrary(expr.name);
  };
  return evaluate(written);
}

/** The items of an array, also of one in a constant, or the one value that stands for an array of one. */
export function itemsOf(written: Written): Written[] {
  const referent = referentOf(written);
  const { expr, owner } = referent?.expr.kind === 'array' || referent?.expr.kind === 'class' ? referent : written;
  return expr.kind === 'array' ? expr.parts.map((part) => ({ expr: part, owner })) : [{ expr, owner }];
}

export function classOf({ expr, owner }: Written): Type | null {
  return expr.kind === 'class' ? resolveType(expr.type, scopeOf(owner)) : null;
}
