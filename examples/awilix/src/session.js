export class Session {
  customer = 'guest';
}
