import { Injectable } from '@nestjs/common';
import { Cron } from '@nestjs/schedule';
import { TaggedLog } from '../audit/tagged-log';
import { OrderService } from '../orders/order.service';

@Injectable()
export class ReminderJob {
  constructor(
    private readonly orders: OrderService,
    private readonly log: TaggedLog,
  ) {
    log.tag = 'reminders';
  }

  @Cron('0 9 * * *')
  remind(): void {
    for (const order of this.orders.unpaid()) {
      console.log(this.log.line(order.customer));
    }
  }
}
