export interface RunningTest {
  name: string;
  file: string | null;
}

const JEST_STATE = Symbol.for('$$jest-matchers-object');

/** The test that is running in a realm, where its runner says so. Outside a test it is the file, with an empty name. */
export function currentTest(realm: object): RunningTest | null {
  const jest = (realm as { [JEST_STATE]?: { state?: { currentTestName?: string; testPath?: string } } })[JEST_STATE]?.state;
  return jest?.testPath === undefined ? null : { name: jest.currentTestName ?? '', file: jest.testPath };
}
