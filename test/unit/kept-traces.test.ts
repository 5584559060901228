import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BREAKDOWN_BOUND } from '../../runtime/trace/breakdown';
import { LONGEST_LINE } from '../../runtime/trace/lines';
import { withObservation } from '../../runtime/trace/observed-report';
import { openTraces, TraceError } from '../../runtime/trace/open-traces';
import { beanscope } from '../support/cli.mjs';
import { NEST, scratchFolder, writeFiles } from '../support/folders.mjs';
import { analyzeFolder } from '../support/nest-project.mjs';
import { MAIN, MAIN_COUNTS, shopProject } from '../support/shop.mjs';
import { header, lines, VERSION_1_TRACE } from '../support/traces.mjs';

const TEXT = readFileSync(join(VERSION_1_TRACE, 'bookshop.jsonl'), 'utf8');
const LINES = TEXT.trimEnd().split('\n');
const EXAMPLE = analyzeFolder(NEST[11]);

const open = (files) => openTraces([writeFiles(scratchFolder(), files)], { timeline: true });
const created = ({ tallies }) => tallies.reduce((sum, tally) => sum + tally.created, 0);
const createsIn = (text) => text.split('\n').filter((line) => /^\{"type":"create".*\}$/.test(line)).length;
const ALL = createsIn(TEXT);

async function report(...args) {
  const { code, stdout, stderr } = await beanscope(['report', ...args, '--format', 'json']);
  expect([code, stderr]).toEqual([0, expect.any(String)]);
  const json = JSON.parse(stdout);
  const own = json.beans.filter(({ id, external }) => !external && json.instances?.[id]);
  return { ...json, created: Object.fromEntries(own.map(({ id, name }) => [name, json.instances[id].created])) };
}

test('a trace of format 1 opens, with its tests and contexts', async () => {
  const { created, run, tests, contexts } = await report(VERSION_1_TRACE, '--dir', NEST[11]);
  expect(created).toMatchObject({ CatalogController: 2, OrderService: 12, OrderStore: 1, ReminderJob: 0 });
  expect(run).toEqual({ command: 'npm test', exitCode: 0, attached: true, runs: 1, processes: 1, contexts: 2, notes: [] });
  const booking = tests.find(({ name }) => name === 'books each order to its own customer');
  expect([booking.file, Object.values(booking.instances)]).toEqual(['test/shop.spec.ts', [11, 11, 11]]);
  expect(contexts.map(({ id, tests }) => [id, tests.length])).toEqual([
    ['1', 2],
    ['2', 1],
  ]);
});

test('runs in other checkouts merge, each once, and a folder loses nothing', async () => {
  const [first, second, third] = [1, 2, 3].map(() => shopProject(11, 'commonjs', { main: MAIN }));
  const traces = writeFiles(scratchFolder(), { 'notes.txt': 'mine' });
  const run = (folder, to, ...command) => beanscope(['run', '--dir', folder, '--trace', to, '--', 'node', ...command]);
  expect((await run(first, traces, 'dist/main.js')).code).toBe(0);
  expect((await run(second, traces, '-e', "require('./dist/main.js'); process.exitCode = 3")).code).toBe(3);
  expect([readdirSync(traces).length, readFileSync(join(traces, 'notes.txt'), 'utf8')]).toEqual([3, 'mine']);

  const copy = join(scratchFolder(), 'artifacts');
  cpSync(traces, join(copy, 'shard 1'), { recursive: true });
  const merged = await report(traces, copy, traces, '--dir', third);
  expect(merged.created).toEqual(Object.fromEntries(Object.entries(MAIN_COUNTS).map(([name, count]) => [name, 2 * count])));
  expect(merged.run).toMatchObject({ runs: 2, processes: 2, exitCode: 3, notes: ['Left out as given twice: 4 trace files.'] });
});

test('the kept trace of a run that no probe saw says so, and has no zeros', async () => {
  const traces = join(scratchFolder(), 'new/folder');
  await beanscope(['run', '--dir', NEST[11], '--trace', traces, '--', 'node', '-e', '0']);
  const { instances, run } = await report(traces, '--dir', NEST[11]);
  expect([instances, run]).toMatchObject([undefined, { processes: 0, notes: [expect.stringContaining('No probe attached')] }]);
});

test('a shard that no probe saw is not hidden by the others', async () => {
  const traces = scratchFolder();
  await beanscope(['run', '--dir', NEST[11], '--trace', traces, '--', 'node', '-e', '0']);
  const { summary } = await openTraces([traces, VERSION_1_TRACE]);
  expect(summary).toMatchObject({ attached: true, notes: [expect.stringMatching(/^In at least one of the runs: No probe/)] });
});

test('equal names and process ids do not collide, and a cut copy is a copy', async () => {
  const other = TEXT.replace(/"ms":[\d.]+/g, '"ms":7');
  expect(created(await open({ 'a/1.jsonl': TEXT, 'b/1.jsonl': other }))).toBe(2 * ALL);
  expect(created(await open({ 'a.jsonl': TEXT.slice(0, 9000), 'b.jsonl': TEXT.replaceAll('\n', '\r\n') }))).toBe(ALL);
  expect((await open({ 'joined.jsonl': TEXT + other })).summary).toMatchObject({ processes: 2, contexts: 4, notes: [] });
});

