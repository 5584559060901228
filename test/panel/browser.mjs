// The panel's real bundle under its real content-security policy, in Chromium. Importing this sets up the hooks of a test file.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { pageHtml } from '../../webview/page';
import { launchChromium } from '../support/chromium.mjs';
import { NEST, root } from '../support/folders.mjs';

export const reportOf = (folder, unsaved = {}) => {
  const project = openProject(folder, { cache: false });
  project.setUnsaved(new Map(Object.entries(unsaved)));
  return analyze(project);
};
export const EXAMPLE = reportOf(NEST[11]);
export let page;
let server, browser;
let errors = [];

beforeAll(async () => {
  server = createServer(({ url }, response) => {
    if (url === '/')
      return response.setHeader('content-type', 'text/html').end(pageHtml({ base: '/dist', source: "'self'", nonce: 'abc' }));
    if (!url.startsWith('/dist/')) return response.end();
    return response
      .setHeader('content-type', url.endsWith('css') ? 'text/css' : 'text/javascript')
      .end(readFileSync(join(root, 'dist', basename(url))));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  browser = await launchChromium();
});
afterEach(async () => {
  await page?.close();
  expect(errors).toEqual([]);
});
afterAll(async () => {
  await browser.close();
  server.close();
});

export const settled = () => page.locator('body:not([aria-busy="true"])').waitFor();
export const card = (name) => page.locator(`.card[data-bean="${name}"]`);
export const names = (selector) => page.locator(selector).evaluateAll((cards) => cards.map((each) => each.dataset.bean).sort());
export const posted = () => page.evaluate(() => window.posted);

export async function send(message) {
  await page.evaluate((data) => window.dispatchEvent(new MessageEvent('message', { data })), message);
  await settled();
}
export const show = (report, running = false, more = {}) =>
  send({ type: 'show', content: { state: 'ready', folder: 'shop', report }, running, ...more });

export async function blankPage(options) {
  page = await browser.newPage({ reducedMotion: 'reduce', ...options });
  errors = [];
  page
    .on('pageerror', (error) => errors.push(error.message))
    .on('console', (line) => line.type() === 'error' && errors.push(line.text()));
}

export async function open(report, viewport = { width: 1000, height: 800 }) {
  await blankPage({ viewport });
  await page.addInitScript(() =>
    Object.assign(window, {
      posted: [],
      acquireVsCodeApi: () => ({
        postMessage: (message) => window.posted.push(message),
        getState: () => JSON.parse(sessionStorage.getItem('state')),
        setState: (state) => sessionStorage.setItem('state', JSON.stringify(state)),
      }),
    }),
  );
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  if (report) await show(report);
}
