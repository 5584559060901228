import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module';
import { OrdersModule } from '../orders/orders.module';
import { ReminderJob } from './reminder.job';

@Module({ imports: [AuditModule, OrdersModule], providers: [ReminderJob] })
export class RemindersModule {}
