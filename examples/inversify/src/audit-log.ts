import { inject, injectable } from 'inversify';
import { UnitOfWork } from './unit-of-work.js';

@injectable()
export class AuditLog {
  constructor(@inject(UnitOfWork) private readonly work: UnitOfWork) {}

  record(entry: string): void {
    this.work.add(`audit: ${entry}`);
  }
}
