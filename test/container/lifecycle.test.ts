import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import {
  bean,
  CircularDependencyError,
  type ContainerObserver,
  createContext,
  createContextCache,
  type Creation,
  type CustomScope,
  inject,
  injectProvider,
  token,
} from '../../runtime/container/index';

let log: string[];
beforeEach(() => void (log = []));
afterEach(() => vi.useRealTimers());

const turn = () => new Promise(setImmediate);
class Logged {
  destroy(): unknown {
    return log.push(this.constructor.name);
  }
}
class Store extends Logged {}
class Broken {
  destroy() {
    throw new Error('stuck');
  }
}

describe('starting', () => {
  const Url = token<string>('url');

  test('holders get async beans finished, and are built once wherever they are listed', async () => {
    class Pool {
      url = inject(Url);
      open = false;
      async afterPropertiesSet() {
        await turn();
        this.open = true;
      }
    }
    class Shop {
      counted = log.push('shop');
      sawOpen = inject(Pool).open;
    }
    const context = await createContext({
      beans: [Shop, Pool, bean(Url, { factory: async () => (await turn(), log.push('url'), 'db:') })],
    });
    expect([context.getBean(Shop).sawOpen, context.getBean(Pool).url, log]).toEqual([true, 'db:', ['url', 'shop']]);
  });

  test('a chain of async factories starts in any order', async () => {
    const link = (name: string, needs?: string) =>
      bean(name, {
        factory: async () => {
          const rest = needs ? inject<string>(needs) : '';
          await turn();
          log.push(name);
          return name + rest;
        },
      });
    const context = await createContext({ beans: [link('a', 'b'), link('b', 'c'), link('c')] });
    expect([context.getBean('a'), log]).toEqual(['abc', ['c', 'b', 'a']]);
  });

  test('a cycle of async factories is an error and no deadlock', async () => {
    const direct = [bean('a', { factory: async () => inject('b') }), bean('b', { factory: async () => inject('a') })];
    await expect(createContext({ beans: direct })).rejects.toThrow(CircularDependencyError);
    const late = bean('a', { factory: async (b = injectProvider('b')) => (await turn(), b.get()) });
    await expect(createContext({ beans: [late, bean('b', { factory: async () => inject('a') })] })).rejects.toThrow(
      CircularDependencyError,
    );
  });

  test('a constructor that catches errors around inject() still gets the finished bean', async () => {
    class Shop {
      url = 'fallback';
      constructor() {
        try {
          this.url = inject(Url);
        } catch {
          /* It keeps the fallback. */
        }
      }
    }
    const context = await createContext({ beans: [Shop, bean(Url, { factory: () => Promise.resolve('db:') })] });
    expect(context.getBean(Shop).url).toBe('db:');
  });

  test('a prototype that an interrupted holder had injected is not built twice', async () => {
    class Payment {
      serial = log.push('payment');
    }
    class Shop {
      first = inject(Payment);
      second = inject(Payment);
      url = inject(Url);
      third = inject(Payment);
    }
    const context = await createContext({
      beans: [Shop, bean(Payment, { scope: 'prototype' }), bean(Url, { factory: () => Promise.resolve('db:') })],
    });
    const { first, second, third } = context.getBean(Shop);
    expect([first.serial, second.serial, third.serial, log.length]).toEqual([1, 2, 3, 3]);
  });

  test('after startup nothing can wait for an async bean, and what it made is destroyed', async () => {
    const context = await createContext({ beans: [bean(Store, { lazy: true, factory: async () => new Store() })] });
    expect(() => context.getBean(Store)).toThrow('only startup can wait for');
    await turn();
    expect(log).toEqual(['Store']);
  });

  test.each([
    [
      'a constructor',
      class Shop {
        constructor() {
          inject(Store);
          throw new Error('no');
        }
      },
    ],
    [
      'an async hook',
      class Shop {
        store = inject(Store);
        async afterPropertiesSet() {
          await turn();
          throw new Error('no');
        }
      },
    ],
  ])('when %s fails, what was built is destroyed', async (_, Shop) => {
    await expect(createContext({ beans: [Shop, Store] })).rejects.toThrow('Shop (singleton) could not be built: no');
    expect(log).toEqual(['Store']);
  });

  test('a cache keeps neither a failed start nor a closed context', async () => {
    let attempts = 0;
    const config = {
      beans: [
        bean('attempt', {
          factory: () => {
            if (++attempts === 1) throw new Error('no');
            return attempts;
          },
        }),
      ],
    };
    const cache = createContextCache();
    await expect(cache.get(config)).rejects.toThrow('no');
    await (await cache.get(config)).close();
    expect((await cache.get(config)).getBean('attempt')).toBe(3);
  });
});

