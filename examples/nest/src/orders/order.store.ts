import { Injectable } from '@nestjs/common';

export interface Order {
  customer: string;
  title: string;
  price: number;
}

@Injectable()
export class OrderStore {
  readonly orders: Order[] = [];
}
