import type { Key } from './keys';
import type { ObjectProvider, Selector } from './options';
import { registrations, requireKey } from './registry';
import { borrow, resolve } from './resolution';
import type { WiredBean } from './wired-bean';
import type { Wiring } from './wiring';

export class BeanProvider<T> implements ObjectProvider<T> {
  // Truly private, so that printing or comparing a holder does not walk the whole context.
  readonly #wiring: Wiring;
  readonly #key: Key<T>;
  readonly #selector: Selector | undefined;
  readonly #holder: WiredBean | null;
  #found: WiredBean | undefined;
  #revision = 0;

  constructor(wiring: Wiring, key: Key<T>, selector: Selector | undefined, holder: WiredBean | null) {
    requireKey(key);
    this.#wiring = wiring;
    this.#key = key;
    this.#selector = selector;
    this.#holder = holder;
  }

  getObject(): T {
    if (this.#found && this.#revision === registrations.revision) return resolve(this.#found, this.#holder) as T;
    this.#found = this.#wiring.registry.require(this.#key, this.#selector, this.#holder);
    this.#revision = registrations.revision;
    return borrow(this.#found, this.#holder) as T;
  }

  get(): T {
    return this.getObject();
  }

  getIfAvailable(): T | undefined;
  getIfAvailable(fallback: T | (() => T)): T;
  getIfAvailable(fallback?: T | (() => T)): T | undefined {
    if (this.#candidates() > 0) return this.getObject();
    return typeof fallback === 'function' ? (fallback as () => T)() : fallback;
  }

  getIfUnique(): T | undefined {
    return this.#candidates() === 1 ? this.getObject() : undefined;
  }

  stream(): T[] {
    const beans = this.#wiring.registry.all(this.#key, this.#selector);
    return beans.filter((bean) => bean !== this.#holder).map((bean) => borrow(bean, this.#holder) as T);
  }

  #candidates(): number {
    return this.#wiring.registry.candidates(this.#key, this.#selector, this.#holder).length;
  }
}
