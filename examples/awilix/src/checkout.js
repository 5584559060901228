export class Checkout {
  constructor({ session, receiptPrinter }) {
    this.session = session;
    this.receiptPrinter = receiptPrinter;
  }

  pay(customer, prices) {
    this.session.customer = customer;
    return this.receiptPrinter.print(prices.reduce((total, price) => total + price, 0));
  }
}
