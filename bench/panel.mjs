// usage: node bench/panel.mjs [rounds]
// Opens the panel in Chromium on a small and a large report, and measures the first picture and what blocks input after it.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildBundles, installEditorRig, root } from '../scripts/steps.mjs';
import { launchChromium } from '../test/support/chromium.mjs';
import { generateReport } from './generate-report.mjs';

/* global window, document, requestAnimationFrame */

const ROUNDS = Number(process.argv[2] ?? 7);
const SIZES = [
  { beans: 500, instances: 10_000 },
  { beans: 5000, instances: 100_000 },
];
const SHAPES = {
  'findings first': {},
  'modules collapsed': { hasWarnings: false },
  'one container': { hasWarnings: false, isOneContainer: true },
};

installEditorRig();
buildBundles();
const contents = "export * from './webview/page'; export * from './webview/protocol';";
const [hostCode] = (await build({ stdin: { contents, resolveDir: root }, bundle: true, format: 'esm', write: false }))
  .outputFiles;
const { pageHtml, lightened, timelineMessages } = await import(`data:text/javascript,${encodeURIComponent(hostCode.text)}`);

/** The messages of the report under test, as the JSON text that VS Code makes of them. */
let messages;
const server = createServer(({ url }, response) => {
  if (url === '/') response.setHeader('content-type', 'text/html').end(pageHtml({ base: '/dist', source: "'self'", nonce: 'n' }));
  else if (url.startsWith('/dist/'))
    response
      .setHeader('content-type', url.endsWith('css') ? 'text/css' : 'text/javascript')
      .end(readFileSync(join(root, 'dist', basename(url))));
  else response.end(url.startsWith('/message/') ? messages[basename(url)] : '');
}).listen(0, '127.0.0.1');
await once(server, 'listening');

/** Runs in the page, in the editor's stead. Each message is parsed there and then cloned, as in a webview. */
function actAsHost(count) {
  const deliver = async (index) => window.postMessage(await (await fetch(`/message/${index}`)).json());
  Object.assign(window, { longTasks: [] });
  new PerformanceObserver((list) => window.longTasks.push(...list.getEntries())).observe({ type: 'longtask' });
  window.firstPicture = new Promise((resolve) => {
    const look = () => requestAnimationFrame(document.querySelector('.face') ? () => resolve(performance.now()) : look);
    look();
  });
  window.acquireVsCodeApi = () => ({
    async postMessage({ type }) {
      if (type === 'ready') await deliver(0);
      if (type === 'timelines') for (let index = 1; index < count; index += 1) await deliver(index);
    },
  });
}

async function measure(browser) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.addInitScript(actAsHost, messages.length);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const first = await page.evaluate(() => window.firstPicture);
  const cpu = (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
  /** The longest task on the main thread since the last call. The browser reports none under 50 ms. */
  const blocked = async () => {
    await page.locator('body[aria-busy="false"]').waitFor();
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50))));
    return page.evaluate(() => Math.max(0, ...window.longTasks.splice(0).map(({ duration }) => duration)));
  };
  await page.locator('[data-choice="observed"]:enabled').waitFor();
  const loading = await blocked();
  const idle = () => page.locator('body[aria-busy="false"]').waitFor();
  await page.getByRole('button', { name: 'All beans' }).click();
  await idle();
  await page.locator('.tile').first().click();
  await idle();
  await page.getByRole('searchbox').fill('Hub1');
  await idle();
  await page.getByLabel('Filter by scope').selectOption('request');
  await idle();
  await page.getByRole('button', { name: 'Clear' }).click();
  const layout = await blocked();
  await page.getByRole('button', { name: 'Timeline' }).click();
  await page.locator('.bar').first().waitFor();
  const opening = await blocked();
  await page.locator('.timeline').getByRole('button', { name: 'Zoom in' }).click();
  await page.locator('.scroller').evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  await page.getByRole('slider').fill('9000');
  const moving = await blocked();
  await page.close();
  return { first, cpu, loading, layout, opening, moving };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const browser = await launchChromium();
const rows = [];
for (const [shape, options] of Object.entries(SHAPES)) {
  const texts = SIZES.map((size) => {
    const report = generateReport({ ...size, ...options });
    const show = lightened({ type: 'show', content: { state: 'ready', folder: 'generated', report }, running: false });
    return [show, ...timelineMessages(report.timelines)].map((message) => JSON.stringify(message));
  });
  // The sizes alternate, so that whatever else the machine does falls on both.
  const results = SIZES.map(() => []);
  for (let round = 0; round < ROUNDS * SIZES.length; round += 1) {
    messages = texts[round % SIZES.length];
    results[round % SIZES.length].push(await measure(browser));
  }
  const of = (size, name) => Math.round(median(results[size].map((result) => result[name])));
  const compared = (name) => `${of(0, name)} → ${of(1, name)} (${(of(1, name) / of(0, name)).toFixed(2)}×)`;
  rows.push({
    shape,
    'first picture': compared('first'),
    'main thread CPU': compared('cpu'),
    'longest task: loading': of(1, 'loading'),
    layout: of(1, 'layout'),
    'opening the timeline': of(1, 'opening'),
    'moving in it': of(1, 'moving'),
  });
}
console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. Medians of ${ROUNDS} rounds, in ms.`);
console.log('500 beans and 10,000 instances → 5,000 and 100,000. Longest tasks are of the larger; 0 means none of 50 ms.');
console.table(rows);
await browser.close();
server.close();
