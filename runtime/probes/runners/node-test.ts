// node:test is built in, so it cannot be patched, and a hook of ours would make it report in processes that have no tests.
// Its Test class (lib/internal/test_runner/test.js) extends AsyncResource, and is reached through that.
import { AsyncResource, createHook, executionAsyncResource } from 'node:async_hooks';
import { createMarks } from '../marks';
import { wrapMethod } from '../wrap';
import { fullNames, type RunningTest } from './running-test';

interface Test {
  name: string;
  parent: Test | null;
  concurrency: number;
  endTime: bigint | null;
  finished: boolean;
}

/** The test that began last. */
let latest: Test | undefined;
let hasHarness = false;
let isFollowing = false;
/** By a promise, a timer or another resource, the test that it was made in. */
const madeIn = createMarks<Test>();

const nameOf = fullNames<Test>(
  ({ name }) => name,
  ({ parent }) => parent,
);
const isTest = (entry: Test): boolean => entry.parent !== null && entry.constructor.name === 'Test';

/** A test's function runs in the test's own scope, so no AsyncLocalStorage can be entered for it from outside. */
function followResources(): void {
  isFollowing = true;
  createHook({
    init(_id, _type, _trigger, resource) {
      const test = madeIn.get(executionAsyncResource());
      if (test) madeIn.set(resource, test);
    },
  }).enable();
}

function begin(test: Test): void {
  // A parent comes here again for each child, for the sake of its `before` hook.
  if (!test.parent || madeIn.get(test) === test) return;
  latest = test;
  madeIn.set(test, test);
  // With --test, this is the process that only starts one for each file.
  if (test.parent.concurrency > 1 && !isFollowing && !process.execArgv.includes('--test')) followResources();
}

/** A test asks for its arguments as it begins, before its hooks. Suites and hooks have their own method. */
function watchStarts(prototype: object): void {
  wrapMethod<(this: Test) => unknown>(
    prototype,
    'getRunArgs',
    (original) =>
      function () {
        begin(this);
        return original.call(this);
      },
  );
}

export function watchNodeTests(): void {
  Object.defineProperty(AsyncResource.prototype, 'subtests', {
    configurable: true,
    set(this: object, value: unknown) {
      Object.defineProperty(this, 'subtests', { value, configurable: true, enumerable: true, writable: true });
      if (this.constructor.name !== 'Test') return;
      Reflect.deleteProperty(AsyncResource.prototype, 'subtests');
      hasHarness = true;
      watchStarts(Object.getPrototypeOf(this) as object);
    },
  });
}

export function nodeTest(): RunningTest | null {
  if (!hasHarness) return null;
  const followed = isFollowing ? madeIn.get(executionAsyncResource()) : undefined;
  let test: Test | null | undefined = followed?.endTime === null ? followed : latest;
  while (test?.finished) test = test.parent;
  return { name: test && isTest(test) ? nameOf(test) : '', file: process.argv[1] ?? null };
}
