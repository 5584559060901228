import { injectable } from 'inversify';

@injectable()
export class UnitOfWork {
  private pending: string[] = [];

  add(change: string): void {
    this.pending.push(change);
  }

  commit(): string[] {
    return this.pending.splice(0);
  }
}
