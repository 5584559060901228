import { Component, inject } from 'beanscope/container';
import { Cart } from './cart.js';
import { Payment } from './payment.js';
import { Visit } from './visit.js';

export class Checkout {
  cart = inject(Cart);
  visit = inject(Visit);
  // The mistake: Checkout is a singleton, so this is one Payment for every customer.
  payment = inject(Payment);

  pay() {
    const payment = this.payment;
    for (const cents of this.cart.takeAll()) payment.add(cents);
    return { charged: payment.total(), reference: this.visit.reference() };
  }
}
Component()(Checkout);
