import { Injectable, NotFoundException } from '@nestjs/common';
import { TaggedLog } from '../audit/tagged-log';

const PRICES = new Map([['atlas', 40], ['sonnets', 12]]);

@Injectable()
export class CatalogService {
  constructor(private readonly log: TaggedLog) {
    log.tag = 'catalog';
  }

  titles(): string[] {
    return [...PRICES.keys()];
  }

  priceOf(title: string): number {
    const price = PRICES.get(title);
    if (price === undefined) throw new NotFoundException(this.log.line(`no such book: ${title}`));
    return price;
  }
}
