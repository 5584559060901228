import { jestTest } from './jest';
import { mochaTest } from './mocha';
import { nodeTest } from './node-test';
import type { RunningTest } from './running-test';
import { vitestTest } from './vitest';

/** The test that is running in a realm, where its runner says so. */
export function currentTest(realm: object): RunningTest | null {
  return jestTest(realm) ?? vitestTest(realm) ?? mochaTest() ?? nodeTest();
}
