import { expect, test } from 'vitest';
import { generateReport } from '../../bench/generate-report.mjs';
import { lightened, timelineMessages } from '../../webview/protocol';
import { resultFile } from '../support/folders.mjs';
import { card, names, open, page, posted, send, settled } from './browser.mjs';
import { setTheme } from './themes.mjs';

const LARGE = generateReport({ beans: 5000 });
const trail = () => page.locator('.place nav button').allTextContents();
const tile = (name) => page.locator(`.tile[data-group="${name}"]`);
const focused = () => page.evaluate(() => document.activeElement.dataset.bean ?? document.activeElement.dataset.group);
const scale = () => page.locator('.world').evaluate((world) => world.getCTM().a);
const beansInTiles = async () =>
  (await page.locator('.tile:not(.outside) .caption').allTextContents()).reduce(
    (sum, text) => sum + parseInt(text.replace(',', '')),
    0,
  );

async function press(key) {
  await page.keyboard.press(key);
  await settled();
}

test('opens on the findings, and leads through folders and modules to a bean and back', async () => {
  await open(LARGE, { width: 600, height: 900 });
  expect(await trail()).toEqual(['All beans', 'Findings']);
  expect(await page.locator('.notice').innerText()).toBe('12 of 5,000 beans: those in the first 6 of 50 findings.');
  await page.screenshot({ path: resultFile('large-findings.png') });
  await page.getByRole('button', { name: 'All beans' }).click();
  await expect.poll(beansInTiles).toBe(5000);
  await page.getByRole('button', { name: /^editor\/, 620 beans in 31 modules, \d+ warnings$/ }).click();
  await expect.poll(beansInTiles).toBe(620);
  expect(await scale()).toBeGreaterThan(0.6);
  expect(await page.locator('.tile').first().locator('.badge.warning').count()).toBe(1);
  const rows = () =>
    page.locator('.tile .face').evaluateAll((all) => new Set(all.map((each) => each.getBoundingClientRect().top)).size);
  const narrow = await rows();
  await page.setViewportSize({ width: 1600, height: 700 });
  await expect.poll(rows).toBeLessThan(narrow);
  await tile('Part2Module').click();
  await card('Service50').waitFor();
  expect(await trail()).toEqual(['All beans', 'editor/', 'Part2Module']);
  await page.screenshot({ path: resultFile('large-module.png') });
  await page.getByRole('button', { name: 'Back' }).click();
  await expect.poll(beansInTiles).toBe(620);
});

test('a part of moderate size expands to all its beans, and collapses again', async () => {
  await open(generateReport({ beans: 40, perModule: 10 }));
  expect([await beansInTiles(), await names('.card')]).toEqual([40, []]);
  await page.getByRole('button', { name: 'Expand all' }).click();
  await expect.poll(() => page.locator('.card').count()).toBe(40);
  expect(await page.locator('.module-name').count()).toBe(4);
  await page.getByRole('button', { name: 'Collapse' }).click();
  await expect.poll(beansInTiles).toBe(40);
});

test('one container of thousands is grouped by folder, and so are the holders of a hub', async () => {
  await open(generateReport({ beans: 3000, perModule: 15, isOneContainer: true, hasWarnings: false }));
  expect(await beansInTiles()).toBe(3000);
  await tile('billing/').click();
  await tile('part0/').click();
  await card('Service14').waitFor();
  expect(await page.locator('.tile.outside').getAttribute('data-group')).toBe('rest of application');
  await send({ type: 'select', bean: 'Hub1' });
  expect(await names('.card.selected')).toEqual(['Hub1']);
  const holders = parseInt((await page.locator('.notice').innerText()).match(/Hub1 has ([\d,]+) holders/)[1].replace(',', ''));
  expect([holders > 900, await beansInTiles(), await page.locator('.tile').count()]).toEqual([true, holders, 8]);
  await setTheme(page, 'light');
  await page.screenshot({ path: resultFile('large-hub.png') });
  await tile('git/').click();
  await expect.poll(trail).toEqual(['All beans', 'Around Hub1', 'git/']);
  await settled();
  expect([await card('Hub1').count(), (await beansInTiles()) < holders / 4]).toEqual([1, true]);
});

test('in a narrow window holders stand above a bean, and what it holds below', async () => {
  const report = generateReport({ beans: 100, hasWarnings: false });
  const link = (from, to) => ({ ...report.injections[0], from: `Service${from}`, to: `Service${to}` });
  const injections = [10, 11, 12, 13, 14, 15].flatMap((index) => [link(index, 50), link(50, index + 50)]);
  await open({ ...report, injections }, { width: 480, height: 900 });
  await send({ type: 'select', bean: 'Service50' });
  const tops = await Promise.all([15, 50, 60].map(async (index) => (await card(`Service${index}`).boundingBox()).y));
  expect([tops[0] < tops[1], tops[1] < tops[2], await page.locator('.arrow').count()]).toEqual([true, true, 12]);
  expect(await scale()).toBeGreaterThan(0.6);
});

