// One test for each behaviour that the container shares with Spring. Classes are marked by plain calls; package.test.mjs compiles the syntax.
import { afterEach, expect, test, vi } from 'vitest';
import {
  ApplicationContext,
  bean,
  type BeanOptions,
  Component,
  createApplicationScope,
  createContext,
  createContextCache,
  inject,
  injectProvider,
  type Interceptor,
  isProxy,
  NoSuchBeanError,
  NoUniqueBeanError,
  proxyFactory,
  proxyKindOf,
  ScopeNotActiveError,
  token,
} from '../../runtime/container/index';

afterEach(() => vi.useRealTimers());

/** A new class that numbers its instances. */
function counted(options: BeanOptions = {}) {
  return Component(options)(
    class Payment {
      static built = 0;
      static destroyed: number[] = [];
      serial = ++Payment.built;
      calls = 0;
      amount: number | undefined;
      id() {
        return this.serial;
      }
      count() {
        return ++this.calls;
      }
      setAmount(amount: number) {
        this.amount = amount;
      }
      getAmount() {
        return this.amount;
      }
      destroy() {
        Payment.destroyed.push(this.serial);
      }
    },
  );
}

const thrice = <T>(call: () => T): T[] => [call(), call(), call()];

test('1: a singleton is built once, at startup, and shared', async () => {
  const Payment = counted();
  class Shop {
    payment = inject(Payment);
  }
  class Till {
    payment = inject(Payment);
  }
  const context = await createContext({ beans: [Shop, Till, Payment] });
  expect(Payment.built).toBe(1);
  expect(context.getBean(Shop).payment).toBe(context.getBean(Till).payment);
  expect(context.getBean('payment')).toBe(context.getBean(Shop).payment);
  expect(Payment.built).toBe(1);
});

test('2: a prototype is new each time, and never destroyed', async () => {
  const Payment = counted({ scope: 'prototype' });
  const context = await createContext({ beans: [Payment] });
  expect(Payment.built).toBe(0);
  expect(thrice(() => context.getBean(Payment).id())).toEqual([1, 2, 3]);
  await context.runInRequest(() => context.getBean(Payment));
  await context.close();
  expect([Payment.built, Payment.destroyed]).toEqual([4, []]);
});

test('3: a prototype in a singleton is one instance across requests', async () => {
  const Payment = counted({ scope: 'prototype' });
  class Shop {
    payment = inject(Payment);
  }
  const context = await createContext({ beans: [Shop, Payment] });
  expect(await Promise.all(thrice(() => context.runInRequest(() => context.getBean(Shop).payment.count())))).toEqual([1, 2, 3]);
  expect(Payment.built).toBe(1);
});

test('4: one prototype in two singletons is two instances', async () => {
  const Payment = counted({ scope: 'prototype' });
  class Shop {
    payment = inject(Payment);
  }
  class Till {
    payment = inject(Payment);
  }
  const context = await createContext({ beans: [Shop, Till, Payment] });
  expect([context.getBean(Shop).payment.id(), context.getBean(Till).payment.id(), Payment.built]).toEqual([1, 2, 2]);
});

test('5: a prototype in a prototype is built with each holder', async () => {
  const Payment = counted({ scope: 'prototype' });
  class Order {
    payment = inject(Payment);
  }
  const context = await createContext({ beans: [bean(Order, { scope: 'prototype' }), Payment] });
  expect(Payment.built).toBe(0);
  expect(thrice(() => context.getBean(Order).payment.id())).toEqual([1, 2, 3]);
});

test('6: a class scoped proxy builds a target for each call', async () => {
  const Payment = counted({ scope: 'prototype', proxyMode: 'targetClass' });
  class Shop {
    payment = inject(Payment);
  }
  const context = await createContext({ beans: [Shop, Payment] });
  const { payment } = context.getBean(Shop);
  expect(context.getBean(Payment)).toBe(payment);
  expect(context.getBean(Payment)).toBe(payment);
  expect(Payment.built).toBe(0);
  expect(thrice(() => payment.id())).toEqual([1, 2, 3]);
  await context.close();
  expect(Payment.destroyed).toEqual([]);
});

test("7: an interface scoped proxy offers only the interface's methods", async () => {
  const Numbered = token<{ id(): number }>('numbered', { methods: ['id'] });
  const Payment = counted({ scope: 'prototype', proxyMode: 'interfaces', provides: [Numbered] });
  const context = await createContext({ beans: [Payment] });
  const proxy = context.getBean(Numbered);
  expect(Payment.built).toBe(0);
  expect(thrice(() => proxy.id())).toEqual([1, 2, 3]);
  expect([proxy instanceof Payment, 'count' in proxy, proxyKindOf(proxy)]).toEqual([false, false, 'interfaces']);
});

