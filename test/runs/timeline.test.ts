// The events that a timeline needs, from real Nest.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { InstrumentedRun } from '../../runtime/launch/instrumented-run';
import { withObservation } from '../../runtime/trace/observed-report';
import { observe, start } from '../support/cli.mjs';
import { root } from '../support/folders.mjs';
import { MAIN, MAIN_COUNTS, shopProject } from '../support/shop.mjs';

const HOOKS = 'Stock.prototype.onModuleInit = () => {}; Till.prototype.onModuleDestroy = () => {};\nasync function';
const WITH_HOOKS = MAIN.replace('ShopModule, Till', 'ShopModule, Stock, Till').replace('async function', HOOKS);

const SERVER = `import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Cart, Log, Stock } from './shop.js';
@Controller() class Counter { constructor(cart: Cart) {} @Get() sell() { return 'sold'; } }
@Module({ controllers: [Counter], providers: [Cart, Stock, Log] }) class AppModule {}
async function main() {
  const app = await NestFactory.create(AppModule, { logger: false, forceCloseConnections: true });
  await app.listen(0, '127.0.0.1');
  for (const _ of [1, 2, 3]) await (await fetch(await app.getUrl())).text();
  await app.close();
}
main();
`;

async function reportOfRun(folder, timeline = true) {
  const run = new InstrumentedRun({
    command: ['node', 'dist/main.js'],
    root: folder,
    env: process.env,
    preload: join(root, 'dist/probe.js'),
    stdio: 'ignore',
    timeline,
  });
  const report = withObservation(analyze(openProject(folder, { cache: false })), await run.finished, folder);
  expect(report.run).toMatchObject({ exitCode: 0, notes: [] });
  return report;
}

/** Each moment in words, as "create Cart for Counter". */
function storyOf({
  beans,
  timelines: {
    observed: { moments, periods, instances },
  },
}) {
  const name = (id) => beans.find((bean) => bean.id === id).name;
  return moments.map(({ kind, of }) => {
    if (kind === 'begin' || kind === 'end')
      return `${kind} ${periods[of].kind === 'scope' ? periods[of].name : periods[of].kind}`;
    const { bean, cause } = instances[of];
    return `${kind} ${name(bean)}${kind === 'create' && cause ? ` for ${name(cause)}` : ''}`;
  });
}

test.each([
  [10, 'commonjs'],
  [11, 'commonjs'],
  [12, 'commonjs'],
  [12, 'module'],
])('Nest %i from %s tells of startup, causes, hooks and shutdown', async (version, format) => {
  const report = await reportOfRun(shopProject(version, format, { main: WITH_HOOKS }));
  const story = storyOf(report);
  for (const [name, count] of Object.entries(MAIN_COUNTS)) {
    const { id } = report.beans.find((bean) => bean.name === name);
    expect([report.instances[id].created, report.timelines.observed.instances.filter(({ bean }) => bean === id).length]).toEqual([
      count,
      count,
    ]);
  }
  expect(story.filter((line) => line.startsWith('create Log')).sort()).toEqual(['create Log for Stock', 'create Log for Till']);
  expect(story.filter((line) => !/^(?:create|destroy)/.test(line))).toEqual([
    'begin startup',
    'post-construct Stock',
    'end startup',
    'begin request',
    'begin request',
    'begin request',
    'begin shutdown',
    'pre-destroy Till',
    'end shutdown',
  ]);
  expect(story[story.indexOf('pre-destroy Till') + 1]).toBe('destroy Till');
});

test.each([
  [11, 'commonjs'],
  [12, 'commonjs'],
  [12, 'module'],
])('Nest %i from %s ends a request when its response is sent', async (version, format) => {
  const report = await reportOfRun(shopProject(version, format, { main: SERVER }));
  const story = storyOf(report);
  const request = ['begin request', 'create Cart for Counter', 'create Counter', 'end request'];
  expect(story.slice(story.indexOf('end startup') + 1, story.indexOf('begin shutdown'))).toEqual([
    ...request,
    ...request,
    ...request,
  ]);
  expect(report.beans.filter(({ observedOnly, external }) => observedOnly && !external)).toEqual([]);
});

test.each([10, 11, 12])('naming a holder as a cause before it is built leaves its scope as Nest %i makes it', async (version) => {
  const main = `import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Cart, Log, Stock } from './shop.js';
@Injectable() class Middle { constructor(cart: Cart) {} }
@Injectable() class Top { constructor(log: Log, stock: Stock, middle: Middle) {} }
@Module({ providers: [Top, Middle, Cart, Stock, Log] }) class AppModule {}
NestFactory.createApplicationContext(AppModule, { logger: false }).then(async (app) => { await app.resolve(Top); await app.resolve(Top); });
`;
  const { created } = await observe(shopProject(version, 'commonjs', { main }), ['node', 'dist/main.js']);
  expect(created).toMatchObject({ Top: 2, Middle: 2, Cart: 2, Stock: 1 });
});

test('no timeline is kept unless it is asked for', async () => {
  expect((await reportOfRun(shopProject(11, 'commonjs', { main: MAIN }), false)).timelines).toBeUndefined();
});

test('a failing bootstrap hook prints the same as without the probe', async () => {
  const main = MAIN.replace(
    'async function',
    "Till.prototype.onApplicationBootstrap = () => { throw new Error('closed'); };\nasync function",
  );
  const folder = shopProject(11, 'commonjs', { main });
  const plain = await start('node', ['dist/main.js'], { cwd: folder }).finished;
  const { code, output } = await observe(folder, ['node', 'dist/main.js']);
  expect(plain.stderr).toContain('closed');
  expect([code, output]).toEqual([plain.code, plain.stderr]);
});
