import { types } from 'node:util';

export interface Marks<V> {
  get: (object: object) => V | undefined;
  set: (object: object, value: V) => void;
  /** The object's mark, made on first use. */
  ensure: (object: object, make: () => V) => V;
}

/** A base class whose constructor returns an object makes a subclass's fields go onto that object. */
const Returning = function (object: object): object {
  return object;
} as unknown as new (object: object) => object;

/**
 * A WeakMap for objects that come and go by the thousand. It puts a private field on each, which no other code can see
 * and which goes with the object, whereas a WeakMap's table stays as large as it has ever been.
 */
export function createMarks<V>(): Marks<V> {
  const sealed = new WeakMap<object, V>();
  class Marked extends Returning {
    #value: V | undefined;

    static get(object: object): V | undefined {
      return #value in object ? object.#value : sealed.get(object);
    }

    static set(object: object, value: V): void {
      if (#value in object) object.#value = value;
      // Asking a proxy whether it is extensible would run the user's code.
      else if (types.isProxy(object) || !Object.isExtensible(object)) sealed.set(object, value);
      else new Marked(object).#value = value;
    }
  }
  return {
    get: (object) => Marked.get(object),
    set: (object, value) => {
      Marked.set(object, value);
    },
    ensure(object, make) {
      let value = Marked.get(object);
      if (value === undefined) Marked.set(object, (value = make()));
      return value;
    },
  };
}
