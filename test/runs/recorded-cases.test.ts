import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, test } from 'vitest';
import { observe } from '../support/cli.mjs';
import { NEST } from '../support/folders.mjs';
import { RECORDINGS } from '../support/recordings.mjs';

beforeAll(() => void execFileSync(process.execPath, ['support/compile.js'], { cwd: NEST[12], stdio: 'inherit' }));

test.for(RECORDINGS)('$name builds the instances that were recorded', async ({ name, folder, observed }, { expect }) => {
  const { code, created, report } = await observe(folder, ['node', join(NEST[12], 'support/drive.js'), name]);
  expect([code, report.run.notes]).toEqual([0, []]);
  expect(created).toEqual(observed.instances);
  expect(report.beans.filter(({ observedOnly, external }) => observedOnly && !external)).toEqual([]);
});
