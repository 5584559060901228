import { AsyncLocalStorage } from 'node:async_hooks';
import { hookCall, type Instrument } from '../probe';
import { fullNames, type RunningTest } from './running-test';

interface Task {
  type: string;
  name: string;
  suite?: Task;
  file?: Task;
  concurrent?: boolean;
  result?: { duration?: number };
}

const HOOK_NAME = 'vitest.test';

/** Vitest's own `current` is the test that began last. This is entered only for concurrent tests, since it slows each promise. */
const concurrent = new AsyncLocalStorage<Task>();

export const vitestTests: Instrument = {
  patches: [
    {
      file: /\/(?:@vitest\/runner\/dist|vitest\/dist\/chunks(?=\/run\.))\/[\w.-]+\.js$/,
      apply: (source) => source.replace(/^async function runTest\(test, runner\) \{/m, `$& ${hookCall(HOOK_NAME, 'test')};`),
    },
  ],
  hooks: {
    [HOOK_NAME](test: Task) {
      if (test.concurrent) concurrent.enterWith(test);
    },
  },
};

const nameOf = fullNames<Task>(
  ({ name }) => name,
  (task) => task.suite ?? (task.file === task ? undefined : task.file),
);

export function vitestTest(realm: object): RunningTest | null {
  const worker = (realm as { __vitest_worker__?: { current?: Task; filepath?: string } }).__vitest_worker__;
  if (!worker) return null;
  const entered = concurrent.getStore();
  const task = entered?.result && entered.result.duration === undefined ? entered : worker.current;
  return { name: task?.type === 'test' ? nameOf(task) : '', file: worker.filepath ?? null };
}
