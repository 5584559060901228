import { beyond, negation, type Condition } from '../../model/condition';
import { namesIn, type Expr, type ExprOf, type Pattern } from '../facts';
import type { Environment } from './environment';
import { evaluate, slotOf } from './expressions';
import { propertiesOf } from './instances';
import { keyOf, memberOf } from './members';
import {
  choiceOf,
  isNullish,
  mapOptions,
  optionsOf,
  propertyOf,
  Slot,
  UNDEFINED,
  unknown,
  type NamespaceValue,
  type LibraryValue,
  type ObjectValue,
  type Site,
  type Value,
} from './values';

/** What a place holds after a write that may be conditional. */
function overwritten(old: Slot, written: Slot, born: Condition): Slot {
  const when = beyond(written.site.env.module.machine.when, born);
  if (when.length === 0) return written;
  return new Slot(written.site, () =>
    choiceOf([
      { when, value: written.value },
      { when: negation(when), value: old.value },
    ]),
  );
}

/** A null key is one that is not known. */
export function setProperty(object: ObjectValue, key: string | null, slot: Slot): void {
  if (key === null) Object.assign(object, { open: true, rest: undefined });
  else object.properties.set(key, overwritten(propertyOf(object, key, slot.site), slot, object.born));
}

function spreadExports(object: ObjectValue, exports: NamespaceValue, { site }: Slot): void {
  const { host } = site.env.module.machine;
  const names = host && exports.names();
  if (!names) host?.loses([exports], site);
  for (const name of names ?? []) setProperty(object, name, new Slot(site, () => exports.member(name)));
}

function exportBehind(value: Value): LibraryValue | undefined {
  return value.kind === 'object' ? value.rest : value.kind === 'library' && value.args === null ? value : undefined;
}

export function spreadInto(object: ObjectValue, source: Slot): void {
  for (const { when, value } of optionsOf(source.value)) {
    const isKnown = value.kind === 'literal' || (value.kind === 'object' && !value.open);
    // What is not known might also replace a property written before it. Wiring code does not do that, so those stay.
    if (!isKnown) {
      object.rest = object.open || when.length > 0 || !source.site.env.module.machine.host ? undefined : exportBehind(value);
      object.open = true;
    }
    if (value.kind === 'namespace') spreadExports(object, value, source);
    if (value.kind !== 'object') continue;
    source.site.env.module.machine.under(when, () => {
      for (const [key, slot] of value.properties) setProperty(object, key, slot);
    });
  }
}

function store(target: Expr, slot: Slot, env: Environment): void {
  if (target.kind === 'name') {
    const variable = env.local(target.name);
    if (variable) variable.slot = overwritten(variable.slot, slot, variable.born);
  } else if (target.kind === 'member' || target.kind === 'index') {
    const key = target.kind === 'member' ? target.name : keyOf(evaluate(target.index, env));
    for (const { when, value } of optionsOf(evaluate(target.of, env))) {
      const properties = propertiesOf(value);
      if (properties)
        env.module.machine.under(when, () => {
          setProperty(properties, key, slot);
        });
      else if (value.kind === 'namespace' && key !== null) value.set?.(key, slot);
      else if (value.kind === 'unknown' && value.path !== undefined && key !== null)
        env.module.machine.host?.middleware.hang(`${value.path}.${key}`, slot.value, { env, expr: target });
      else if (value.kind === 'array') value.items.push({ slot: new Slot(slot.site, unknown()), when, many: true });
    }
  } else if (target.kind === 'array' || target.kind === 'object') {
    const parts = target.kind === 'array' ? target.items : target.properties.map(({ value }) => value);
    for (const part of parts) store(part, new Slot(slot.site, unknown()), env);
  }
}

export function assign(expr: ExprOf<'assign'>, env: Environment): Value {
  const { operator, target, value, pos, end } = expr;
  const combined: Expr =
    operator === '=' ? value : { kind: 'binary', pos, end, operator: operator.slice(0, -1), left: target, right: value };
  const slot = operator === 'delete' ? new Slot({ env, expr }, UNDEFINED) : slotOf(combined, env);
  store(target, slot, env);
  return slot.value;
}

export function withFallback(slot: Slot, fallback: Expr | undefined, env: Environment): Slot {
  if (!fallback) return slot;
  return new Slot(
    slot.site,
    mapOptions(slot.value, (value) => (value.kind === 'literal' && value.value === undefined ? evaluate(fallback, env) : value)),
  );
}

function restOf(whole: Value, taken: string[]): Value {
  if (whole.kind === 'object')
    return { ...whole, properties: new Map([...whole.properties].filter(([key]) => !taken.includes(key))) };
  const isPlain = whole.kind === 'array' && whole.items.every((item) => !item.many && item.when.length === 0);
  return isPlain ? { ...whole, items: whole.items.slice(taken.length) } : unknown();
}

/** Declares the names of a pattern. */
export function bind(pattern: Pattern, slot: Slot, env: Environment): void {
  const born = env.module.machine.when;
  if (typeof pattern === 'string') {
    env.declare(pattern, slot, born);
    return;
  }
  const whole = slot.value;
  if (isNullish(whole)) {
    for (const name of namesIn(pattern)) env.declare(name, new Slot(slot.site, unknown()), born);
    return;
  }
  const taken: string[] = [];
  for (const { key: written, computed, target, fallback, rest, pos, end } of pattern.elements) {
    const key = (computed && keyOf(evaluate(computed, env))) ?? written;
    const site: Site = { env, expr: { kind: 'other', pos, end, parts: [] } };
    if (rest && whole.kind === 'namespace') env.module.machine.host?.loses([whole], site);
    const part =
      whole.kind === 'object' && !rest
        ? propertyOf(whole, key, slot.site)
        : new Slot(slot.site, rest ? restOf(whole, taken) : memberOf(whole, key, site));
    bind(target, withFallback(part, fallback, env), env);
    taken.push(key);
  }
}
