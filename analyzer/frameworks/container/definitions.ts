// Reads one entry of a context's `beans`.
import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { appliedDecorators } from '../../typescript/evaluate/decorators';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classIdOf, lineageOf, locateClass } from '../../typescript/evaluate/lineage';
import {
  itemsOf,
  locate,
  stringOf,
  truthOf,
  type ClassValue,
  type FunctionValue,
  type Site,
  type Slot,
  type Value,
} from '../../typescript/evaluate/values';
import { builtClassOf } from '../../typescript/factories';
import { fingerprintOf } from '../../typescript/fingerprint';
import type { SourceModule } from '../../typescript/source-module';
import { callsIn } from '../../typescript/start-sites';
import { calledFunction, isCallOf, keyName, optionIn, optionValue, undecorated } from './library';

export interface Definition {
  id: string;
  name: string;
  madeBy: 'class' | 'factory' | 'value' | 'proxy-factory';
  /** The class that the container builds, or that a factory is seen to return. */
  implementation: ClassValue | null;
  factory: FunctionValue | null;
  /** The classes and tokens that it answers to. */
  keys: Set<Value>;
  qualifiers: (string | null)[];
  /** Null where it is decided at run time. */
  scope: string | null;
  proxyMode: string;
  lazy: boolean;
  primary: boolean;
  /** The key behind a proxy factory. */
  target: Slot | undefined;
  /** Its option objects, the overriding one first. */
  options: (Slot | undefined)[];
  configuration: string;
  location: Location;
  registration: Location;
}

/** `Component(options)(Class)` written as a statement, by class. */
const plainlyDecorated = memoized((module: SourceModule): Map<Value, Slot | undefined> => {
  const calls = callsIn(module).filter(
    ({ call: { callee }, place }) => !place && callee.kind === 'call' && calledFunction(callee, module.env, ['Component']),
  );
  return new Map(
    calls.flatMap(({ call }) => {
      const applied = valueOf(call, module.env);
      return isCallOf(applied, 'Component') ? [[undecorated(applied), applied.of?.args?.[0]] as const] : [];
    }),
  );
});

/** The options of a class's `@Component`, which a subclass does not inherit. Null where it has none. */
export const componentOf = memoized((value: ClassValue): { options: Slot | undefined } | null => {
  const { decorator } =
    appliedDecorators(value.facts.decorators, value.env, value).findLast((each) => isCallOf(each.decorator, 'Component')) ?? {};
  if (decorator) return { options: decorator.args?.[0] };
  const plain = plainlyDecorated(value.env.module);
  return plain.has(value) ? { options: plain.get(value) } : null;
});

const lowered = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

function listIn(options: Definition['options'], name: string): Value[] {
  const list = optionIn(options, name);
  return list ? itemsOf(list).map(({ slot }) => undecorated(slot.value)) : [];
}

function define(key: Value, given: Slot | undefined, site: Site, madeAs?: 'proxy-factory'): Definition {
  const factory = optionValue([given], 'factory');
  const isValue = given?.value.kind === 'object' && given.value.properties.has('value');
  const madeBy = madeAs ?? (isValue ? 'value' : optionIn([given], 'factory') ? 'factory' : 'class');
  const used = undecorated(optionIn([given], 'useClass')?.value ?? key);
  const built = madeBy === 'class' && used.kind === 'class' ? used : null;
  const options = [given, built ? componentOf(built)?.options : undefined];
  const implementation = built ?? (factory.kind === 'function' ? builtClassOf(factory) : null);
  const name =
    stringOf(optionValue(options, 'name')) ?? (key.kind === 'class' ? lowered(keyName(key, site)) : keyName(key, site));
  const scope = optionIn(options, 'scope');
  const types = [key, built].flatMap((each): Value[] => (each?.kind === 'class' ? lineageOf(each).classes : each ? [each] : []));
  const registration = locate(site);
  return {
    id: `container:${built ? classIdOf(built) : registration.file}/${name}`,
    name,
    madeBy,
    implementation,
    options,
    registration,
    factory: factory.kind === 'function' ? factory : null,
    keys: new Set([...types, ...listIn(options, 'provides')]),
    qualifiers: listIn(options, 'qualifiers').map(stringOf),
    scope: scope ? stringOf(scope.value) : 'singleton',
    proxyMode: stringOf(optionValue(options, 'proxyMode')) ?? 'no',
    lazy: truthOf(optionValue(options, 'lazy')) !== false,
    primary: truthOf(optionValue(options, 'primary')) !== false,
    target: optionIn([given], 'prototypeTarget'),
    configuration: ['args', 'properties', 'qualifiers']
      .map((option) => optionIn(options, option))
      .map((slot) => (slot ? fingerprintOf(slot) : ''))
      .join(),
    location: built ? locateClass(built) : registration,
  };
}

/** Null where the entry is none that can be read. */
export function definitionOf(entry: Value, site: Site): Definition | null {
  const value = undecorated(entry);
  if (value.kind === 'class') {
    // The class may be an expression that was decorated in place, and so has no statement of its own.
    const inPlace = entry.kind === 'library' ? entry.of?.args?.[0] : undefined;
    return define(value, inPlace, site);
  }
  if (!isCallOf(value, 'bean') && !isCallOf(value, 'proxyFactory')) return null;
  const [key, options] = value.args;
  if (!key || key.value.kind === 'unknown' || (options && options.value.kind !== 'object')) return null;
  return define(undecorated(key.value), options, key.site, value.name === 'proxyFactory' ? 'proxy-factory' : undefined);
}

/** What `registerSingleton(name, object, { provides })` adds. */
export function registeredSingleton(name: string, object: Value, options: Slot | undefined, site: Site): Definition {
  const definition = define({ kind: 'literal', value: name }, options, site);
  for (const each of object.kind === 'instance' ? lineageOf(object.of).classes : []) definition.keys.add(each);
  return { ...definition, madeBy: 'value' };
}
