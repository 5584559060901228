import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InstrumentedRun } from '../../runtime/launch/instrumented-run';
import { withObservation } from '../../runtime/trace/observed-report';
import { copyOfExample, resultFile, root } from '../support/folders.mjs';
import { card, EXAMPLE, names, open, page, posted, settled, show } from './browser.mjs';
import { predictedShop, SHOP } from './dry-run.mjs';
import { setTheme } from './themes.mjs';

const BESIDE_AN_EDITOR = { width: 720, height: 760 };
const button = (name) => page.getByRole('button', { name, exact: true });
const bar = (name) => page.locator(`.bar[data-instance="${name}"]`);
const bars = (selector) => page.locator(selector).evaluateAll((all) => all.map((each) => each.dataset.instance).sort());
const text = (selector) => page.locator(selector).innerText();
const shot = (name) => page.screenshot({ path: resultFile(`timeline-${name}.png`) });
const edges = (locator) => locator.evaluate((each) => each.getBoundingClientRect().toJSON());

async function press(name) {
  await button(name).click();
  await settled();
}

async function openTimeline(report, viewport = BESIDE_AN_EDITOR) {
  await open(report, viewport);
  await setTheme(page, 'dark');
  await press('Timeline');
}

test('among many lanes, captives come first and then beans with several instances', async () => {
  const shop = predictedShop();
  const idle = Array.from({ length: 6 }, (_, index) => ({ ...shop.beans[0], id: `Idle${index}`, className: `Idle${index}` }));
  const instances = {
    ...shop.prediction.instances,
    ...Object.fromEntries(idle.map(({ id }) => [id, { created: 0, destroyed: 0 }])),
  };
  await openTimeline({ ...shop, beans: [...shop.beans, ...idle], prediction: { ...shop.prediction, instances } });
  expect((await page.locator('.lane .name').allTextContents()).slice(0, 7)).toEqual([
    'Payment',
    'Visit',
    'Cart',
    'Audit',
    'Receipt',
    'Catalog',
    'Checkout',
  ]);
});

test('a dry run has a lane per bean and a bar per instance, under its periods', async () => {
  await openTimeline(predictedShop());
  expect(await text('.timeline header')).toMatch(/Dry run\s+Predicted for 3 requests to each handler over 2 HTTP sessions/);
  expect(await page.locator('.lane .name').allTextContents()).toEqual([
    'Catalog',
    'Payment',
    'Checkout',
    'Visit',
    'Cart',
    'Audit',
    'Receipt',
    'Mailer',
  ]);
  expect(await page.locator('.bar').count()).toBe(13);
  expect((await page.locator('.period text').allTextContents()).filter(Boolean)).toEqual([
    'startup',
    'shutdown',
    'HTTP session 1',
    'HTTP session 2',
    'request 1',
    'request 2',
    'request 3',
  ]);
  expect(await bars('.bar.dropped')).toEqual(['Payment', 'Receipt #1', 'Receipt #2', 'Receipt #3']);
  expect(await page.locator('.tick text').first().textContent()).toMatch(/^step \d+$/);
  for (const theme of ['dark', 'light', 'high-contrast']) {
    await setTheme(page, theme);
    await shot(`dry-${theme}`);
  }
});

test('a captive outlives its scope, and its tooltip says who caused it and who holds it', async () => {
  await openTimeline(predictedShop());
  expect(await bars('.bar.captive')).toEqual(['Payment', 'Visit #1', 'Visit #2']);
  const [request, overstay, holder] = await Promise.all(
    [
      page.locator('.period.scope-request rect').first(),
      bar('Visit #1').locator('.overstay'),
      bar('Cart #1').locator('.body'),
    ].map(edges),
  );
  expect(overstay.right).toBeGreaterThan(request.right + 100);
  expect(overstay.right).toBeCloseTo(holder.right, 0);
  await bar('Visit #1').hover();
  expect(await text('.tooltip')).toMatch(
    /predicted · request 1 · HTTP session 1\s+Caused by Cart\s+Held by Cart #1\s+step 9: created\s+step 14: destroyed\s+Captive: Cart #1 keeps it after request 1/,
  );
  expect(await bars('.bar.holder')).toEqual(['Cart #1']);
  await shot('hover');
  await bar('Payment').hover();
  expect(await text('.tooltip')).toContain('Never destroyed. It goes with Checkout');
  await bar('Catalog').hover();
  expect(await text('.tooltip')).toMatch(/created\s+step 3: init hook\s+step \d+: destroy hook\s+step \d+: destroyed/);
});

