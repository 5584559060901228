import { Test } from '@nestjs/testing';
import { CatalogController } from '../src/catalog/catalog.controller';
import { CatalogModule } from '../src/catalog/catalog.module';
import { CatalogService } from '../src/catalog/catalog.service';

test('the controller lists what the service has', async () => {
  const module = await Test.createTestingModule({ imports: [CatalogModule] })
    .overrideProvider(CatalogService)
    .useValue({ titles: () => ['almanac'] })
    .compile();
  expect(module.get(CatalogController).list()).toEqual(['almanac']);
  await module.close();
});
