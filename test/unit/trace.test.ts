import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TraceCounts } from '../../runtime/trace/counts';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { header, lines } from '../support/traces.mjs';

const bean = (id) => ({ type: 'bean', id, t: id, framework: 'nest', name: 'Größe' });
const create = (id) => ({ type: 'create', id: 99, bean: id });

async function countsOf(files) {
  const folder = writeFiles(scratchFolder(), files);
  const counts = new TraceCounts(folder);
  await counts.update();
  return { folder, counts };
}

test('the files of several processes add up, whatever ids they gave a bean', async () => {
  const { counts } = await countsOf({
    'a.jsonl': lines(header(), bean(1), create(1), { type: 'destroy', id: 99, bean: 1 }),
    'b.jsonl': lines(header(), bean(7), create(7), create(7)),
  });
  expect(counts.tallies).toMatchObject([{ created: 3, destroyed: 1 }]);
});

test('a line that is cut off is left until it is whole', async () => {
  const last = lines(create(1));
  const { folder, counts } = await countsOf({
    'a.jsonl': lines(header(), bean(1), ...Array(5000).fill(create(1))) + last.slice(0, 9),
  });
  expect([counts.created, counts.notes]).toEqual([5000, []]);
  appendFileSync(join(folder, 'a.jsonl'), last.slice(9));
  await counts.update();
  expect(counts.created).toBe(5001);
});

test('a damaged line, a newer format and a foreign file are named, and the rest is counted', async () => {
  const { counts } = await countsOf({
    'a.jsonl': `${lines(header(), bean(1))}{oops\n${lines(create(1))}`,
    'b.jsonl': lines(header(2), bean(1), create(1)),
    'c.jsonl': 'null\n',
  });
  expect(counts.created).toBe(1);
  expect(counts.notes).toEqual([
    expect.stringContaining('a.jsonl:3'),
    expect.stringContaining('b.jsonl has trace format 2'),
    'c.jsonl is no Beanscope trace.',
  ]);
});
