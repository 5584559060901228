import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { order } from '../src/shop.js';

describe('a receipt', () => {
  it('names the customer', async () => {
    assert.equal(await order('customer 1', [12]), 'customer 1 paid 12');
  });

  it('has the total', async () => {
    assert.match(await order('customer 2', [12, 8]), /paid 20$/);
  });

  it('is printed for an empty cart', async () => {
    assert.match(await order('customer 3', []), /paid 0$/);
  });
});
