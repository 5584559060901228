import { asClass, createContainer } from 'awilix';
import { Checkout } from './checkout.js';
import { ReceiptPrinter } from './receipt-printer.js';
import { Session } from './session.js';

const container = createContainer();
container.register({
  session: asClass(Session).scoped(),
  receiptPrinter: asClass(ReceiptPrinter).singleton(),
  checkout: asClass(Checkout).scoped(),
});

export async function order(customer, prices) {
  const scope = container.createScope();
  try {
    return scope.resolve('checkout').pay(customer, prices);
  } finally {
    await scope.dispose();
  }
}
