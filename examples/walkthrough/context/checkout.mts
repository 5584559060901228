import { ApplicationContext, Component, createContext, inject } from 'beanscope/container';

@Component({ scope: 'prototype' })
class Payment {
  private total = 0;

  add(amount: number): number {
    return (this.total += amount);
  }
}

@Component()
class Checkout {
  private readonly context = inject(ApplicationContext);

  pay(amount: number): number {
    return this.context.getBean(Payment).add(amount);
  }
}

const context = await createContext({ beans: [Payment, Checkout] });

export function handle(amount: number): Promise<number> {
  return context.runInRequest(() => context.getBean(Checkout).pay(amount));
}