describe('closing', () => {
  test('waits for each hook, goes past those that fail, and happens once', async () => {
    class Slow extends Logged {
      override async destroy() {
        await turn();
        super.destroy();
      }
    }
    class Rejecting {
      async destroy() {
        throw new Error('refused');
      }
    }
    const context = await createContext({ beans: [Store, Broken, Rejecting, Slow] });
    await expect(context.close()).rejects.toMatchObject({
      errors: [{ cause: { message: 'refused' } }, { cause: { message: 'stuck' } }],
    });
    await expect(context.close()).rejects.toThrow('A destroy hook of Broken (singleton) threw: stuck');
    expect(log).toEqual(['Slow', 'Store']);
  });

  test('a holder goes before what it fetched later', async () => {
    class Till extends Logged {
      stores = injectProvider(Store);
    }
    class Shop extends Logged {
      till = inject(Till);
    }
    const context = await createContext({ beans: [Shop, Till, bean(Store, { lazy: true })] });
    context.getBean(Till).stores.get();
    await context.close();
    expect(log).toEqual(['Shop', 'Till', 'Store']);
  });

  test('sessions end before application beans, and those before the singletons they hold', async () => {
    class Totals extends Logged {
      store = inject(Store);
    }
    class Cart extends Logged {
      totals = inject(Totals);
    }
    const context = await createContext({
      beans: [Store, bean(Totals, { scope: 'application' }), bean(Cart, { scope: 'session' })],
    });
    await context.runInRequest(() => context.getBean(Cart), { session: 'ada' });
    await context.close();
    expect(log).toEqual(['Cart', 'Totals', 'Store']);
  });
});

describe('scopes', () => {
  test('a request that throws still destroys its beans, and a failed hook goes to onError', async () => {
    class Slow extends Logged {
      store = inject(Store);
      broken = inject(Broken);
      override async destroy() {
        await turn();
        super.destroy();
      }
    }
    const onError = vi.fn();
    const context = await createContext({
      beans: [Slow, Store, Broken].map((each) => bean<unknown>(each, { scope: 'request' })),
      onError,
    });
    const fail = () => {
      context.getBean(Slow);
      throw new Error('no');
    };
    for (const work of [fail, async () => fail()]) {
      await expect(context.runInRequest(work)).rejects.toThrow('no');
      expect(log.splice(0)).toEqual(['Slow', 'Store']);
    }
    expect(onError.mock.calls).toMatchObject([[{ name: 'BeanDestructionError' }], [{ name: 'BeanDestructionError' }]]);
  });

  test('what a destroy hook builds in its request is destroyed too', async () => {
    class Audit extends Logged {
      stores = injectProvider(Store);
      override destroy() {
        this.stores.get();
        return super.destroy();
      }
    }
    const context = await createContext({ beans: [bean(Audit, { scope: 'request' }), bean(Store, { scope: 'request' })] });
    await context.runInRequest(() => context.getBean(Audit));
    expect(log).toEqual(['Audit', 'Store']);
  });

  test('work that outlives its request, or has no session, is told so', async () => {
    const context = await createContext({ beans: [bean(Store, { scope: 'request' }), bean(Logged, { scope: 'session' })] });
    const { late } = await context.runInRequest(() => ({ late: turn().then(() => context.getBean(Store)) }));
    await expect(late).rejects.toThrow('after its request ended');
    await expect(context.runInRequest(() => context.getBean('logged'))).rejects.toThrow('has no HTTP session');
  });

  test('the bound evicts the longest idle session, and one in use neither goes first nor expires', async () => {
    vi.useFakeTimers();
    class Cart {
      owner = '';
      destroy() {
        log.push(this.owner);
      }
    }
    const context = await createContext({ beans: [bean(Cart, { scope: 'session' })], sessions: { max: 3, timeoutMs: 1000 } });
    const visit = (session: string, stay?: Promise<void>) =>
      context.runInRequest(() => ((context.getBean(Cart).owner = session), stay), { session });
    const busy = visit('busy', new Promise((resolve) => setTimeout(resolve, 5000)));
    for (const session of ['ada', 'bob', 'ada', 'cy']) await visit(session);
    expect(log).toEqual(['bob']);
    await vi.advanceTimersByTimeAsync(5000);
    await busy;
    expect(log).toEqual(['bob', 'ada', 'cy']);
    await vi.advanceTimersByTimeAsync(1000);
    expect(log).toEqual(['bob', 'ada', 'cy', 'busy']);
  });

  test('a custom scope keeps and destroys its instances', async () => {
    const kept = new Map<string, unknown>();
    const callbacks: (() => unknown)[] = [];
    const tenant: CustomScope = {
      get: (name, create) => kept.get(name) ?? kept.set(name, create()).get(name),
      registerDestructionCallback: (_name, callback) => void callbacks.push(callback),
    };
    const context = await createContext({
      beans: [bean(Store, { scope: 'tenant' }), bean(Broken, { scope: 'unknown' })],
      scopes: { tenant },
    });
    const first = context.getBean(Store);
    expect(context.getBean(Store)).toBe(first);
    kept.clear();
    for (const callback of [...callbacks, ...callbacks]) callback();
    expect([log, context.getBean(Store) === first]).toEqual([['Store'], false]);
    expect(() => context.getBean(Broken)).toThrow("no scope named 'unknown'");
  });
});

