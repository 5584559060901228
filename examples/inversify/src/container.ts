import { Container } from 'inversify';
import { AuditLog } from './audit-log.js';
import { Transfer } from './transfer.js';
import { UnitOfWork } from './unit-of-work.js';

export const container = new Container();
container.bind(UnitOfWork).toSelf().inRequestScope();
container.bind(AuditLog).toSelf().inSingletonScope();
container.bind(Transfer).toSelf();
