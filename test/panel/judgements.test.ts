// The parts of the panel and its host that need no browser.
import { expect, test } from 'vitest';
import { disagreementsOf } from '../../analyzer/model/disagreement';
import { scopesToTry, whatIfOf } from '../../analyzer/model/what-if';
import { generateReport } from '../../bench/generate-report.mjs';
import { checkedMessage, checkedState } from '../../extension/panel-messages';
import { groupsOf } from '../../webview/groups';
import { scopeSymbols } from '../../webview/shapes';
import { SHOP } from './dry-run.mjs';

const [CATALOG] = SHOP.beans;

test.each([
  ['a singleton once in each context', {}, 1, 4, false],
  ['a singleton more often than there were contexts', {}, 1, 5, true],
  ['a singleton that two applications share', {}, 2, 8, false],
  ['a request bean under another load', { effectiveScope: 'request' }, 3, 500, false],
  ['a bean never built beside others that were', {}, 1, 0, true],
  ['a bean of a module that no test loads', { containerId: 'other' }, 1, 0, false],
  ['a conditional bean never built', { condition: 'profile prod' }, 1, 0, false],
  ['a bean that only the run built', {}, 0, 1, true],
  ['equal counts', {}, 2, 2, undefined],
])('disagreement: %s', (_, traits, predicted, observed, isSurprise) => {
  const found = disagreementsOf({
    ...SHOP,
    beans: [{ ...CATALOG, ...traits }, ...SHOP.beans.slice(1)],
    run: { contexts: 4 },
    instances: { Catalog: { created: observed }, Checkout: { created: 1 } },
    prediction: { instances: { Catalog: { created: predicted } } },
  });
  expect(found.get('Catalog')?.isSurprise).toBe(isSurprise);
});

test('a finding that is only worded anew neither comes nor goes, and only real scopes are offered', () => {
  const after = { ...SHOP, findings: [{ ...SHOP.findings[0], summary: 'other', message: 'other' }] };
  expect(whatIfOf(SHOP, after, 'Payment', 'request')).toMatchObject({ changed: [], gained: [], lost: [] });
  const framework = { scopes: { singleton: {}, durable: {}, request: {} } };
  expect([scopesToTry(framework, CATALOG), scopesToTry(framework, { ...CATALOG, madeBy: 'value' })]).toEqual([['request'], []]);
});

test('grouping keeps every bean, stays within its bound and always gets further', () => {
  let seed = 7;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const faults = [];
  const check = (beans, most) => {
    if (beans.length <= most) return;
    const groups = groupsOf(beans, most, () => 1);
    const kept = groups.flatMap((group) => group.beans);
    const isSound =
      kept.length === beans.length &&
      new Set(kept).size === beans.length &&
      new Set(groups.map(({ key }) => key)).size === groups.length;
    if (!isSound || groups.length > most || groups.some((group) => [0, beans.length].includes(group.beans.length)))
      faults.push(seed);
    else for (const group of groups) check(group.beans, most);
  };
  for (let round = 0; round < 60; round += 1) {
    const [modules, breadth, depth] = [1 + random(2) * random(300), 1 + random(40), 1 + random(5)];
    const beans = generateReport({ beans: 20 + random(600) }).beans.map((bean) => {
      const file = [...Array.from({ length: random(depth) }, () => `f${random(breadth)}`), 'a.ts'].join('/');
      return { ...bean, containerId: `m${random(modules)}`, location: random(20) ? { file } : null, registration: null };
    });
    check(beans, round % 2 ? 8 : 18);
  }
  expect(faults).toEqual([]);
});

test('no two scopes share a shape', () => {
  const shapes = scopeSymbols(Array.from({ length: 12 }, (_, index) => `custom${index}`));
  expect(new Set(shapes.values()).size).toBe(19);
});

test('the host acts only on messages that the panel could have sent', () => {
  const { location } = CATALOG;
  const good = [
    { type: 'run' },
    { type: 'open', location },
    { type: 'predict', requests: 100, sessions: 2 },
    { type: 'whatIf', bean: 'Catalog', scope: 'prototype' },
    { type: 'whatIf', bean: 'Gone', scope: null },
    { type: 'export', format: 'svg', data: '<svg xmlns=""/>' },
  ];
  expect(good.map((message) => checkedMessage({ ...message, extra: 1 }, SHOP))).toEqual(good);
  const bad = [
    null,
    'run',
    { type: 'constructor' },
    { type: 'open' },
    { type: 'open', location: { ...location, file: '../outside.ts' } },
    { type: 'predict', requests: 1e9, sessions: 1 },
    { type: 'predict', requests: '3', sessions: 1 },
    { type: 'predict', requests: 2, sessions: 3 },
    { type: 'whatIf', bean: 'Catalog', scope: 'toString' },
    { type: 'whatIf', bean: 'Gone', scope: 'prototype' },
    { type: 'export', format: 'sh', data: '<svg ' },
    { type: 'export', format: 'png', data: 'text' },
  ];
  expect(bad.filter((message) => checkedMessage(message, SHOP))).toEqual([]);
  expect([checkedState(null), checkedState({ folderId: 1, load: { requests: -1 } })]).toEqual([{}, {}]);
});