test.each([
  [
    { 'a.jsonl': TEXT, 'b.jsonl': lines(header(2)) },
    'b.jsonl has trace format 2, and this Beanscope reads up to 1. Update Beanscope.',
  ],
  [{ 'a.jsonl': '{"level":"info"}\n' }, 'a.jsonl is no Beanscope trace.'],
  [{ 'a.jsonl': '' }, 'a.jsonl is empty.'],
  [{ 'a.txt': TEXT }, 'holds no trace'],
])('what cannot be opened gets one line and exit 2 (%#)', async (files, cause) => {
  const { code, stdout, stderr } = await beanscope(['report', writeFiles(scratchFolder(), files), '--dir', NEST[11]]);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^beanscope: .*\n$/)]);
  expect(stderr).toContain(cause);
});

test('a trace folder that cannot be made stops the run before it starts', async () => {
  const { code, stdout, stderr } = await beanscope(['run', '--trace', 'package.json/t', '--', 'node', '-p', '1']);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining('package.json is a file')]);
});

test.each(
  Object.entries({
    'a byte-order mark': `\ufeff${TEXT}`,
    CRLF: TEXT.replaceAll('\n', '\r\n'),
    CR: TEXT.replaceAll('\n', '\r'),
    'blank lines': `\n${TEXT.replaceAll('\n', '\n\n')}`,
    'no last line end': TEXT.trimEnd(),
    'UTF-16': Buffer.from(`\ufeff${TEXT.replaceAll('\n', `${' '.repeat(999)}\r\n`)}`, 'utf16le'),
    'UTF-16, big-endian and unmarked': Buffer.from(TEXT, 'utf16le').swap16(),
  }),
)('a trace with %s reads the same', async (_, content) => {
  const [saved, clean] = [await open({ 'a.jsonl': content }), await open({ 'a.jsonl': TEXT })];
  expect([saved.summary, saved.tallies]).toEqual([clean.summary, clean.tallies]);
});

test('a trace in a legacy code page is counted, with a note', async () => {
  const observation = await open({ 'a.jsonl': Buffer.from(TEXT.replaceAll('OrderStore', 'Größe'), 'latin1') });
  expect([created(observation), observation.summary.notes]).toEqual([ALL, [expect.stringMatching(/a\.jsonl:\d+ is not UTF-8/)]]);
});

test('a line over the limit and malformed events are named, and the rest counts', async () => {
  const faults = lines(
    { type: 'note', message: 'x'.repeat(LONGEST_LINE) },
    { type: 'bean', id: 1 },
    { type: 'create', bean: -5 },
    [],
  );
  const observation = await open({ 'a.jsonl': `${LINES[0]}\n${faults}${LINES.slice(1).join('\n')}\n{"type":"cre` });
  expect([created(observation), observation.summary.notes]).toEqual([
    ALL,
    [
      expect.stringMatching(/a\.jsonl:2 is longer than 1,048,576 characters and was left out\. So were 3 more lines\.$/),
      expect.stringContaining('a.jsonl is cut off'),
    ],
  ]);
});

test('past their bound the counts by test stop and say so, and the totals go on', async () => {
  const count = BREAKDOWN_BOUND / 10;
  const tests = Array.from({ length: count }, (_, id) =>
    lines({ type: 'test', id, name: `${id}` }, { type: 'create', bean: 1, test: id }),
  );
  const start = lines(header(), { type: 'context', id: -1 }, { type: 'bean', id: 1, framework: 'nest', name: 'A' });
  const observation = await open({ 'a.jsonl': start + tests.join('') });
  expect([created(observation), observation.summary.notes]).toEqual([count, [expect.stringContaining('only the first part')]]);
  expect([observation.breakdown.tests.size < count, observation.timeline.isCut]).toEqual([true, true]);
});

test('a trace that is cut anywhere counts its whole lines', () =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: LINES[0].length, max: TEXT.length }), async (length) => {
      const text = TEXT.slice(0, length);
      expect(created(await open({ 'a.jsonl': text }))).toBe(createsIn(text));
    }),
    { seed: 6, numRuns: 60 },
  ));

test('shuffled lines with fields of any type give a report or a refusal, and no instance that is not there', () => {
  const spoil = (line, [field, value]) => {
    const event = JSON.parse(line);
    const keys = [...Object.keys(event), 'parent', 'setUp', 'within', 'external'];
    return JSON.stringify({ ...event, [keys[field % keys.length]]: value });
  };
  const order = fc.oneof(
    fc.constant(LINES),
    fc.shuffledSubarray(LINES),
    fc.shuffledSubarray(LINES.slice(1)).map((rest) => [LINES[0], ...rest]),
  );
  const spoils = fc.dictionary(fc.nat(LINES.length).map(String), fc.tuple(fc.nat(), fc.jsonValue({ maxDepth: 1 })), {
    minKeys: 20,
    maxKeys: 60,
  });
  return fc.assert(
    fc.asyncProperty(order, spoils, async (shuffled, changes) => {
      const text = shuffled.map((line, index) => `${changes[index] ? spoil(line, changes[index]) : line}\n`).join('');
      const observation = await open({ 'a.jsonl': text }).catch((error) => error);
      if (observation instanceof Error) return void expect(observation).toBeInstanceOf(TraceError);
      const counts = Object.values(withObservation(EXAMPLE, observation, NEST[11]).instances ?? {});
      expect(counts.reduce((sum, each) => sum + each.created, 0)).toBeLessThanOrEqual(ALL);
    }),
    { seed: 8, numRuns: 150 },
  );
});
