import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startShop } from '../src/main.js';

/** Starts a shop for one test, and gives two customers who each keep their own cookie. */
async function customers(t) {
  const shop = await startShop(0);
  t.after(shop.stop);
  const customer = (cookie = '') => async (path) => {
    const response = await fetch(shop.url + path, { method: 'POST', headers: { cookie } });
    cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    return response.json();
  };
  return [customer(), customer()];
}

test('each customer has a cart', async (t) => {
  const [ada, bob] = await customers(t);
  assert.deepEqual([await ada('/cart'), await ada('/cart'), await bob('/cart')], [{ books: 1 }, { books: 2 }, { books: 1 }]);
});

test('each request has a reference', async (t) => {
  const [ada] = await customers(t);
  assert.notEqual((await ada('/checkout')).reference, (await ada('/checkout')).reference);
});

test("the mistake: Bob is charged for Ada's book too", async (t) => {
  const [ada, bob] = await customers(t);
  await Promise.all([ada('/cart'), bob('/cart')]);
  assert.equal((await ada('/checkout')).charged, 1200);
  // Once Checkout takes a new Payment for each order, this is 1200.
  assert.equal((await bob('/checkout')).charged, 2400);
});