test('8: state set through a prototype proxy is lost', async () => {
  const Payment = counted({ scope: 'prototype', proxyMode: 'targetClass' });
  const proxy = (await createContext({ beans: [Payment] })).getBean(Payment);
  proxy.setAmount(5);
  expect([proxy.getAmount(), Payment.built]).toEqual([undefined, 2]);
});

test('9: advice changes no count, and sits between a scoped proxy and its target', async () => {
  const seen: string[] = [];
  const advise =
    (name: string): Interceptor =>
    ({ target, method, proceed }) => {
      seen.push(`${name} ${String(method)} on ${(target as { serial: number }).serial}`);
      return proceed();
    };
  const Single = counted({ name: 'single', advice: [advise('outer'), advise('inner')] });
  const Scoped = counted({ name: 'scoped', advice: [advise('scoped')], scope: 'prototype', proxyMode: 'targetClass' });
  const context = await createContext({ beans: [Single, Scoped] });
  expect([context.getBean(Single).count(), context.getBean(Single).count(), Single.built]).toEqual([1, 2, 1]);
  expect(seen.splice(0)).toEqual(['outer count on 1', 'inner count on 1', 'outer count on 1', 'inner count on 1']);
  expect(thrice(() => context.getBean(Scoped).id())).toEqual([1, 2, 3]);
  expect([proxyKindOf(context.getBean(Single)), proxyKindOf(context.getBean(Scoped))]).toEqual(['advice', 'targetClass']);
  await context.close();
  expect(seen).toEqual(['scoped id on 1', 'scoped id on 2', 'scoped id on 3']);
  expect(Single.destroyed).toEqual([1]);
});

test('10: class, equality and fields belong to the proxy', async () => {
  const Payment = counted({ scope: 'prototype', proxyMode: 'targetClass' });
  const context = await createContext({ beans: [Payment] });
  const proxy = context.getBean(Payment);
  expect([proxy instanceof Payment, proxy.constructor === Payment, proxy === context.getBean(Payment)]).toEqual([
    true,
    false,
    true,
  ]);
  expect([proxy.serial, isProxy(proxy), proxyKindOf(proxy), Payment.built]).toEqual([undefined, true, 'targetClass', 0]);
  proxy.amount = 5;
  expect([proxy.amount, proxy.getAmount()]).toEqual([5, undefined]);
  expect([new Payment(), null, 3].map(isProxy)).toEqual([false, false, false]);
});

test('11: an injected context and a context-aware bean get a new prototype for each getBean', async () => {
  const Payment = counted({ scope: 'prototype' });
  class Locator {
    context = inject(ApplicationContext);
  }
  class Aware {
    context: ApplicationContext | undefined;
    setApplicationContext(context: ApplicationContext) {
      this.context = context;
    }
  }
  const context = await createContext({ beans: [Locator, Aware, Payment] });
  expect(context.getBean(Aware).context).toBe(context);
  expect(thrice(() => context.getBean(Locator).context.getBean(Payment).id())).toEqual([1, 2, 3]);
  expect(context.getBean(Aware).context?.getBean('payment')).toMatchObject({ serial: 4 });
});

test('12: a provider resolves at each call', async () => {
  const Payment = counted({ scope: 'prototype' });
  const Card = token<string>('card');
  class Shop {
    payments = injectProvider(Payment);
    missing = injectProvider(token<string>('missing'));
    cards = injectProvider(Card);
  }
  const cards = ['visa', 'amex'].map((name) => bean(Card, { name, value: name }));
  const shop = (await createContext({ beans: [Shop, Payment, ...cards] })).getBean(Shop);
  expect(Payment.built).toBe(0);
  expect([
    shop.payments.getObject().id(),
    shop.payments.get().id(),
    shop.payments.getIfAvailable()?.id(),
    shop.payments.getIfUnique()?.id(),
  ]).toEqual([1, 2, 3, 4]);
  expect([
    shop.missing.getIfAvailable(),
    shop.missing.getIfAvailable('cash'),
    shop.missing.getIfAvailable(() => 'cheque'),
  ]).toEqual([undefined, 'cash', 'cheque']);
  expect(() => shop.missing.getObject()).toThrow(NoSuchBeanError);
  expect(() => shop.cards.getObject()).toThrow(NoUniqueBeanError);
  expect(() => shop.cards.getIfAvailable()).toThrow(NoUniqueBeanError);
  expect([shop.cards.getIfUnique(), shop.cards.stream()]).toEqual([undefined, ['visa', 'amex']]);
});

