import { duplicateName } from './definitions';
import { BeanDefinitionError, NoSuchBeanError, NoUniqueBeanError } from './errors';
import { classesOf, isClass, isKey, type Key, labelOf } from './keys';
import type { Selector } from './options';
import { resolutionPath, type WiredBean } from './wired-bean';

/** Rises whenever a registry changes or a context closes, which makes remembered answers stale there and in the contexts under it. */
export const registrations = { revision: 0 };

/** Finds the beans that match a key, in one context and then in its parents. */
export class Registry {
  readonly named = new Map<string, WiredBean>();
  private readonly matching = new Map<Key, WiredBean[]>();
  /** The keys that exactly one bean of this context matches. */
  readonly sole = new Map<Key, WiredBean>();

  constructor(readonly parent: Registry | undefined) {}

  add(bean: WiredBean, alsoProvides: readonly Key[] = []): void {
    if (this.named.has(bean.name)) throw duplicateName(bean.name);
    this.named.set(bean.name, bean);
    const { key, beanClass, options } = bean.definition;
    const declared = [key, beanClass ?? key, ...(options.provides ?? []), ...alsoProvides];
    this.index(bean, [
      bean.name,
      ...declared.flatMap((each): Key[] => (isClass(each) ? [each, ...classesOf(each.prototype)] : [each])),
    ]);
  }

  /** Makes a bean injectable without listing it. */
  index(bean: WiredBean, keys: readonly Key[]): void {
    for (const key of new Set(keys)) {
      const beans = this.matching.get(key) ?? [];
      this.matching.set(key, beans);
      if (beans.push(bean) === 1) this.sole.set(key, bean);
      else this.sole.delete(key);
    }
    registrations.revision++;
  }

  local(key: Key, selector?: Selector): readonly WiredBean[] {
    const beans = this.matching.get(key);
    if (!beans) requireKey(key);
    return (selector ? beans?.filter((bean) => isSelected(bean, selector)) : beans) ?? [];
  }

  /** Every match, here and in the parents, except a parent's bean whose name is taken here. */
  all(key: Key, selector?: Selector): WiredBean[] {
    const inherited = this.parent?.all(key, selector).filter((bean) => !this.named.has(bean.name)) ?? [];
    return [...this.local(key, selector), ...inherited];
  }

  /** The best matches of the nearest context that has any. A bean is its own candidate only when there is no other. */
  candidates(key: Key, selector: Selector | undefined, asker: WiredBean | null): readonly WiredBean[] {
    const local = this.local(key, selector);
    const others = asker && local.includes(asker) ? local.filter((bean) => bean !== asker) : local;
    if (others.length === 1) return others;
    if (others.length === 0) {
      const inherited = this.parent?.candidates(key, selector, asker) ?? [];
      return inherited.length > 0 ? inherited : local;
    }
    const primary = others.filter((bean) => bean.definition.options.primary);
    return primary.length > 0 ? primary : others;
  }

  find(key: Key, selector: Selector | undefined, asker: WiredBean | null): WiredBean | undefined {
    const candidates = this.candidates(key, selector, asker);
    if (candidates.length <= 1) return candidates[0];
    const names = candidates.map((bean) => `'${bean.name}'`).join(', ');
    const fix =
      'Mark exactly one of them `primary: true`, ask for one by { name } or { qualifier }, or take them all with injectAll().';
    throw new NoUniqueBeanError(`${candidates.length} beans match ${wanted(key, selector)}: ${names}.`, fix, pathTo(key, asker));
  }

  require(key: Key, selector: Selector | undefined, asker: WiredBean | null): WiredBean {
    const bean = this.find(key, selector, asker);
    if (bean) return bean;
    const unselected = this.all(key).map((each) => `'${each.name}'`);
    const fix =
      unselected.length > 0
        ? `Ask for one of those that match ${labelOf(key)}: ${unselected.join(', ')}.`
        : `Add ${isClass(key) ? key.name : `a bean that provides ${labelOf(key)}`} to the context's beans, or inject it with { optional: true }.`;
    throw new NoSuchBeanError(`No bean matches ${wanted(key, selector)}.`, fix, pathTo(key, asker));
  }
}

function isSelected(bean: WiredBean, { name, qualifier }: Selector): boolean {
  if (name !== undefined && bean.name !== name) return false;
  return qualifier === undefined || bean.name === qualifier || (bean.definition.options.qualifiers?.includes(qualifier) ?? false);
}

function wanted(key: Key, { name, qualifier }: Selector = {}): string {
  return (
    labelOf(key) +
    (name === undefined ? '' : ` named '${name}'`) +
    (qualifier === undefined ? '' : ` with the qualifier '${qualifier}'`)
  );
}

/** A provider or lookup method asks long after its holder was built, and the holder still belongs on the path. */
function pathTo(key: Key, asker: WiredBean | null): string[] {
  return asker && !asker.underConstruction ? [...resolutionPath(asker), labelOf(key)] : resolutionPath(key);
}

export function requireKey(key: unknown): void {
  if (isKey(key)) return;
  const fix = 'Ask by class, token or name. If it is undefined, look for a cycle of imports.';
  throw new BeanDefinitionError(`A bean was asked for by ${String(key)}, which is no key.`, fix, resolutionPath());
}
