import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { AppModule } from '../src/app.module';

let app: INestApplication;

async function order(title: string, customer: string): Promise<Response> {
  return fetch(`${await app.getUrl()}/orders/${title}`, { method: 'POST', headers: { 'x-customer': customer } });
}

beforeAll(async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  app = module.createNestApplication({ forceCloseConnections: true });
  await app.listen(0, '127.0.0.1');
});

afterAll(() => app.close());

test('lists the books', async () => {
  const response = await fetch(`${await app.getUrl()}/books`);
  expect(await response.json()).toEqual(['atlas', 'sonnets']);
});

test('books each order to its own customer', async () => {
  const customers = Array.from({ length: 11 }, (_, index) => `customer ${index}`);
  const orders = await Promise.all(customers.map(async (customer) => (await order('atlas', customer)).json()));
  expect(orders).toEqual(customers.map((customer) => ({ customer, title: 'atlas', price: 40 })));
});

test('refuses a book that it does not have', async () => {
  expect((await order('almanac', 'customer 0')).status).toBe(404);
});
