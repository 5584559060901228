// Compiled by package.test.mjs under each kind of decorators. It prints what happened.
import {
  bean,
  Component,
  createContext,
  inject,
  injectAll,
  injectProvider,
  Lookup,
  PostConstruct,
  PreDestroy,
  token,
} from 'beanscope/container';

const log: string[] = [];

interface Numbered {
  id(): number;
}
const Numbered = token<Numbered>('numbered', { methods: ['id'] });

@Component({ scope: 'prototype', provides: [Numbered] })
class Payment implements Numbered {
  private static built = 0;
  private readonly serial = ++Payment.built;
  id(): number {
    return this.serial;
  }
}

abstract class Service {
  @PostConstruct()
  protected async connect(): Promise<void> {
    await Promise.resolve();
    log.push('connected');
  }

  @PreDestroy()
  disconnect(): void {
    log.push('never: it is overridden');
  }
}

@Component()
class Checkout extends Service {
  readonly kept = inject(Payment);
  readonly first = this.fresh();

  @Lookup(Numbered, { name: 'payment' })
  fresh(): Numbered {
    throw new Error('The container replaces this method.');
  }

  @PostConstruct()
  afterPropertiesSet(): void {
    log.push('ready');
  }

  override disconnect(): void {
    log.push('disconnected');
  }
}

class Clock {
  private constructor() {}
  now(): number {
    return 0;
  }
}

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Never called: the compiler is the test. */
export function types() {
  const injected = [
    inject(Payment),
    inject(Service),
    inject(Clock),
    inject(Numbered, { lazy: true }),
    inject(Payment, { optional: true }),
    injectAll(Numbered),
    injectProvider(Clock).getObject(),
    inject('payment'),
  ] as const;
  const exact: Same<
    typeof injected,
    readonly [Payment, Service, Clock, Numbered, Payment | undefined, Numbered[], Clock, unknown]
  > = true;
  // @ts-expect-error The factory must make a Numbered.
  bean(Numbered, { factory: () => 'text' });
  // @ts-expect-error A Clock is no Numbered.
  bean(Numbered, { useClass: Clock });
  // @ts-expect-error Numbered has no such method.
  token<Numbered>('numbered', { methods: ['missing'] });
  return [injected, exact];
}

async function main(): Promise<void> {
  await using context = await createContext({ beans: [Checkout, Payment] });
  const checkout = context.getBean(Checkout);
  log.push([checkout.kept, checkout.first, checkout.fresh(), checkout.fresh()].map((payment) => payment.id()).join());
}

void main().then(() => console.log(log.join(' | ')));
