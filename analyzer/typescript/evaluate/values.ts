// What an expression stands for, as far as the source shows. Values keep JavaScript's identity:
// one constant is one value wherever it is imported.
import { ALWAYS, both, exclusive, type Condition } from '../../model/condition';
import type { Location } from '../../model/location';
import type { ClassFacts, Expr, FunctionFacts, Literal } from '../facts';
import type { Environment } from './environment';

export type Value =
  | LiteralValue
  | SymbolValue
  | ArrayValue
  | ObjectValue
  | FunctionValue
  | NativeValue
  | ClassValue
  | InstanceValue
  | NamespaceValue
  | LibraryValue
  | TypeValue
  | ChoiceValue
  | UnknownValue;

export interface LiteralValue {
  kind: 'literal';
  value: Literal | undefined;
}
export interface SymbolValue {
  kind: 'symbol';
  description: string;
  registered: boolean;
}

/** `born` is the condition under which it was made; a later change is conditional only beyond that. */
export interface ArrayValue {
  kind: 'array';
  items: Item[];
  born: Condition;
}

/** `open`: it may have more properties than those listed. */
export interface ObjectValue {
  kind: 'object';
  properties: Map<string, Slot>;
  open: boolean;
  /** The library's export that has all the others, as in a table of tokens that extends a library's. */
  rest?: LibraryValue;
  born: Condition;
  site: Site;
}

export interface FunctionValue {
  kind: 'function';
  facts: FunctionFacts;
  env: Environment;
}

/** A function of the language or of a library that is modelled here. */
export interface NativeValue {
  kind: 'native';
  call: (args: Slot[], self: Value, site: Site) => Value;
  members?: Record<string, Value>;
}

export interface ClassValue {
  kind: 'class';
  facts: ClassFacts;
  env: Environment;
}
export interface InstanceValue {
  kind: 'instance';
  of: ClassValue;
}
export interface NamespaceValue {
  kind: 'namespace';
  /** `site` is where the member is read. */
  member: (name: string, site?: Site) => Value;
  /** For a library's object that is modelled here and has properties to assign to. */
  set?: (name: string, slot: Slot) => void;
  names: () => string[] | null;
}

/** Something from a package whose source is not here: an export, a member of another such value, or what calling one gave. */
export interface LibraryValue {
  kind: 'library';
  package: string;
  /** The export or member; for a call, that of the callee. */
  name: string;
  of: LibraryValue | null;
  args: Slot[] | null;
  site: Site | null;
}

/** An interface or a type alias. */
export interface TypeValue {
  kind: 'type';
  name: string;
}

/** Never nested. */
export interface ChoiceValue {
  kind: 'choice';
  options: Option[];
}

export interface UnknownValue {
  kind: 'unknown';
  reason: string | null;
  /** For an argument whose caller is not seen, and for its members: the members that lead here, such as `.state.scope`. */
  path?: string;
}

export interface Option {
  when: Condition;
  value: Value;
}

/** An element of an array. With `many`, it stands for any number of elements that are not known. */
export interface Item {
  slot: Slot;
  when: Condition;
  many?: true;
}

/** A place in the source. */
export interface Site {
  env: Environment;
  expr: Expr;
}

export function locate({ env, expr }: Site): Location {
  return env.module.file.locate(expr.pos, expr.end);
}

export const UNDEFINED: LiteralValue = { kind: 'literal', value: undefined };

export const literal = (value: Literal | undefined): LiteralValue => ({ kind: 'literal', value });
export const unknown = (reason: string | null = null): UnknownValue => ({ kind: 'unknown', reason });
export const native = (call: NativeValue['call']): NativeValue => ({ kind: 'native', call });

/** A value that is worked out on first use, so that a file is parsed only when something in it matters. */
export class Slot {
  constructor(
    readonly site: Site,
    private content: Value | (() => Value),
  ) {}

  /** The value, if it has been worked out already. */
  get ready(): Value | undefined {
    return typeof this.content === 'function' ? undefined : this.content;
  }

  get value(): Value {
    if (typeof this.content === 'function') {
      const compute = this.content;
      this.content = unknown('it is defined in terms of itself');
      this.content = compute();
    }
    return this.content;
  }
}

export function arrayOf(slots: Slot[], born: Condition = ALWAYS): ArrayValue {
  return { kind: 'array', items: slots.map((slot) => ({ slot, when: ALWAYS })), born };
}

export function objectOf(site: Site, properties: Record<string, Value>): ObjectValue {
  const slots = Object.entries(properties).map(([key, value]): [string, Slot] => [key, new Slot(site, value)]);
  return { kind: 'object', properties: new Map(slots), open: false, born: ALWAYS, site };
}

export function namespace(members: Record<string, Value>): NamespaceValue {
  const table = new Map(Object.entries(members));
  return { kind: 'namespace', member: (name) => table.get(name) ?? unknown(), names: () => null };
}

export function isNullish(value: Value): boolean {
  return value.kind === 'literal' && (value.value === undefined || value.value === null);
}

export function optionsOf(value: Value): Option[] {
  return value.kind === 'choice' ? value.options : [{ when: ALWAYS, value }];
}

const MOST_OPTIONS = 32;

export function isSame(a: Value, b: Value): boolean {
  return a === b || (a.kind === 'literal' && b.kind === 'literal' && a.value === b.value);
}

export function choiceOf(options: Option[]): Value {
  if (options.length === 1 && options[0] && options[0].value.kind !== 'choice') return options[0].value;
  const flat = options.flatMap(({ when, value }) =>
    optionsOf(value)
      .filter((inner) => !exclusive(when, inner.when))
      .map((inner) => ({ when: both(when, inner.when), value: inner.value })),
  );
  const [first] = flat;
  if (!first || flat.length > MOST_OPTIONS) return unknown();
  const alike = flat.every(
    ({ value }) => isSame(value, first.value) || (value.kind === 'unknown' && first.value.kind === 'unknown'),
  );
  return alike ? first.value : { kind: 'choice', options: flat };
}

export function mapOptions(value: Value, change: (option: Value) => Value): Value {
  if (value.kind !== 'choice') return change(value);
  return choiceOf(value.options.map((option) => ({ when: option.when, value: change(option.value) })));
}

/** The elements of a list, through choices. What is no array gives one item that stands for many. */
export function itemsOf(list: Slot): Item[] {
  return optionsOf(list.value).flatMap(({ when, value }): Item[] => {
    if (value.kind === 'literal') return [];
    if (value.kind !== 'array') return [{ slot: new Slot(list.site, value), when, many: true }];
    return value.items.filter((item) => !exclusive(when, item.when)).map((item) => ({ ...item, when: both(when, item.when) }));
  });
}

/** The slot of an object's property, or of an unknown where the object is not fully known. */
export function propertyOf(object: Value, key: string, site: Site): Slot {
  if (object.kind === 'choice')
    return new Slot(
      site,
      mapOptions(object, (option) => propertyOf(option, key, site).value),
    );
  if (object.kind !== 'object') return new Slot(site, isNullish(object) ? UNDEFINED : unknown());
  return object.properties.get(key) ?? new Slot(site, object.open ? unknown() : UNDEFINED);
}

export function stringOf(value: Value | undefined): string | null {
  return value?.kind === 'literal' && typeof value.value === 'string' ? value.value : null;
}

/** Undefined where the source does not show it. */
export function truthOf(value: Value): boolean | undefined {
  switch (value.kind) {
    case 'literal':
      return Boolean(value.value);
    case 'library':
      return value.of === null ? true : undefined;
    case 'unknown':
    case 'choice':
      return undefined;
    default:
      return true;
  }
}
