import { expect, test } from 'vitest';
import { whatIfOf } from '../../analyzer/model/what-if';
import { resultFile } from '../support/folders.mjs';
import { card, names, open, page, posted, settled, show } from './browser.mjs';
import { predictedShop, SHOP } from './dry-run.mjs';
import { setTheme } from './themes.mjs';

const text = (selector) => page.locator(selector).innerText();
const counts = (created) =>
  Object.fromEntries(Object.entries(created).map(([id, count]) => [id, { created: count, destroyed: 0 }]));
const withScopes = (report, scopes) => ({
  ...report,
  beans: report.beans.map((bean) =>
    scopes[bean.id] ? { ...bean, declaredScope: scopes[bean.id], effectiveScope: scopes[bean.id] } : bean,
  ),
});

test('another scope is tried from a picked bean, shown as a trial, and ended', async () => {
  const before = predictedShop();
  await open(before, { width: 600, height: 900 });
  await card('Checkout').click();
  const scopes = page.getByLabel('Try another scope');
  expect(await scopes.locator('option').allTextContents()).toEqual(['What if…', 'prototype']);
  await scopes.selectOption('prototype');
  expect((await posted()).at(-1)).toEqual({ type: 'whatIf', bean: 'Checkout', scope: 'prototype' });

  const after = {
    ...withScopes(before, { Checkout: 'prototype' }),
    findings: [{ ...SHOP.findings[0], rule: 'prototype-not-destroyed', summary: 'close() never runs', path: ['Checkout'] }],
    prediction: { ...before.prediction, instances: { ...before.prediction.instances, ...counts({ Checkout: 3, Payment: 3 }) } },
    instances: counts({ Checkout: 1 }),
  };
  await show(after, false, { whatIf: whatIfOf(before, after, 'Checkout', 'prototype') });
  expect(await text('.trial header strong')).toBe('What if Checkout were a prototype?');
  expect(await page.locator('.trial li').allTextContents()).toEqual([
    'Checkout singleton → prototype, ≈1 → ≈3',
    'Payment ≈1 → ≈3',
    'Checkout gains a warning: close() never runs',
    'Checkout loses a warning: keeps one Payment',
  ]);
  expect([await names('.card.tried'), await page.locator('.count').count()]).toEqual([['Checkout'], 0]);
  await setTheme(page, 'light');
  await page.screenshot({ path: resultFile('panel-trial.png') });
  await page.getByRole('button', { name: 'End trial' }).click();
  expect((await posted()).at(-1)).toEqual({ type: 'whatIf', bean: 'Checkout', scope: null });
  await show(before, false, { canTry: false });
  expect([await page.locator('.trial').isVisible(), await scopes.isVisible()]).toEqual([false, false]);
});

test('says where a run disagrees, which contexts and tests built a bean, and when counts are stale', async () => {
  const context = { framework: 'container', name: 'shop', parent: null, setUp: [], tests: [] };
  const report = {
    ...predictedShop(),
    instances: counts({ Catalog: 3, Checkout: 2, Audit: 40, Cart: 0 }),
    run: { command: 'npm test', exitCode: 0, attached: true, processes: 1, contexts: 2, notes: [] },
    contexts: [
      { ...context, id: 'a', tests: ['pays', 'refunds <b>'], instances: { Catalog: 2, Checkout: 1 } },
      { ...context, id: 'b', parent: 'a', setUp: ['profiles: mysql'], instances: { Catalog: 1, Checkout: 1, Audit: 40 } },
    ],
    tests: [
      { name: 'pays', file: 'pay.test.ts', instances: { Catalog: 2 } },
      { name: 'refunds <b>', file: 'pay.test.ts', instances: { Audit: 40 } },
    ],
  };
  await open(report, { width: 1100, height: 900 });
  expect(await names('.card:has(.surprise)')).toEqual(['Cart', 'Catalog']);
  await card('Audit').click();
  await settled();
  for (const section of ['surprises', 'contexts', 'tests']) await page.locator(`.${section} summary`).click();
  expect(await text('.surprises')).toMatch(
    /on 2 beans[^]*Catalog ≈1, ×3\. A singleton, but built 2 times in the context shop[^]*Cart ≈2, ×0/,
  );
  expect(await text('.contexts')).toMatch(
    /^2 contexts: Audit was built in 1\s+#2 shop\s*Audit ×40 child of #1 shop · profiles: mysql · 42 instances\s+#1 shop[^]*Shared by 2 tests: pays and refunds <b>/,
  );
  expect(await text('.tests')).toMatch(/^1 test built Audit\s+refunds <b>\s*×40 pay.test.ts\s*$/);
  await setTheme(page, 'high-contrast');
  await page.screenshot({ path: resultFile('panel-run.png') });
  await card('Audit').hover();
  expect(await text('.tooltip')).toContain('Its count follows the load');

  await show(report, false, { stale: true });
  expect([await text('.notice'), await page.locator('.surprise').count()]).toEqual([
    expect.stringContaining('counts are stale'),
    0,
  ]);
});

test('every scope has a shape of its own, and an exported picture needs nothing else', async () => {
  const scopes = ['session', 'application', 'resolution', 'container', 'tenant', 'job', 'request', 'singleton'];
  const report = withScopes(SHOP, Object.fromEntries(SHOP.beans.map(({ id }, index) => [id, scopes[index]])));
  report.beans[0] = { ...report.beans[0], className: '</text><script>&\u0001' };
  await open(report);
  await setTheme(page, 'light');
  const shapes = await page.locator('.card .symbol').evaluateAll((all) => all.map((each) => each.getAttribute('d')));
  expect(new Set(shapes).size).toBe(scopes.length);

  for (const format of ['SVG', 'PNG']) await page.getByRole('button', { name: `Export as ${format}` }).click();
  await expect.poll(async () => (await posted()).length).toBe(3);
  const [, svg, png] = await posted();
  expect(svg.data).not.toMatch(/var\(|color\(|class=|href|<script/);
  expect(svg.data).toContain('fill="rgb(255, 255, 255)"');
  const picture = Buffer.from(png.data, 'base64');
  expect(picture.readUInt32BE(16)).toBe(2 * Number(svg.data.match(/ width="(\d+)"/)[1]));
  await page.goto(`data:image/svg+xml,${encodeURIComponent(svg.data)}`);
  expect(await page.locator('text').allTextContents()).toEqual(
    expect.arrayContaining(['</text><script>&\uFFFD', 'Checkout', 'tenant-scoped']),
  );
  await page.screenshot({ path: resultFile('panel-export.png') });
});
