import { Component, createContext, Lookup } from 'beanscope/container';

@Component({ scope: 'prototype' })
class Payment {
  private total = 0;

  add(amount: number): number {
    return (this.total += amount);
  }
}

@Component()
class Checkout {
  @Lookup(Payment)
  protected newPayment(): Payment {
    throw new Error('The container overrides this method.');
  }

  pay(amount: number): number {
    return this.newPayment().add(amount);
  }
}

const context = await createContext({ beans: [Payment, Checkout] });

export function handle(amount: number): Promise<number> {
  return context.runInRequest(() => context.getBean(Checkout).pay(amount));
}