describe('an observer', () => {
  function recorder() {
    const creations: Creation[] = [];
    const scopes = new Map<object | null, string>([[null, 'none']]);
    const observer: ContainerObserver = {
      contextOpened: (_context, name, parent) => log.push(`open ${name} under ${parent ? 'a parent' : 'none'}`),
      contextReached: (_context, stage) => log.push(stage),
      scopeOpened: (_context, scope, name, within) =>
        log.push(`open ${scopes.set(scope, name).get(scope)} in ${scopes.get(within)}`),
      scopeEnded: (scope) => log.push(`end ${scopes.get(scope)}`),
      created: (creation) => (
        creations.push(creation),
        log.push(`${creation.bean.name} for ${creation.cause?.name ?? 'none'} in ${scopes.get(creation.scope)}`)
      ),
      ranHook: (instance, phase) => log.push(`${phase} ${(instance as object).constructor.name}`),
      destroyed: ({ name }) => log.push(`destroyed ${name}`),
    };
    return { observer, creations };
  }

  test('is told of each step, with real instances', async () => {
    class Payment {}
    class Visit {
      touch() {}
    }
    class Cart {}
    class Shop {
      store = inject(Store);
      payment = inject(Payment);
      payments = injectProvider(Payment);
      visit = inject(Visit);
      afterPropertiesSet() {}
    }
    const { observer, creations } = recorder();
    const context = await createContext({
      observer,
      name: 'shop',
      beans: [
        Shop,
        bean(Store, { advice: [({ proceed }) => proceed()] }),
        bean(Payment, { scope: 'prototype' }),
        bean(Visit, { scope: 'request', proxyMode: 'targetClass' }),
        bean(Cart, { scope: 'session', factory: () => new Cart() }),
      ],
    });
    const shop = context.getBean(Shop);
    await context.runInRequest(() => [shop.visit.touch(), shop.payments.get(), context.getBean(Cart)], { session: 'ada' });
    await context.close();
    expect(log).toEqual([
      'open shop under none',
      'store for shop in none',
      'payment for shop in none',
      'shop for none in none',
      'post-construct Shop',
      'started',
      'open session in none',
      'open request in session',
      'visit for shop in request',
      'payment for shop in request',
      'cart for none in session',
      'destroyed visit',
      'end request',
      'closing',
      'destroyed cart',
      'end session',
      'destroyed shop',
      'Store',
      'pre-destroy Store',
      'destroyed store',
      'close',
    ]);
    const [store, payment, holder, , secondPayment, cart] = creations;
    expect(store?.instance).not.toBe(shop.store);
    expect(holder?.holds.map((held) => [store?.instance, shop.payment].indexOf(held))).toEqual([0, 1]);
    expect(secondPayment?.bean).toBe(payment?.bean);
    expect(cart?.bean).toEqual({ name: 'cart', beanClass: null, className: null, scope: 'session', file: null });
  });

  test("under a run, it is the probe's, and a bean knows its file", async () => {
    const { observer, creations } = recorder();
    const probe = Symbol.for('beanscope.probe');
    const earlier = Reflect.get(process, probe) as unknown;
    Reflect.set(process, probe, () => observer);
    try {
      await createContext({ beans: [bean(Store)] });
    } finally {
      Reflect.set(process, probe, earlier);
    }
    expect(creations.map((creation) => creation.bean.file)).toEqual([import.meta.filename]);
  });
});
