import { describe, expect, test } from 'vitest';
import {
  bean,
  BeanCreationError,
  BeanDefinitionError,
  CircularDependencyError,
  Component,
  ContextClosedError,
  createContext,
  inject,
  injectAll,
  injectProvider,
  proxyFactory,
  proxyKindOf,
  token,
} from '../../runtime/container/index';

abstract class Card {
  abstract brand(): string;
}
class Visa extends Card {
  brand() {
    return 'visa';
  }
}
class Amex extends Card {
  brand() {
    return 'amex';
  }
}

describe('choosing a bean', () => {
  test('by primary, name, qualifier and collection', async () => {
    class Shop {
      chosen = [
        inject(Card),
        inject(Card, { name: 'visa' }),
        inject(Card, { qualifier: 'cheap' }),
        inject(Card, { qualifier: 'visa' }),
      ];
      all = injectAll(Card);
      cheap = injectAll(Card, { qualifier: 'cheap' });
      missing = inject('missing', { optional: true });
    }
    const context = await createContext({ beans: [Shop, bean(Visa, { qualifiers: ['cheap'] }), bean(Amex, { primary: true })] });
    const { chosen, all, cheap, missing } = context.getBean(Shop);
    expect([chosen, all, cheap].map((cards) => cards.map((card) => card.brand()))).toEqual([
      ['amex', 'visa', 'visa', 'visa'],
      ['visa', 'amex'],
      ['visa'],
    ]);
    expect(missing).toBeUndefined();
    expect([...context.getBeansOfType(Card).keys()]).toEqual(['visa', 'amex']);
  });

  test('a bean that wraps its own kind is given the others', async () => {
    class Logged extends Card {
      inner = inject(Card);
      all = injectAll(Card);
      brand() {
        return `logged ${this.inner.brand()} of ${this.all.length}`;
      }
    }
    expect((await createContext({ beans: [bean(Logged, { primary: true }), Visa] })).getBean(Card).brand()).toBe(
      'logged visa of 1',
    );
  });

  test('a definition overrides @Component options and replaces its listed class; a subclass inherits no options', async () => {
    const Base = Component({ scope: 'prototype', name: 'renamed' })(class Base {});
    class Derived extends Base {}
    const context = await createContext({ beans: [Base, bean(Base, { scope: 'singleton' }), Derived, Derived] });
    expect(context.getBeanNames()).toEqual(['renamed', 'derived']);
    for (const name of ['renamed', 'derived']) expect(context.getBean(name)).toBe(context.getBean(name));
  });

  test('useClass, factory and parameter defaults', async () => {
    const Label = token<string>('label');
    class Shop {
      constructor(readonly label = inject(Label)) {}
    }
    const context = await createContext({
      beans: [Shop, bean(Card, { useClass: Visa }), bean(Label, { factory: (card = inject(Card)) => card.brand() })],
    });
    expect([context.getBean(Shop).label, context.getBeanNames()]).toEqual(['visa', ['shop', 'card', 'label']]);
    expect(context.getBean(Visa)).toBe(context.getBean(Card));
  });

  test('a singleton may be undefined or null, and is still built once', async () => {
    let built = 0;
    const context = await createContext({
      beans: [bean('nothing', { factory: () => void built++ }), bean('null', { value: null })],
    });
    expect([context.getBean('nothing'), context.getBean('nothing'), context.getBean('null'), built]).toEqual([
      undefined,
      undefined,
      null,
      1,
    ]);
  });

  test('a later registration is seen by prototypes and providers that had already resolved', async () => {
    class Order {
      card = inject(Card);
    }
    const child = await createContext({
      beans: [bean(Order, { scope: 'prototype' })],
      parent: await createContext({ beans: [Visa] }),
    });
    const provider = child.getBeanProvider(Card);
    const brands = () => [child.getBean(Order).card.brand(), provider.get().brand()];
    expect([brands(), brands()].flat()).toEqual(['visa', 'visa', 'visa', 'visa']);
    child.registerSingleton('amex', new Amex());
    expect(brands()).toEqual(['amex', 'amex']);
  });

  test('instances of one class may inject different beans', async () => {
    let next: typeof Visa = Visa;
    class Order {
      card = inject(next);
    }
    const context = await createContext({ beans: [bean(Order, { scope: 'prototype' }), Visa, Amex] });
    expect([Visa, Amex, Amex, Visa].map((card) => ((next = card), context.getBean(Order).card.brand()))).toEqual([
      'visa',
      'amex',
      'amex',
      'visa',
    ]);
  });
});

describe('proxies', () => {
  test.each(['targetClass', 'interfaces'] as const)(
    "a factory's %s proxy and a lazy point forward any method, and can be awaited",
    async (proxyMode) => {
      let built = 0;
      const Stub = token<{ anything(by: number): number }>('stub');
      class Holder {
        lazy = inject(Stub, { lazy: true });
      }
      const factory = () => ({
        serial: ++built,
        anything(by: number) {
          return this.serial * by;
        },
      });
      const context = await createContext({ beans: [Holder, bean(Stub, { scope: 'prototype', proxyMode, factory })] });
      const proxy = await Promise.resolve(context.getBean(Stub));
      expect([built, proxyKindOf(proxy), proxy.anything(10), context.getBean(Holder).lazy.anything(10)]).toEqual([
        0,
        proxyMode,
        10,
        20,
      ]);
    },
  );

  test('accessors, private fields and abstract methods reach the target, which does not escape', async () => {
    class Cart {
      #total = 0;
      get total() {
        return this.#total;
      }
      set total(total) {
        this.#total = total;
      }
      add() {
        this.#total++;
        return this;
      }
    }
    class Holder {
      card = inject(Card, { lazy: true });
    }
    const context = await createContext({ beans: [Holder, Visa, bean(Cart, { scope: 'request', proxyMode: 'targetClass' })] });
    const cart = context.getBean(Cart);
    expect(await context.runInRequest(() => ((cart.total = 5), [cart.add() === cart, cart.total]))).toEqual([true, 6]);
    expect(context.getBean(Holder).card.brand()).toBe('visa');
  });
});

