import { Module } from '@nestjs/common';
import { ScheduleModule } from '@nestjs/schedule';
import { CatalogModule } from './catalog/catalog.module';
import { OrdersModule } from './orders/orders.module';
import { RemindersModule } from './reminders/reminders.module';

@Module({ imports: [ScheduleModule.forRoot(), CatalogModule, OrdersModule, RemindersModule] })
export class AppModule {}
