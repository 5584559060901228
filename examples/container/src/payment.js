import { Component } from 'beanscope/container';

/** What one customer is charged for one order. */
export class Payment {
  cents = 0;

  /** @param {number} cents */
  add(cents) {
    this.cents += cents;
  }

  total() {
    return this.cents;
  }
}
Component({ scope: 'prototype' })(Payment);
