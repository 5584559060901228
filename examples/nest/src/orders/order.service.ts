import { Injectable } from '@nestjs/common';
import { AuditTrail } from '../audit/audit-trail';
import { CatalogService } from '../catalog/catalog.service';
import { OrderStore, type Order } from './order.store';

@Injectable()
export class OrderService {
  constructor(
    private readonly audit: AuditTrail,
    private readonly catalog: CatalogService,
    private readonly store: OrderStore,
  ) {}

  place(title: string): Order {
    const order = { customer: this.audit.customer(), title, price: this.catalog.priceOf(title) };
    this.store.orders.push(order);
    return order;
  }

  unpaid(): Order[] {
    return this.store.orders;
  }
}
