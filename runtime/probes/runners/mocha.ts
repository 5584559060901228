import { filesOf, hookCall, type Instrument } from '../probe';
import { fullNames, type RunningTest } from './running-test';

/** A test, a hook or a suite. */
interface Entry {
  type?: string;
  title: string;
  file?: string;
  parent?: Entry;
  ctx?: { currentTest?: Entry };
}

const HOOK_NAME = 'mocha.runnable';

/** Mocha runs one test or hook at a time in a process. */
let running: Entry | undefined;

export const mochaTests: Instrument = {
  patches: [
    {
      file: filesOf('mocha', /lib\/runnable\.[cm]?js/),
      apply: (source) =>
        source.replace(/^(?:Runnable\.prototype\.run = function ?| {2}run)\(fn\) \{/m, `$& ${hookCall(HOOK_NAME, 'this')};`),
    },
    // A parallel worker makes a new suite before it loads its next file.
    {
      file: filesOf('mocha', /lib\/suite\.[cm]?js/),
      apply: (source) =>
        source.replace(/^(?:function Suite| {2}constructor)\(title, .*\) \{/m, `$& ${hookCall(HOOK_NAME, 'undefined')};`),
    },
  ],
  hooks: {
    [HOOK_NAME](runnable: Entry | undefined) {
      running = runnable;
    },
  },
};

const nameOf = fullNames<Entry>(
  ({ title }) => title,
  ({ parent }) => parent,
);

export function mochaTest(): RunningTest | null {
  if (!running) return null;
  const test = running.type === 'test' ? running : /^"\w+ each"/.test(running.title) ? running.ctx?.currentTest : undefined;
  return { name: test ? nameOf(test) : '', file: (test ?? running).file ?? null };
}
