export class ReceiptPrinter {
  constructor({ session }) {
    this.session = session;
  }

  print(total) {
    return `${this.session.customer} paid ${total}`;
  }
}