describe('errors', () => {
  test('a missing bean, with the whole path and the fix', async () => {
    class Till {
      card = inject(Card);
    }
    class Shop {
      till = inject(Till);
    }
    await expect(createContext({ beans: [Shop, bean(Till, { scope: 'prototype' })] })).rejects.toThrow(
      [
        'No bean matches Card.',
        'Resolution path: Shop (singleton) -> Till (prototype) -> Card',
        "Fix: Add Card to the context's beans, or inject it with { optional: true }.",
      ].join('\n  '),
    );
  });

  class Hen {
    egg: Egg = inject(Egg);
  }
  class Egg {
    hen = inject(Hen);
  }

  test('a cycle of singletons fails the start, and one of prototypes fails at getBean', async () => {
    await expect(createContext({ beans: [Hen, Egg] })).rejects.toMatchObject({
      name: 'CircularDependencyError',
      path: ['Hen (singleton)', 'Egg (singleton)', 'Hen (singleton)'],
    });
    const context = await createContext({ beans: [bean(Hen, { scope: 'prototype' }), bean(Egg, { scope: 'prototype' })] });
    expect(() => context.getBean(Hen)).toThrow(CircularDependencyError);
  });

  test('a scoped proxy or a provider breaks a cycle, even one that a hook walks', async () => {
    const proxied = await createContext({ beans: [Hen, bean(Egg, { proxyMode: 'targetClass' })] });
    expect(proxyKindOf(proxied.getBean(Hen).egg)).toBe('targetClass');
    class Nest {
      chicks = injectProvider<Chick>(Chick);
      first: Chick | undefined;
      afterPropertiesSet() {
        this.first = this.chicks.get();
      }
    }
    class Chick {
      nest = inject(Nest);
    }
    const nest = (await createContext({ beans: [Nest, Chick] })).getBean(Nest);
    expect(nest.first?.nest).toBe(nest);
  });

  test("a constructor's error is the cause, and the bean can be built afterwards", async () => {
    const cause = new Error('flaky');
    let attempts = 0;
    class Flaky {
      constructor() {
        if (++attempts % 2 === 1) throw cause;
      }
    }
    const context = await createContext({ beans: [bean(Flaky, { scope: 'prototype' })] });
    for (let round = 0; round < 2; round++) {
      expect(() => context.getBean(Flaky)).toThrow(
        expect.objectContaining({ constructor: BeanCreationError, cause, path: ['Flaky (prototype)'] }),
      );
      expect(() => inject(Flaky)).toThrow('while no bean was being built');
      expect(context.getBean(Flaky)).toBeInstanceOf(Flaky);
    }
  });

  test('an eager singleton cannot keep a request bean', async () => {
    class Shop {
      card = inject(Visa);
    }
    await expect(createContext({ beans: [Shop, bean(Visa, { scope: 'request' })] })).rejects.toThrow(
      /outside any request.*Shop \(singleton\) -> Visa \(request\).*proxyMode/s,
    );
  });

  test('a closed context gives out nothing, by any route', async () => {
    const context = await createContext({ beans: [Visa, bean(Amex, { scope: 'prototype', proxyMode: 'targetClass' })] });
    const [provider, proxy] = [context.getBeanProvider(Visa), context.getBean(Amex)];
    expect([provider.get().brand(), proxy.brand(), proxy.brand()]).toEqual(['visa', 'amex', 'amex']);
    await context[Symbol.asyncDispose]();
    for (const use of [() => context.getBean(Visa), () => provider.get(), () => proxy.brand()])
      expect(use).toThrow(ContextClosedError);
    await expect(context.runInRequest(() => 1)).rejects.toThrow(ContextClosedError);
  });

  const nothing = undefined as never;
  test.each([
    ['is neither a class nor a definition', () => ({ beans: [nothing] })],
    [
      'which is no key',
      () => ({
        beans: [
          class Shop {
            card = inject(nothing);
          },
        ],
      }),
    ],
    ['does not say how to make it', () => ({ beans: [bean(token('card'))] })],
    ['has both factory and value', () => ({ beans: [bean('one', { factory: () => 1, value: 1 })] })],
    ["are named 'card'", () => ({ beans: [bean(Card, { useClass: Visa }), bean(Card, { useClass: Amex })] })],
    ['has no method open()', () => ({ beans: [bean(Visa, { initMethod: 'open' })] })],
    ['which is no prototype', () => ({ beans: [Visa, proxyFactory('cards', { prototypeTarget: Visa })] })],
    ['has the proxyMode class', () => ({ beans: [bean(Visa, { proxyMode: 'class' as never })] })],
    ['a max of at least 1', () => ({ beans: [], sessions: { max: 0 } })],
    ['is built in', () => ({ beans: [], scopes: { request: { get: () => 1 } } })],
    ['is no ApplicationContext', () => ({ beans: [], parent: createContext({ beans: [] }) as never })],
  ])('a bad configuration: %s', async (message, config) => {
    const starting = Promise.resolve().then(() => createContext(config()));
    await expect(starting).rejects.toThrow(message);
    await expect(starting).rejects.toThrow(BeanDefinitionError);
  });
});
