import { expect, test } from 'vitest';
import { TraceCounts } from '../../runtime/trace/counts';
import { withObservation } from '../../runtime/trace/observed-report';
import { timelineOfEvents } from '../../runtime/trace/timeline';
import { TimelineDraft } from '../../runtime/trace/timeline-draft';
import { livesOf } from '../../webview/timeline/lives';
import { predictedShop } from '../panel/dry-run.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';

const BEANS = ['Catalog', 'Cart', 'Visit', 'Payment'];
const bean = (name) => ({
  type: 'bean',
  id: name,
  name,
  className: name,
  declaredId: name,
  framework: 'container',
  madeBy: 'class',
  role: 'provider',
  importers: [],
  file: null,
  containerFile: null,
});
const create = (id, name, rest = {}) => ({ type: 'create', id, bean: name, context: 1, ms: 0, ...rest });
const scope = (id, name, within) => ({ type: 'scope', id, context: 1, scope: name, within });
const ended = (id) => ({ type: 'scope-end', id });
const stepped = (events) =>
  [...BEANS.map(bean), { type: 'context', id: 1, name: 'shop' }, ...events].map((event, index) => ({ ...event, t: index + 1 }));
const timeline = (...events) => timelineOfEvents(stepped(events));
const lives = (...events) => livesOf(timeline(...events), { isPrototype: (name) => name === 'Payment', isWarned: () => false });

async function observed(files, bound) {
  const text = ([startedAt, events]) =>
    [{ format: 'beanscope-trace', version: 1, pid: 1, startedAt }, ...stepped(events)]
      .map((line) => `${JSON.stringify(line)}\n`)
      .join('');
  const folder = writeFiles(scratchFolder(), Object.fromEntries(files.map((file, index) => [`${index}.jsonl`, text(file)])));
  const counts = new TraceCounts(folder, new TimelineDraft(bound));
  await counts.update();
  return withObservation(
    predictedShop(),
    { tallies: counts.tallies, timeline: counts.timeline, summary: { attached: true } },
    folder,
  );
}

test('files merge by their start, and the prediction is kept', async () => {
  const report = await observed([
    [2000, [create(7, 'Cart')]],
    [1000, [create(7, 'Catalog'), { type: 'destroy', id: 7, bean: 'Catalog' }]],
  ]);
  expect(report.timelines.observed.instances).toMatchObject([
    { bean: 'Catalog', destroyed: 2 },
    { bean: 'Cart', destroyed: null },
  ]);
  expect(report.timelines.observed.moments.map(({ t }) => t)).toEqual([0, 1, 2, 1000, 1001]);
  expect([report.prediction, report.timelines.predicted]).toEqual([
    predictedShop().prediction,
    predictedShop().timelines.predicted,
  ]);
  expect(JSON.parse(JSON.stringify(report.timelines))).toEqual(report.timelines);
});

test('past the bound the counts go on, and what has begun is followed to its end', async () => {
  const { instances, timelines } = await observed(
    [[0, [1, 2, 3, 4, 5].map((id) => create(id, 'Cart')).concat({ type: 'destroy', id: 1, bean: 'Cart' })]],
    2,
  );
  expect(instances.Cart.created).toBe(5);
  expect(timelines.observed).toMatchObject({ instances: [{ destroyed: 3 }, { destroyed: null }], leftOut: { instances: 3 } });
});

test('events that name nothing known, or come twice, are passed over', () => {
  const destroy = { type: 'destroy', id: 2 };
  const { moments, instances } = timeline(
    ended(9),
    { type: 'close', context: 9 },
    create(3, 'Nobody'),
    create(2, 'Cart', { scope: 9, holds: 4 }),
    { type: 'phase', id: 2, phase: 'new' },
    destroy,
    destroy,
  );
  expect([moments.map(({ kind }) => kind), instances]).toMatchObject([
    ['begin', 'create', 'destroy'],
    [{ bean: 'Cart', scope: null }],
  ]);
});

test('without `started`, startup reaches to the last instance before the first request', () => {
  const { periods } = timeline(create(2, 'Catalog'), scope(3, 'request'), create(4, 'Visit', { scope: 3 }), create(5, 'Cart'));
  expect(periods).toMatchObject([
    { kind: 'context', end: 4, ended: false },
    { kind: 'startup', end: 1, ended: false },
    { name: 'request', start: 2, end: 3, ended: false },
  ]);
});

test('in a cycle each instance holds the other', () => {
  expect(
    lives(create(2, 'Catalog', { holds: [3] }), create(3, 'Cart', { holds: [2] })).map(({ instance }) => instance.holders),
  ).toEqual([[1], [0]]);
});

test('a request bean that a singleton stores is captive, and so is what it holds, but not a prototype without a warning', () => {
  const [catalog, ...held] = lives(
    create(2, 'Catalog'),
    scope(3, 'request'),
    create(4, 'Payment', { scope: 3 }),
    create(5, 'Cart', { scope: 3 }),
    create(6, 'Visit', { scope: 3, holds: [4, 5] }),
    { type: 'hold', holder: 2, holds: [6] },
    ended(3),
    { type: 'close', context: 1 },
  );
  expect(held.map(({ end, captive }) => [end, captive?.holder.instance.bean])).toEqual([
    [catalog.end, undefined],
    [catalog.end, 'Visit'],
    [catalog.end, 'Catalog'],
  ]);
});

test('a request that ends its own session makes no captive', () => {
  const all = lives(
    scope(2, 'session'),
    scope(3, 'request', 2),
    create(4, 'Cart', { scope: 2 }),
    create(5, 'Visit', { scope: 3, holds: [4] }),
    ended(2),
    ended(3),
  );
  expect(all.map(({ captive }) => captive)).toEqual([null, null]);
});

test('a scope whose end was not seen makes no captive', () => {
  const [visit, cart] = lives(
    scope(2, 'request'),
    create(3, 'Visit', { scope: 2 }),
    scope(4, 'request'),
    create(5, 'Cart', { scope: 4, holds: [3] }),
    ended(4),
  );
  expect([visit.end, visit.captive]).toEqual([cart.end, null]);
});