test('filters by scope, module and finding, and comes back after a reload as it was', async () => {
  await open(LARGE);
  await page.getByLabel('Filter by scope').selectOption({ label: 'request-scoped (500)' });
  await expect.poll(beansInTiles).toBe(500);
  await page.getByLabel('Filter by module').selectOption('Part2Module');
  await expect.poll(() => names('.card')).toEqual(['Service49', 'Service59']);
  await page.getByLabel('Filter by scope').selectOption('');
  await page.getByLabel('Filter by finding').selectOption('captive-dependency');
  await expect.poll(() => names('.card')).toEqual(['Service49', 'Service50']);
  expect(await page.locator('.finding').count()).toBe(1);
  await card('Service50').press('Space');
  await settled();
  await press('-');
  await press('Shift+ArrowLeft');
  const before = await card('Service50').boundingBox();

  await page.reload();
  await send({ type: 'show', content: { state: 'ready', folder: 'shop', report: LARGE }, running: false });
  expect([await names('.card'), await names('.card.selected')]).toEqual([['Service49', 'Service50'], ['Service50']]);
  expect((await card('Service50').boundingBox()).x).toBeCloseTo(before.x, 0);
  await page.getByLabel('Filter by module').selectOption('Part3Module');
  await expect.poll(() => names('.card')).toEqual([]);
  expect(await page.locator('.notice').innerText()).toBe('0 of 5,000 beans match the filters.');
});

test('works from the keyboard alone, and every control has a name', async () => {
  await open(generateReport({ beans: 1000, perModule: 10, hasWarnings: false }));
  await press('/');
  await press('ArrowDown');
  expect(await focused()).toBe('billing/');
  const reached = new Set();
  for (let turn = 0; turn < 8; turn += 1) reached.add(await press('PageDown').then(focused));
  expect(reached.size).toBe(8);
  await press('Enter');
  await press('Enter');
  await expect.poll(trail).toEqual(['All beans', 'billing/', 'Part0Module']);
  const start = await focused();
  const moves = new Set();
  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowLeft', 'ArrowUp']) moves.add(await press(key).then(focused));
  expect([...moves].filter((name) => name !== start).length).toBeGreaterThan(0);

  await press('/');
  await page.keyboard.insertText('service504');
  await settled();
  await press('ArrowDown');
  expect(await focused()).toBe('Service504');
  expect(await card('Service504').getAttribute('aria-description')).toMatch(/^Holds .*Service503.* Held by .*Service505/);
  await press('Enter');
  expect((await posted()).at(-1)).toMatchObject({ type: 'open', location: { file: 'src/editor/part50/Service504.ts' } });
  await card('Service505').focus();
  await press('n');
  expect([await trail(), await focused()]).toEqual([['All beans', 'Around Service505'], 'Service505']);
  await press('Backspace');
  expect(await trail()).toEqual(['All beans', 'Around Service504']);
  expect(await page.locator('.canvas [tabindex="0"]').count()).toBe(1);
  const controls = (await page.locator('body').ariaSnapshot()).match(
    /- '?(button|combobox|searchbox|checkbox|slider|spinbutton).*/g,
  );
  expect([controls.length > 20, controls.filter((line) => !line.includes('"'))]).toEqual([true, []]);
});

test('a long timeline follows the first picture, and only its lanes in view are drawn', async () => {
  const report = generateReport({ beans: 2000, instances: 8000 });
  await open();
  await send(lightened({ type: 'show', content: { state: 'ready', folder: 'shop', report }, running: false }));
  await expect.poll(posted).toEqual([{ type: 'ready' }, { type: 'timelines' }]);
  for (const message of timelineMessages(report.timelines)) await send(message);
  expect(await page.getByRole('slider').getAttribute('max')).toBe(String(report.timelines.observed.moments.length));
  await page.getByRole('button', { name: 'Timeline' }).click();
  const eleventh = await page.locator('.lane').nth(10).getAttribute('data-bean');
  await page.locator('.lane').first().press('PageDown');
  expect(await focused()).toBe(eleventh);
  expect(await page.locator('.lane').count()).toBeLessThan(40);
  await page.getByRole('searchbox').fill('Service1999');
  await expect.poll(() => names('.lane.selected')).toEqual(['Service1999']);
  await page.getByLabel('Filter by module').selectOption('Part2Module');
  await expect.poll(() => page.locator('.lane').count()).toBe(20);
});
