import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { createMarks } from '../../runtime/probes/marks';

test('a mark changes nothing that other code can see, and runs none of it', () => {
  const [marks, others] = [createMarks(), createMarks()];
  const trapped = new Proxy({}, new Proxy({}, { get: (_, trap) => expect.unreachable(`${String(trap)} was run`) }));
  const objects = [{ a: 1 }, Object.freeze({}), () => {}, trapped];
  objects.forEach((object, index) => [0, index + 1].forEach((value) => marks.set(object, value)));
  expect(objects.map((object) => [marks.get(object), others.get(object)])).toEqual([
    [1, undefined],
    [2, undefined],
    [3, undefined],
    [4, undefined],
  ]);
  expect([Reflect.ownKeys(objects[0]), inspect(objects[0], { showHidden: true })]).toEqual([['a'], '{ a: 1 }']);
});