test('stepping by button, key and slider changes the counts on the graph, and an edit keeps the place', async () => {
  await open(predictedShop(), BESIDE_AN_EDITOR);
  const count = (name) => card(name).locator('.predicted').textContent();
  await press('Go to the start');
  expect([await count('Catalog'), await count('Audit')]).toEqual(['≈0', '≈0']);
  await press('Next event');
  await page.keyboard.press('ArrowRight');
  expect([await count('Catalog'), await text('.readout'), await names('.card.current')]).toEqual([
    '≈1',
    expect.stringMatching(/^step 2 of \d+ Catalog is created$/),
    ['Catalog'],
  ]);
  await page.getByRole('slider').fill('20');
  await show(predictedShop());
  expect([await count('Audit'), await card('Audit').locator('.living').textContent()]).toEqual(['≈2', '≈1 alive']);
  await shot('graph-scrubbed');
  await press('Timeline');
  expect(await page.locator('.lane[data-bean="Audit"] .tally').textContent()).toBe('≈2');
  await shot('scrubbed');
  await bar('Receipt #3')
    .evaluate((each) => each.getBoundingClientRect().left)
    .then((x) => page.mouse.click(x, 150));
  expect(await text('.readout')).toContain('Receipt #3 is created for Checkout');
  await page.keyboard.press('End');
  await press('Graph');
  expect([await count('Audit'), await page.locator('.living').count()]).toEqual(['≈3', 0]);
});

test('selection is shared between the views', async () => {
  await openTimeline(predictedShop());
  await bar('Cart #2').click();
  await press('Graph');
  expect(await names('.card.selected')).toEqual(['Cart']);
  await card('Audit').click();
  await press('Timeline');
  expect(await names('.lane.selected')).toEqual(['Audit']);
});

test('without a run the timeline says what to do, and the controls ask for a prediction within bounds', async () => {
  await openTimeline(SHOP, { width: 600, height: 700 });
  expect(await text('.no-timeline')).toMatch(/No timeline yet\s+Choose Predict/);
  await shot('empty');
  const enter = async (label, value) => {
    await page.getByLabel(label, { exact: true }).fill(value);
    await page.keyboard.press('Enter');
  };
  await enter('Requests', '4');
  await press('Predict');
  await show(predictedShop(4, 2));
  expect(await page.locator('.no-timeline').isVisible()).toBe(false);
  for (const [label, value] of [
    ['HTTP sessions', '9'],
    ['Requests', '500'],
    ['Requests', ''],
    ['Requests', '0'],
  ])
    await enter(label, value);
  expect((await posted()).slice(1)).toEqual(
    [
      [4, 2],
      [4, 4],
      [100, 4],
      [100, 4],
      [1, 1],
    ].map(([requests, sessions]) => ({ type: 'predict', requests, sessions })),
  );
  const controls = await page
    .locator(':is(.toolbar, .scrubber) :is(button, input)')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(controls.filter(({ left, right, width }) => left < 0 || right > 600 || width < 12)).toEqual([]);
});

