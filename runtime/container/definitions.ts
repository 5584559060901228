import { fileThatCalled } from './declaring-file';
import { componentOf } from './decorators';
import { BeanDefinitionError } from './errors';
import { type BeanClass, defaultNameOf, isClass, isKey, type Key, labelOf } from './keys';
import type { BeanOptions } from './options';

export interface DefinitionOptions<T = unknown> extends BeanOptions {
  /** May call inject(), up to its first `await`. It may be async for a singleton that is built at startup. */
  factory?: (...args: never[]) => T | PromiseLike<T>;
  useClass?: BeanClass<T>;
  /** An object that exists already. The container runs none of its hooks. */
  value?: T;
  /** Passed as they are to the constructor or factory. */
  args?: readonly unknown[];
  /** Assigned to each instance before its post-construct hooks. */
  properties?: Readonly<Record<string, unknown>>;
}

export interface ProxyFactoryOptions<T = unknown> extends BeanOptions {
  /** The prototype that is built for each method call and destroyed after it. */
  prototypeTarget: Key<T>;
}

/** How to make a bean. It holds no state, so any number of contexts may share it. */
export interface BeanDefinition {
  readonly kind: 'definition';
  readonly key: Key;
  readonly name: string;
  /** The class to build; null for a factory, a value or a proxy factory. */
  readonly beanClass: BeanClass | null;
  readonly options: Readonly<DefinitionOptions & Partial<ProxyFactoryOptions>>;
  readonly file: string | null;
}

export type BeanEntry = BeanClass | BeanDefinition;

const PROXY_MODES: readonly unknown[] = [undefined, 'no', 'targetClass', 'interfaces'];
const IMPORT_CYCLE = 'If it is undefined, look for a cycle of imports.';

export function bean<T>(key: Key<T>, options: DefinitionOptions<NoInfer<T>> = {}): BeanDefinition {
  return define(key, options, fileThatCalled(bean));
}

export function proxyFactory<T>(key: Key<T>, options: ProxyFactoryOptions<NoInfer<T>>): BeanDefinition {
  return define(key, { ...options, prototypeTarget: options.prototypeTarget }, fileThatCalled(proxyFactory));
}

function define(key: Key, given: BeanDefinition['options'], file: string | null): BeanDefinition {
  if (!isKey(key))
    throw new BeanDefinitionError(`A bean's key is ${String(key)}.`, `Give a class, a token or a name. ${IMPORT_CYCLE}`);
  const refuse = (problem: string, fix: string): never => {
    throw new BeanDefinitionError(`The definition of ${labelOf(key)} ${problem}.`, fix);
  };
  const sources = (['factory', 'useClass', 'value', 'prototypeTarget'] as const).filter((source) => source in given);
  const [source] = sources;
  if (sources.length > 1) refuse(`has both ${sources.join(' and ')}`, 'Keep one of them.');
  if (source === undefined && !isClass(key)) refuse('does not say how to make it', 'Give it a factory, useClass or value.');
  if (source === 'factory' && typeof given.factory !== 'function')
    refuse('has a factory that is no function', `Give a function. ${IMPORT_CYCLE}`);
  if (source === 'useClass' && !isClass(given.useClass))
    refuse('has a useClass that is no class', `Give a class. ${IMPORT_CYCLE}`);
  if (source === 'prototypeTarget' && !isKey(given.prototypeTarget))
    refuse('has no prototypeTarget', `Give a prototype's key. ${IMPORT_CYCLE}`);

  const beanClass = source === undefined ? (key as BeanClass) : (given.useClass ?? null);
  const component = beanClass ? componentOf(beanClass) : undefined;
  const options = { ...component?.options, ...given };
  const name = given.name ?? (beanClass === key ? options.name : undefined) ?? defaultNameOf(key);
  if (name === '') refuse('has no name', 'Name the class, or give it the `name` option.');
  if (!PROXY_MODES.includes(options.proxyMode))
    refuse(`has the proxyMode ${String(options.proxyMode)}`, "Use 'no', 'targetClass' or 'interfaces'.");
  if (options.provides?.some((provided) => !isKey(provided)))
    refuse('provides something that is no token', `List tokens. ${IMPORT_CYCLE}`);
  if (source === 'value' && (options.scope ?? 'singleton') !== 'singleton')
    refuse('gives a scope to a value, which is one object', 'Use a factory.');
  return { kind: 'definition', key, name, beanClass, options, file: component?.file ?? file };
}

/** As in Spring, a definition replaces a listed class of the same name, and what is listed twice counts once. */
export function definitionsOf(entries: readonly BeanEntry[]): BeanDefinition[] {
  const list: unknown = entries;
  if (!Array.isArray(list)) throw new BeanDefinitionError('The configuration has no list of beans.', 'Pass { beans: [...] }.');
  const named = new Map<string, { definition: BeanDefinition; bare: boolean }>();
  for (const entry of new Set(entries)) {
    const bare = isClass(entry);
    if (!bare && (entry as Partial<BeanDefinition> | undefined)?.kind !== 'definition') {
      throw new BeanDefinitionError(
        `beans[${entries.indexOf(entry)}] is neither a class nor a definition.`,
        `List a class or bean(...). ${IMPORT_CYCLE}`,
      );
    }
    const definition = bare ? define(entry, {}, null) : entry;
    const earlier = named.get(definition.name);
    if (earlier?.bare === bare) throw duplicateName(definition.name);
    if (!earlier || earlier.bare) named.set(definition.name, { definition, bare });
  }
  return [...named.values()].map(({ definition }) => definition);
}

export function duplicateName(name: string): BeanDefinitionError {
  return new BeanDefinitionError(`Two beans of one context are named '${name}'.`, 'Give one of them another name.');
}
