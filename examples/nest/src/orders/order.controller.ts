import { Controller, Param, Post, UseGuards } from '@nestjs/common';
import { CustomerGuard } from './customer.guard';
import { OrderService } from './order.service';
import type { Order } from './order.store';

@Controller('orders')
@UseGuards(CustomerGuard)
export class OrderController {
  constructor(private readonly orders: OrderService) {}

  @Post(':title')
  place(@Param('title') title: string): Order {
    return this.orders.place(title);
  }
}