test('a prediction stands beside an observation, with its caveats, and moves no card', async () => {
  await open(SHOP, { width: 600, height: 800 });
  const places = () => page.locator('.card').evaluateAll((all) => all.map((each) => each.getAttribute('transform')));
  const before = await places();
  await show(predictedShop());
  expect(await page.locator('.count').count()).toBe(0);
  await show({
    ...predictedShop(),
    instances: Object.fromEntries(SHOP.beans.map(({ id }) => [id, { created: 12, destroyed: 0 }])),
  });
  expect(await places()).toEqual(before);
  expect(await card('Receipt').locator('.predicted, .count').allTextContents()).toEqual(['×12', '≈3?']);
  expect(await text('.caveat')).toBe('Receipt Checkout asks for it in a loop, which is counted once. src/shop.ts:7:1');
  expect((await page.locator('.legend li').allTextContents()).slice(4)).toEqual([
    'injects',
    'asks a provider',
    'calls a lookup method',
    'asks the container',
    'through a scoped proxy',
    'through a lazy proxy',
    '≈npredicted',
    '≈n?with a caveat',
    '×nobserved',
    '≠counts disagree',
  ]);
  await shot('counts');
  await card('Receipt').hover();
  expect(await text('.tooltip')).toMatch(
    /prototype: one instance per use\s+Predicted: 3 instances for 3 requests to each handler over 2 HTTP sessions\s+Caveat: Checkout asks[^]*Observed: 12 instances/,
  );
  await page.locator('.arrow.via-scoped-proxy .head').hover();
  expect(await text('.tooltip')).toContain('Holds a scoped proxy');
});

test("the example's real run shows its tests and requests, and the user can switch to the dry run", async () => {
  const folder = copyOfExample();
  const run = new InstrumentedRun({
    command: ['npm', 'test'],
    root: folder,
    env: process.env,
    preload: join(root, 'dist/probe.js'),
    stdio: 'ignore',
    timeline: true,
  });
  const observation = await run.finished;
  await openTimeline(withObservation(EXAMPLE, observation, folder));
  await shot('real');
  expect(await text('.timeline header')).toMatch(/Real run\s+Observed in npm test/);
  expect(await page.locator('.track-name').allTextContents()).toEqual(['Application', 'Tests', 'Requests']);
  expect([
    await page.locator('.period.scope-request').count(),
    await page.locator('.bars[data-bean="OrderService"] .bar.dropped').count(),
    await bars('.captive'),
  ]).toEqual([12, 12, []]);
  await bar('AuditTrail #12').locator('.body').hover();
  expect(await text('.tooltip')).toMatch(
    /Test: refuses a book[^]*Caused by OrderService\s+Held by OrderService #12[^]*\sms: created[^]*Never destroyed/,
  );
  await setTheme(page, 'light');
  await shot('real-light');

  const { prediction, timelines } = predictedShop();
  await show(withObservation({ ...EXAMPLE, prediction, timelines }, observation, folder));
  expect(await text('.timeline .source')).toBe('Dry run');
  await press('Real run');
  await press('Graph');
  expect(await card('OrderService').locator('.count').textContent()).toBe('×12');
  await press('Go to the start');
  expect(await card('OrderService').locator('.count').textContent()).toBe('×0');
});

test('a run past the bound says that it was cut, draws by the pixel, and zooms in to single instances', async () => {
  await openTimeline(predictedShop(12_000, 40));
  expect(await text('.cut')).toMatch(/^The timeline was cut after 20,000 instances, and leaves out 4,083 more instances/);
  expect(await page.locator('.bar').count()).toBeLessThan(1500);
  await shot('large');
  await page.getByRole('slider').fill('30000');
  for (let turn = 0; turn < 14; turn += 1) await page.locator('.timeline').getByRole('button', { name: 'Zoom in' }).click();
  expect((await edges(page.locator('.bars[data-bean="Audit"] .body').nth(1))).width).toBeGreaterThan(10);
  expect((await edges(bar('Catalog').locator('.hook').first())).right).toBeLessThan(
    (await edges(page.locator('.lanes .gutter'))).right,
  );
  await shot('large-zoomed');

  const firstInView = () =>
    page
      .locator('.bars[data-bean="Audit"] .bar')
      .first()
      .getAttribute('data-instance')
      .then((name) => Number(name.split('#')[1]));
  const before = await firstInView();
  await bar('Checkout').hover();
  await page.mouse.wheel(400, 0);
  await expect.poll(firstInView).toBeGreaterThan(before);
  await page.keyboard.press('Home');
  expect(await firstInView()).toBe(1);
});
