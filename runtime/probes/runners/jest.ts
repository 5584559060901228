import { fullNames, type RunningTest } from './running-test';

/** A test or a describe block of jest-circus. */
interface Entry {
  name: string;
  parent?: Entry;
  children?: Entry[];
  concurrent?: boolean;
  /** Null until it has ended. */
  duration?: number | null;
}

interface Circus {
  rootDescribeBlock: Entry;
  currentlyRunningTest: Entry | null;
}

interface ExpectState {
  testPath?: string;
  currentTestName?: string;
  /** Both follow the asynchronous context. The first came in 30. */
  currentTestIdentity?: () => Entry | undefined;
  currentConcurrentTestName?: () => string | undefined;
}

const EXPECT = Symbol.for('$$jest-matchers-object');

const circusKeys = new WeakMap<object, symbol>();

function circusOf(realm: object): Circus | undefined {
  const key =
    circusKeys.get(realm) ?? Object.getOwnPropertySymbols(realm).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  if (key) circusKeys.set(realm, key);
  return key && (Reflect.get(realm, key) as Circus | undefined);
}

const namesWith = (separator?: string): ((test: Entry) => string) =>
  fullNames<Entry>(
    ({ name }) => name,
    ({ parent }) => parent,
    separator,
  );
const [nameOf, jestNameOf] = [namesWith(), namesWith(' ')];
const testsOf = (entry: Entry): Entry[] => entry.children?.flatMap(testsOf) ?? [entry];

/** Only a concurrent test is found by its context: a server that one test started answers the next in the first one's. */
function concurrentTest(state: ExpectState, { rootDescribeBlock }: Circus): Entry | undefined {
  const id = state.currentTestIdentity ? undefined : state.currentConcurrentTestName?.();
  const candidates = id === undefined ? [state.currentTestIdentity?.()] : testsOf(rootDescribeBlock);
  return candidates.find((test) => test?.concurrent && test.duration === null && (id === undefined || jestNameOf(test) === id));
}

export function jestTest(realm: object): RunningTest | null {
  const state = (realm as { [EXPECT]?: { state?: ExpectState } })[EXPECT]?.state;
  // Vitest has the same symbol.
  if (state?.testPath === undefined || '__vitest_worker__' in realm) return null;
  const circus = circusOf(realm);
  if (!circus) return { name: state.currentTestName ?? '', file: state.testPath };
  const test = concurrentTest(state, circus) ?? circus.currentlyRunningTest;
  return { name: test ? nameOf(test) : '', file: state.testPath };
}