test('13: a lookup method returns a new prototype, and with two candidates fails at the call', async () => {
  class Card {
    constructor(readonly owner = 'nobody') {}
  }
  class Visa extends Card {}
  class Amex extends Card {}
  abstract class Shop {
    abstract visa(owner?: string): Card;
    abstract any(): Card;
    abstract named(): Card;
  }
  const beans = [
    bean(Shop, { lookups: { visa: Visa, any: Card, named: 'amex' } }),
    bean(Visa, { scope: 'prototype' }),
    bean(Amex, { scope: 'prototype' }),
  ];
  const shop = (await createContext({ beans })).getBean(Shop);
  expect(new Set(thrice(() => shop.visa())).size).toBe(3);
  expect(thrice(() => shop.visa('Ada').owner)).toEqual(['Ada', 'Ada', 'Ada']);
  expect(() => shop.any()).toThrow("2 beans match Card: 'visa', 'amex'");
  expect(shop.named()).toBeInstanceOf(Amex);
});

test('14: a proxy factory builds, configures and destroys a target for each call', async () => {
  const log: string[] = [];
  class Job {
    retries = 0;
    constructor(private readonly queue: string) {
      log.push('built');
    }
    run() {
      return `${this.queue} x${this.retries}`;
    }
    async runLater() {
      await Promise.resolve();
      log.push('ran');
    }
    fail() {
      throw new Error('no');
    }
    destroy() {
      log.push('destroyed');
    }
  }
  const Jobs = token<Job>('jobs');
  const beans = [
    bean(Job, { scope: 'prototype', args: ['mail'], properties: { retries: 3 } }),
    proxyFactory(Jobs, { prototypeTarget: Job }),
  ];
  const jobs = (await createContext({ beans })).getBean(Jobs);
  expect([log, proxyKindOf(jobs)]).toEqual([[], 'prototypeTarget']);
  expect([jobs.run(), jobs.run()]).toEqual(['mail x3', 'mail x3']);
  expect(() => jobs.fail()).toThrow('no');
  expect(log.splice(0)).toEqual(thrice(() => ['built', 'destroyed']).flat());
  await jobs.runLater();
  expect(log).toEqual(['built', 'ran', 'destroyed']);
});

test('15: a request bean is one for each request, follows await, and is destroyed at the end', async () => {
  const Payment = counted({ scope: 'request', proxyMode: 'targetClass' });
  const context = await createContext({ beans: [Payment] });
  const proxy = context.getBean(Payment);
  const serve = () =>
    context.runInRequest(async () => {
      const before = proxy.id();
      await new Promise(setImmediate);
      return [before, proxy.id(), Payment.destroyed.includes(before)];
    });
  expect(await Promise.all(thrice(serve))).toEqual([
    [1, 1, false],
    [2, 2, false],
    [3, 3, false],
  ]);
  expect(Payment.destroyed).toEqual([1, 2, 3]);
  expect(() => proxy.id()).toThrow(ScopeNotActiveError);
});

test('16: a session bean lasts until its session is invalidated or expires', async () => {
  vi.useFakeTimers();
  const Payment = counted({ scope: 'session' });
  const context = await createContext({ beans: [Payment], sessions: { timeoutMs: 1000 } });
  const visit = (session: string) => context.runInRequest(() => context.getBean(Payment).id(), { session });
  expect([await visit('ada'), await visit('bob'), await visit('ada')]).toEqual([1, 2, 1]);
  await context.invalidateSession('ada');
  expect(Payment.destroyed).toEqual([1]);
  await vi.advanceTimersByTimeAsync(600);
  expect(await visit('ada')).toBe(3);
  await vi.advanceTimersByTimeAsync(600);
  expect(Payment.destroyed).toEqual([1, 2]);
  await vi.advanceTimersByTimeAsync(600);
  expect(Payment.destroyed).toEqual([1, 2, 3]);
});

test("17: an application bean is shared by all of the application's contexts", async () => {
  const Payment = counted({ scope: 'application' });
  const application = createApplicationScope();
  const first = await createContext({ beans: [Payment], application });
  const second = await createContext({ beans: [Payment], application });
  const child = await createContext({ beans: [Payment], parent: second });
  const other = await createContext({ beans: [Payment] });
  expect(Payment.built).toBe(0);
  expect([first, second, child, other].map((context) => context.getBean(Payment).id())).toEqual([1, 1, 1, 2]);
  await first.close();
  await child.close();
  expect(Payment.destroyed).toEqual([]);
  await second.close();
  expect(Payment.destroyed).toEqual([1]);
});

test('18: a lazy bean is built once, at first use', async () => {
  const Payment = counted({ lazy: true });
  const context = await createContext({ beans: [Payment] });
  expect(Payment.built).toBe(0);
  expect(thrice(() => context.getBean(Payment).id())).toEqual([1, 1, 1]);
});

