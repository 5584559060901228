import { Module } from '@nestjs/common';
import { AuditTrail } from './audit-trail';
import { TaggedLog } from './tagged-log';

@Module({ providers: [AuditTrail, TaggedLog], exports: [AuditTrail, TaggedLog] })
export class AuditModule {}
