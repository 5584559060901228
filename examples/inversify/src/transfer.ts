import { inject, injectable } from 'inversify';
import { AuditLog } from './audit-log.js';
import { UnitOfWork } from './unit-of-work.js';

@injectable()
export class Transfer {
  constructor(
    @inject(UnitOfWork) private readonly work: UnitOfWork,
    @inject(AuditLog) private readonly audit: AuditLog,
  ) {}

  /** Returns the changes that were committed. */
  send(amount: number, from: string, to: string): string[] {
    this.work.add(`${from} -${amount}`);
    this.work.add(`${to} +${amount}`);
    this.audit.record(`${amount} from ${from} to ${to}`);
    return this.work.commit();
  }
}
