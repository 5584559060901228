import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { htmlReport } from '../../cli/formats/html';
import { resultFile, root, scratchFolder } from '../support/folders.mjs';
import { blankPage, card, page } from './browser.mjs';
import { predictedShop, SHOP } from './dry-run.mjs';

/** Resolves to the addresses that the page asks for. */
async function openReport(report, name) {
  const file = join(scratchFolder(), 'report.html');
  writeFileSync(file, htmlReport(report, { name, bundles: join(root, 'dist') }));
  await blankPage({ colorScheme: 'light' });
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await card('Checkout').waitFor();
  return asked;
}

test('is one file that loads nothing, keeps markup as text, follows the system and hides what needs an editor', async () => {
  const name = '</title></script><!--<script><img src=x>$&';
  const asked = await openReport({ ...SHOP, beans: [{ ...SHOP.beans[0], className: name }, ...SHOP.beans.slice(1)] }, name);
  await card('Checkout').click();
  await page.locator('.card').first().hover();
  expect([await page.title(), await page.locator('.tooltip .title').innerText()]).toEqual([`Beans of ${name}`, name]);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator(':is(.counting, .try, .scrubber, [data-choice]):visible').count()).toBe(0);
  expect(await page.locator('meta[http-equiv]').getAttribute('content')).toMatch(/^default-src 'none'(?!.*(unsafe|http|\*))/);

  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await paper()).toBe('rgb(255, 255, 255)');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(paper).toBe('rgb(31, 31, 31)');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Export as PNG' }).click(),
  ]);
  await download.saveAs(resultFile('report-export.png'));
  expect([download.suggestedFilename(), readFileSync(resultFile('report-export.png')).toString('latin1', 1, 4)]).toEqual([
    'beans.png',
    'PNG',
  ]);
  expect(asked.filter((address) => !address.startsWith('blob:'))).toEqual([page.url()]);
});

test.each([3, 1500])('shows the timeline of %i requests', async (requests) => {
  await openReport(predictedShop(requests));
  await page.getByRole('button', { name: 'Timeline' }).click();
  await expect.poll(() => page.locator('.lane[data-bean="Audit"] .tally').textContent()).toBe(requests === 3 ? '≈3' : '≈1.5K');
});
