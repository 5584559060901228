import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module';
import { CatalogModule } from '../catalog/catalog.module';
import { OrderController } from './order.controller';
import { OrderService } from './order.service';
import { OrderStore } from './order.store';

@Module({
  imports: [AuditModule, CatalogModule],
  controllers: [OrderController],
  providers: [OrderService, OrderStore],
  exports: [OrderService, OrderStore],
})
export class OrdersModule {}
