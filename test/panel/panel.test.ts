import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generateProject } from '../../bench/generate.mjs';
import { NEST, resultFile, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';
import { card, EXAMPLE, names, open, page, posted, reportOf, show } from './browser.mjs';
import { SHOP } from './dry-run.mjs';

const view = () => page.locator('.world').getAttribute('transform');

test('draws each bean inside its module, with no two overlapping, and a legend of what is there', async () => {
  await open(EXAMPLE);
  expect(await names('.card')).toEqual(EXAMPLE.beans.map(({ name }) => name).sort());
  expect(await page.locator('.module-name').allTextContents()).toEqual([
    'CatalogModule',
    'AuditModule',
    'OrdersModule',
    'RemindersModule',
  ]);
  expect(await page.locator('.arrow').count()).toBe(EXAMPLE.injections.length);
  const boxes = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const [faces, modules] = [await boxes('.face'), await boxes('.module')];
  expect(faces.map((face) => faces.filter((other) => overlap(face, other)).length)).toEqual(faces.map(() => 1));
  expect(modules.map((module) => faces.filter((face) => overlap(module, face)).length)).toEqual([2, 2, 4, 1]);
  expect(await page.locator('.legend li').allTextContents()).toEqual([
    'singleton',
    'request-scoped',
    'transient',
    'injects',
    'passes its scope up',
  ]);
  expect(await page.locator('.arrow text').allTextContents()).toContain('@UseGuards');
});

test('beans of one context that no arrow joins are packed to fill the window', async () => {
  const [bean] = SHOP.beans;
  const loose = Array.from({ length: 14 }, (_, index) => ({ ...bean, id: `Loose${index}`, className: `Loose${index}` }));
  await open({ ...SHOP, beans: [...SHOP.beans, ...loose] }, { width: 1100, height: 800 });
  const scale = Number(/scale\(([\d.]+)/.exec(await view())[1]);
  expect(scale).toBeGreaterThan(0.7);
  expect(await page.locator('.arrow:not(.minor)').count()).toBe(SHOP.injections.length);
  const edges = (locator) => locator.evaluate((each) => each.getBoundingClientRect().toJSON());
  const [frame, head] = [await edges(page.locator('.module')), await edges(page.locator('.arrow .head').first())];
  const held = await edges(card('Payment').locator('.face'));
  const distance = Math.hypot(
    Math.max(held.left - head.right, head.left - held.right, 0),
    Math.max(held.top - head.bottom, head.top - held.bottom, 0),
  );
  expect(distance).toBeLessThan(12);
  expect(held.left > frame.left && held.right < frame.right).toBe(true);
});

test('hovering gives the scope hint, and a click or Enter opens the source', async () => {
  await open(EXAMPLE);
  await card('OrderService').hover();
  expect(await page.locator('.tooltip').innerText()).toMatch(
    /request-scoped \(declared singleton\): one instance per request[^]*Because of AuditTrail → REQUEST/,
  );
  await page.screenshot({ path: resultFile('panel-hover.png') });
  await card('OrderService').click();
  await card('TaggedLog').press('Enter');
  expect((await posted()).map(({ type, location }) => location?.file ?? type)).toEqual([
    'ready',
    'src/orders/order.service.ts',
    'src/audit/tagged-log.ts',
  ]);
});

test('a finding lights up its path until Escape', async () => {
  await open(EXAMPLE);
  await page.locator('.finding.error .row').click();
  await expect.poll(() => names('.card.lit')).toEqual(['AuditTrail', 'OrderService', 'REQUEST', 'ReminderJob']);
  expect(await page.locator('.arrow.lit').count()).toBe(3);
  await page.keyboard.press('Escape');
  await expect.poll(() => names('.card.lit')).toEqual([]);
});

test('search lights the matches and steps through them', async () => {
  await open(EXAMPLE);
  await page.getByRole('searchbox').fill('CONTROLLER');
  await expect.poll(() => names('.card.lit')).toEqual(['CatalogController', 'OrderController']);
  await page.keyboard.press('Enter');
  await expect.poll(() => names('.card.selected')).toEqual(['OrderController']);
  await page.getByRole('searchbox').fill('nothing like it');
  expect(await page.locator('output').innerText()).toBe('No match');
});

test("a run and an edit keep the user's zoom and selection, and the selected bean where it was", async () => {
  await open(EXAMPLE);
  const fitted = await view();
  await card('OrderService').click();
  await page.mouse.wheel(0, -200);
  await expect.poll(view).not.toBe(fitted);
  const before = await card('OrderService').locator('.face').boundingBox();

  await show({ ...EXAMPLE, instances: Object.fromEntries(EXAMPLE.beans.map(({ id }) => [id, { created: 1200, destroyed: 0 }])) });
  expect(await card('OrderService').locator('.count').textContent()).toBe('×1.2K');
  const file = 'src/catalog/catalog.module.ts';
  await show(
    reportOf(NEST[11], {
      [file]: `class Added {}\n${readFileSync(join(NEST[11], file), 'utf8').replace('providers: [', 'providers: [Added, ')}`,
    }),
  );
  expect(await card('Added').count()).toBe(1);
  const after = await card('OrderService').locator('.face').boundingBox();
  for (const side of ['x', 'y', 'width']) expect(after[side]).toBeCloseTo(before[side], 0);
  expect(await names('.card.selected')).toEqual(['OrderService']);

  await show(EXAMPLE);
  await page.getByRole('button', { name: 'Fit to window' }).click();
  await expect.poll(view).toBe(fitted);
});

test('the run button starts and cancels a run', async () => {
  await open(EXAMPLE);
  await page.getByRole('button', { name: 'Run tests' }).click();
  await show(EXAMPLE, true);
  await page.getByRole('button', { name: 'Cancel run' }).click();
  expect((await posted()).map(({ type }) => type)).toEqual(['ready', 'run', 'cancel']);
});

test('an empty state says what to do', async () => {
  await open();
  expect(await page.locator('.empty').innerText()).toContain('Reading your project');
  await show(reportOf(scratchFolder()));
  expect(await page.locator('.empty').innerText()).toMatch(
    /No beans in shop\s+Beanscope looked for[^]*NestJS[^]*Open the folder/,
  );
  const titles = ['NestJS', 'Spring', 'Inversify', 'tsyringe', 'Awilix', 'beanscope/container'];
  await show({ ...reportOf(scratchFolder()), frameworks: titles.map((title) => ({ id: title, title, scopes: {} })) });
  expect(await page.locator('.empty li').allTextContents()).toEqual(titles);
  await page.screenshot({ path: resultFile('panel-empty.png') });
  await show(EXAMPLE);
  expect([await page.locator('.empty').isVisible(), await card('ReminderJob').isVisible()]).toEqual([false, true]);
});

test('markup in a name stays text, and library beans come on request', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const main = `${IMPORTS}@Injectable() class A { constructor(@Inject('${name}') a, @Inject('<b>none</b>') b, ref: ModuleRef) {} } @Module({ providers: [A, { provide: '${name}', useValue: 1 }] }) class AppModule {}${START}`;
  await open(reportOf(writeFiles(scratchFolder(), { 'main.ts': main })));
  await page.locator('.finding.error .row').click();
  await card(name).hover();
  expect(await page.locator('.tooltip .title').innerText()).toBe(name);
  expect(await page.locator('img, b').count()).toBe(0);
  await page.getByLabel('Libraries').check();
  await expect.poll(() => names('.card')).toEqual([name, 'A', 'ModuleRef']);
});

test('a large project opens collapsed, and search goes to a bean', async () => {
  const folder = scratchFolder();
  generateProject(folder, 400);
  await open(reportOf(folder));
  expect(await page.locator('.notice').innerText()).toMatch(/^400 beans in groups/);
  expect(await card('Service3x4').count()).toBe(0);
  await page.getByRole('searchbox').fill('service3x4');
  await expect.poll(() => names('.card.selected')).toEqual(['Service3x4']);
  const { x, y } = await card('Service3x4').boundingBox();
  expect([x > 0 && x < 1000, y > 0 && y < 800]).toEqual([true, true]);
});
