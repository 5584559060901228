import { once } from 'node:events';
import { createServer } from 'node:http';
import { createContext, withScopes } from 'beanscope/container';
import { Cart } from './cart.js';
import { Checkout } from './checkout.js';
import { Payment } from './payment.js';
import { Visit } from './visit.js';

const BOOK_CENTS = 1200;

/** @param {number} port */
export async function startShop(port) {
  const context = await createContext({ name: 'shop', beans: [Cart, Checkout, Payment, Visit] });
  const server = createServer(withScopes(context, (request, response) => {
    const route = `${request.method} ${request.url}`;
    response.setHeader('Content-Type', 'application/json');
    if (route === 'POST /cart') response.end(JSON.stringify({ books: context.getBean(Cart).add(BOOK_CENTS) }));
    else if (route === 'POST /checkout') response.end(JSON.stringify(context.getBean(Checkout).pay()));
    else response.writeHead(404).end(JSON.stringify({ routes: ['POST /cart', 'POST /checkout'] }));
  }));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    async stop() {
      await once(server.close(), 'close');
      await context.close();
    },
  };
}

if (process.argv[1] === import.meta.filename) {
  const shop = await startShop(Number(process.env.PORT ?? 3000));
  console.log(`The shop is at ${shop.url}`);
  process.once('SIGINT', shop.stop);
}
