import { Component, createContext, inject } from 'beanscope/container';

@Component({ scope: 'prototype' })
class Payment {
  private total = 0;

  add(amount: number): number {
    return (this.total += amount);
  }
}

@Component()
class Checkout {
  private readonly payment = inject(Payment);

  pay(amount: number): number {
    return this.payment.add(amount);
  }
}

const context = await createContext({ beans: [Payment, Checkout] });

export function handle(amount: number): Promise<number> {
  return context.runInRequest(() => context.getBean(Checkout).pay(amount));
}