test('19: a lazy injection point resolves at each call, and breaks a cycle', async () => {
  const Payment = counted({ scope: 'prototype' });
  class Hen {
    payment = inject(Payment, { lazy: true });
    egg: Egg = inject(Egg, { lazy: true });
  }
  class Egg {
    hen = inject(Hen);
    mother() {
      return this.hen;
    }
  }
  const hen = (await createContext({ beans: [Egg, Hen, Payment] })).getBean(Hen);
  expect([Payment.built, proxyKindOf(hen.payment)]).toEqual([0, 'lazy']);
  expect(thrice(() => hen.payment.id())).toEqual([1, 2, 3]);
  expect(hen.egg.mother()).toBe(hen);
});

test('20: construct, inject, post-construct; and on close holders first', async () => {
  const log: string[] = [];
  class Store {
    constructor() {
      log.push('store constructed');
    }
    afterPropertiesSet() {
      log.push('store ready');
    }
    destroy() {
      log.push('store destroyed');
    }
  }
  class Shop {
    started = log.push('shop constructing');
    store = inject(Store);
    currency = '';
    setApplicationContext() {
      log.push('shop aware');
    }
    afterPropertiesSet() {
      log.push(`shop ready in ${this.currency}`);
    }
    open() {
      log.push('shop open');
    }
    destroy() {
      log.push('shop destroyed');
    }
    shut() {
      log.push('shop shut');
    }
  }
  const context = await createContext({
    beans: [bean(Shop, { properties: { currency: 'EUR' }, initMethod: 'open', destroyMethod: 'shut' }), Store],
  });
  expect(log.splice(0)).toEqual([
    'shop constructing',
    'store constructed',
    'store ready',
    'shop aware',
    'shop ready in EUR',
    'shop open',
  ]);
  await context.close();
  expect(log).toEqual(['shop destroyed', 'shop shut', 'store destroyed']);
});

test('21: one configuration twice is two singletons, and through a cache one', async () => {
  const Payment = counted();
  const config = { beans: [Payment] };
  expect([(await createContext(config)).getBean(Payment).id(), (await createContext(config)).getBean(Payment).id()]).toEqual([
    1, 2,
  ]);
  const cache = createContextCache();
  const [first, second] = await Promise.all([cache.get(config), cache.get({ beans: [Payment] })]);
  expect([first === second, Payment.built]).toEqual([true, 3]);
  expect((await cache.get({ ...config, name: 'other' })).getBean(Payment).id()).toBe(4);
  await cache.close();
  expect(Payment.destroyed).toEqual([4, 3]);
});

test("22: a child injects its parent's beans, and does not list them", async () => {
  const Payment = counted();
  class Shop {
    payment = inject(Payment);
  }
  const parent = await createContext({ beans: [Payment] });
  const child = await createContext({ beans: [Shop], parent });
  expect([child.getBeanNames(), child.getBeansOfType(Payment).size]).toEqual([['shop'], 0]);
  expect([child.containsBean('payment'), child.containsLocalBean('payment'), parent.containsBean(Shop)]).toEqual([
    true,
    false,
    false,
  ]);
  expect(child.ownerOf(Payment)).toBe(parent);
  vi.spyOn(parent.getBean(Payment), 'id').mockReturnValue(99);
  expect(child.getBean(Shop).payment.id()).toBe(99);
  await child.close();
  expect([Payment.built, Payment.destroyed]).toEqual([1, []]);
});

test('23: a registered instance comes back as it is, and can stand under a real context', async () => {
  const Payment = counted();
  class Shop {
    payment = inject(Payment);
  }
  const mock = { id: () => 99, destroy: vi.fn() };
  const parent = await createContext({ beans: [] });
  parent.registerSingleton('payment', mock, { provides: [Payment] });
  expect(parent.getBean('payment')).toBe(mock);
  expect((await createContext({ beans: [Shop], parent })).getBean(Shop).payment).toBe(mock);
  await parent.close();
  expect([Payment.built, mock.destroy.mock.calls]).toEqual([0, []]);
});

test('24: a static singleton is built anew as a prototype, but not through its factory method', async () => {
  class Clock {
    static built = 0;
    static readonly instance = new Clock();
    private constructor() {
      Clock.built++;
    }
  }
  const bypassing = await createContext({ beans: [bean(Clock, { scope: 'prototype' })] });
  expect(new Set([Clock.instance, bypassing.getBean(Clock), bypassing.getBean(Clock)]).size).toBe(3);
  const respecting = await createContext({ beans: [bean(Clock, { scope: 'prototype', factory: () => Clock.instance })] });
  expect(thrice(() => respecting.getBean(Clock) === Clock.instance)).toEqual([true, true, true]);
  expect(Clock.built).toBe(3);
});
