import { Component } from 'beanscope/container';

/** One for each HTTP session. The proxy lets a singleton hold it. */
export class Cart {
  /** @type {number[]} */
  prices = [];

  /** @param {number} cents */
  add(cents) {
    return this.prices.push(cents);
  }

  takeAll() {
    return this.prices.splice(0);
  }
}
Component({ scope: 'session', proxyMode: 'targetClass' })(Cart);
