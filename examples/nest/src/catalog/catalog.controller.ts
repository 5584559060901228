import { Controller, Get } from '@nestjs/common';
import { CatalogService } from './catalog.service';

@Controller('books')
export class CatalogController {
  constructor(private readonly catalog: CatalogService) {}

  @Get()
  list(): string[] {
    return this.catalog.titles();
  }
}
