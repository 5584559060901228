// Recognises the container's own exports.
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf } from '../../typescript/evaluate/lineage';
import {
  isNullish,
  propertyOf,
  stringOf,
  UNDEFINED,
  type LibraryValue,
  type Site,
  type Slot,
  type Value,
} from '../../typescript/evaluate/values';
import type { ExprOf } from '../../typescript/facts';
import { printExpr } from '../../typescript/print';

export function ownName(value: Value | null | undefined): string | null {
  return value?.kind === 'library' && value.package === 'beanscope' ? value.name : null;
}

export function isCallOf(value: Value | null | undefined, name: string): value is LibraryValue & { args: Slot[]; site: Site } {
  return ownName(value) === name && value?.kind === 'library' && value.args !== null;
}

/** The name under which the container exports a call's function. It looks closer only at the `wanted` ones, so as to parse no file in vain. */
export function calledFunction({ callee }: ExprOf<'call'>, env: Environment, wanted: readonly string[]): string | null {
  const written =
    callee.kind === 'name'
      ? (env.module.imports.get(callee.name)?.name ?? '')
      : callee.kind === 'member' && callee.of.kind === 'name'
        ? callee.name
        : '';
  return wanted.includes(written) ? ownName(valueOf(callee, env)) : null;
}

/** `Component(options)(Class)` gives the class back. */
export function undecorated(value: Value): Value {
  return isCallOf(value, 'Component') && value.of?.args ? (value.args[0]?.value ?? value) : value;
}

export function keyName(key: Value, site: Site): string {
  if (key.kind === 'class') return classNameOf(key);
  return stringOf(isCallOf(key, 'token') ? key.args[0]?.value : key) ?? printExpr(site.expr);
}

/** An option from the first of some option objects that gives it. */
export function optionIn(objects: (Slot | undefined)[], name: string): Slot | undefined {
  return objects
    .map((object) => object && propertyOf(object.value, name, object.site))
    .find((slot) => slot && !isNullish(slot.value));
}

export function optionValue(objects: (Slot | undefined)[], name: string): Value {
  return optionIn(objects, name)?.value ?? UNDEFINED;
}
