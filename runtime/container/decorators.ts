import { fileThatCalled } from './declaring-file';
import { BeanDefinitionError } from './errors';
import { type BeanClass, isAsyncFunction, isClass, isObject, type Key, type Method, prototypesFrom } from './keys';
import type { BeanOptions, Selector } from './options';

/** Fits a method under standard decorators and under legacy ones. */
export interface BeanMethodDecorator {
  (method: (...args: never[]) => unknown, context: { readonly kind: 'method' }): void;
  (prototype: object, name: string | symbol, descriptor: PropertyDescriptor): void;
}

interface StandardContext {
  name: string | symbol;
  static: boolean;
  private: boolean;
  addInitializer(initializer: (this: object) => void): void;
}

export interface LookupTarget {
  key: Key;
  selector: Selector | undefined;
}

/** A hook is found by name, so that an override is what runs. A `#private` method has no name to be found by. */
export type HookMethod = string | symbol | Method;
export type Phase = 'post-construct' | 'pre-destroy';

const components = new WeakMap<BeanClass, { options: BeanOptions; file: string | null }>();
const lookupMethods = new WeakMap<object, LookupTarget>();
const asyncPostConstructs = new WeakSet();
const hookMethods = {
  'post-construct': new WeakMap<object, Set<HookMethod>>(),
  'pre-destroy': new WeakMap<object, Set<HookMethod>>(),
};

export function Component(options: BeanOptions = {}): <C extends BeanClass>(beanClass: C, context?: unknown) => C {
  if (isClass(options))
    throw new BeanDefinitionError(
      `Component was given the class ${options.name} as its options.`,
      'Write @Component(), with parentheses.',
    );
  const file = fileThatCalled(Component);
  return (beanClass) => {
    components.set(beanClass, { options, file });
    return beanClass;
  };
}

/** The container replaces this method with one that returns the bean. Its arguments go to the bean's constructor. */
export function Lookup(key: Key, selector?: Selector): BeanMethodDecorator {
  return (target: object, context: unknown, descriptor?: PropertyDescriptor) => {
    requireInstanceMethod('Lookup', target, context, descriptor);
    if (isObject(context) && (context as StandardContext).private) {
      throw new BeanDefinitionError(
        '@Lookup cannot replace a #private method.',
        'Make the method protected, or use injectProvider().',
      );
    }
    lookupMethods.set(descriptor ? (descriptor.value as Method) : target, { key, selector });
  };
}

export function PostConstruct(): BeanMethodDecorator {
  return hookDecorator('PostConstruct', 'post-construct');
}

export function PreDestroy(): BeanMethodDecorator {
  return hookDecorator('PreDestroy', 'pre-destroy');
}

function hookDecorator(decorator: string, phase: Phase): BeanMethodDecorator {
  const mark = (prototype: object, method: HookMethod): void => {
    const marked = hookMethods[phase].get(prototype);
    if (marked) marked.add(method);
    else hookMethods[phase].set(prototype, new Set([method]));
  };
  return (target: object, context: unknown, descriptor?: PropertyDescriptor) => {
    requireInstanceMethod(decorator, target, context, descriptor);
    const method = descriptor ? (descriptor.value as Method) : target;
    if (phase === 'post-construct' && isAsyncFunction(method)) asyncPostConstructs.add(method);
    if (!isObject(context)) {
      mark(target, context as string | symbol);
      return;
    }
    // A standard decorator is not shown the class, and Symbol.metadata is missing on Node 20, so the first instance tells.
    const standard = context as StandardContext;
    standard.addInitializer(function () {
      mark(Object.getPrototypeOf(this) as object, standard.private ? (target as Method) : standard.name);
    });
  };
}

function requireInstanceMethod(decorator: string, target: object, context: unknown, descriptor?: PropertyDescriptor): void {
  const fits = isObject(context)
    ? (context as { kind?: string }).kind === 'method' && !(context as StandardContext).static
    : typeof target !== 'function' && typeof descriptor?.value === 'function';
  if (!fits)
    throw new BeanDefinitionError(
      `@${decorator} is on something that is not an instance method.`,
      'Move it to a method that is not static.',
    );
}

export function componentOf(beanClass: BeanClass): { options: BeanOptions; file: string | null } | undefined {
  return components.get(beanClass);
}

/** The lookup methods of a class and its base classes, except those that a subclass overrides. */
export function decoratedLookups(beanClass: BeanClass): Map<string | symbol, LookupTarget> {
  const lookups = new Map<string | symbol, LookupTarget>();
  for (const prototype of prototypesFrom(beanClass.prototype).reverse()) {
    for (const name of Reflect.ownKeys(prototype)) {
      const target = lookupMethods.get(Object.getOwnPropertyDescriptor(prototype, name)?.value as object);
      if (target) lookups.set(name, target);
      else lookups.delete(name);
    }
  }
  return lookups;
}

/** The decorated hooks of an instance, those of base classes first. */
export function decoratedHooks(instance: object, phase: Phase): HookMethod[] {
  let hooks: HookMethod[] = [];
  for (let link: unknown = Object.getPrototypeOf(instance); isObject(link); link = Object.getPrototypeOf(link)) {
    const marked = hookMethods[phase].get(link);
    if (marked) hooks = [...marked, ...hooks];
  }
  return hooks;
}

/** Can be asked before any instance exists, and so does not see a `#private` hook. */
export function hasAsyncPostConstruct(beanClass: BeanClass): boolean {
  const members = prototypesFrom(beanClass.prototype).flatMap((prototype) =>
    Object.values(Object.getOwnPropertyDescriptors(prototype)),
  );
  return members.some((member) => asyncPostConstructs.has(member.value as object));
}
