import { expect, test } from 'vitest';
import { observe, start } from '../support/cli.mjs';
import { copyOfExample } from '../support/folders.mjs';
import { shopProject } from '../support/shop.mjs';

const spec = (override, body) => `import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { Log, ShopModule, Stock, Till } from './shop.js';
@Injectable() class FakeStock {}
test('sells', async () => {
  const module = await Test.createTestingModule(${override}).compile();
  ${body}
  await module.close();
});`;

const SPECS = {
  'whole.test': spec('{ imports: [ShopModule] }', 'await module.get(Till).sell();'),
  'class.test': spec(
    '{ imports: [ShopModule] }).overrideProvider(Stock).useClass(FakeStock',
    'expect(module.get(Stock)).toBeInstanceOf(FakeStock);',
  ),
  'value.test': spec('{ imports: [ShopModule] }).overrideProvider(Stock).useValue({}', 'expect(module.get(Stock)).toEqual({});'),
  'unit.test': spec('{ providers: [Stock, Log] }', 'expect(module.get(Stock).secret).toBe("wrong on purpose");'),
};

// Without the cache Jest has no timings, from which it might choose to use no workers.
const JEST = 'jest --maxWorkers=2 --no-cache';

test.each([
  ['Jest 29', 10, 'commonjs', JEST],
  ['Jest 30', 11, 'commonjs', JEST],
  [
    'Jest 30 with ES modules, from a script that sets NODE_OPTIONS',
    12,
    'module',
    `NODE_OPTIONS=--experimental-vm-modules ${JEST}`,
  ],
])('%s counts Nest %i across workers and overrides, through npm test', async (_name, version, format, script) => {
  const folder = shopProject(version, format, SPECS, { scripts: { test: script } });
  const { code, output, created, report } = await observe(folder, ['npm', 'test']);
  const plain = await start('npm', ['test'], { cwd: folder }).finished;
  const results = (text) => [...text.match(/^(?:PASS|FAIL) \S+|^Tests:.*/gm)].sort();
  expect([code, results(output)]).toEqual([plain.code, results(plain.stderr)]);
  expect(results(output)).toContain('Tests:       1 failed, 3 passed, 4 total');

  expect(created).toEqual({ Till: 3, RATE: 3, Stock: 2, FakeStock: 1, Log: 5, Cart: 1, Receipt: 1 });
  expect(report.beans.filter(({ observedOnly }) => observedOnly)).toMatchObject([
    { name: 'Stock', className: 'FakeStock', external: false, location: { file: 'dist/class.test.js' } },
  ]);
  expect(report.run).toMatchObject({ contexts: 4, processes: 2 });
});

test('the example, under ts-jest', async () => {
  const { code, created } = await observe(copyOfExample(), ['npm', 'test']);
  expect(code).toBe(0);
  expect(created).toEqual({
    AuditTrail: 12,
    OrderService: 12,
    OrderController: 12,
    ReminderJob: 0,
    CatalogController: 2,
    CatalogService: 1,
    CustomerGuard: 1,
    OrderStore: 1,
    TaggedLog: 1,
  });
});
