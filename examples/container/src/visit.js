import { randomUUID } from 'node:crypto';
import { Component } from 'beanscope/container';

/** One for each request. */
export class Visit {
  id = randomUUID();

  reference() {
    return this.id;
  }
}
Component({ scope: 'request', proxyMode: 'targetClass' })(Visit);
