// `npm run bench:container-memory`: is the heap back where it started after 100,000 requests? Run `npm run build` first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const REQUESTS = 100_000;
const WARM_UP = 5_000;
const AT_ONCE = 50;
/** One pointer kept for each request would be 800 kB. */
const ALLOWED_GROWTH = 400_000;

async function settledHeap() {
  for (let pass = 0; pass < 4; pass++) {
    await sleep(20);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

async function measure(observed, resultFile) {
  const { bean, createContext, inject, injectProvider } = await import('beanscope/container');
  let destroyed = 0;
  class Payment {}
  class Cart {
    items = 0;
    add() {
      this.items++;
    }
  }
  class Visit {
    payment = inject(Payment);
    touch() {}
    destroy() {
      destroyed++;
    }
  }
  class Checkout {
    visit = inject(Visit);
    cart = inject(Cart);
    payments = injectProvider(Payment);
    async pay() {
      this.visit.touch();
      await null;
      this.cart.add();
      return this.payments.getObject();
    }
  }
  const nothing = () => {};
  const observer = {
    contextOpened: nothing,
    contextReached: nothing,
    scopeOpened: nothing,
    scopeEnded: nothing,
    created: nothing,
    ranHook: nothing,
    destroyed: nothing,
  };
  const context = await createContext({
    beans: [
      Checkout,
      bean(Payment, { scope: 'prototype' }),
      bean(Visit, { scope: 'request', proxyMode: 'targetClass' }),
      bean(Cart, { scope: 'session', proxyMode: 'targetClass' }),
    ],
    // Every fifth request starts a session, so the bound is reached while warming up, and evicts from then on.
    sessions: { max: 200 },
    observer: observed ? observer : undefined,
  });
  let served = 0;
  const one = () =>
    context.runInRequest(() => context.getBean(Checkout).pay(), { session: `visitor-${Math.floor(served++ / 5)}` });
  const serve = async (requests) => {
    for (let done = 0; done < requests; done += AT_ONCE) await Promise.all(Array.from({ length: AT_ONCE }, one));
  };
  await serve(WARM_UP);
  const before = await settledHeap();
  await serve(REQUESTS);
  const after = await settledHeap();
  if (destroyed !== served) throw new Error(`${served} requests destroyed ${destroyed} request beans.`);
  await context.close();
  const probed = Boolean(process[Symbol.for('beanscope.probe')]?.('beanscope/container', null, globalThis));
  writeFileSync(resultFile, JSON.stringify({ before, after, probed }));
}

function compare() {
  const folder = mkdtempSync(join(tmpdir(), 'beanscope-heap-'));
  const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
  const node = (mode, file) => ['--expose-gc', fileURLToPath(import.meta.url), mode, file];
  const MODES = {
    'no observer': (file) => node('plain', file),
    'an observer that does nothing': (file) => node('observed', file),
    'under beanscope run': (file) => [cli, 'run', '--', process.execPath, ...node('plain', file)],
  };
  try {
    for (const [title, args] of Object.entries(MODES)) {
      const file = join(folder, 'result.json');
      writeFileSync(file, '');
      const { stdout, stderr } = spawnSync(process.execPath, args(file), { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
      const result = readFileSync(file, 'utf8');
      if (result === '') throw new Error(`The run with ${title} failed:\n${stdout}${stderr}`);
      const { before, after, probed } = JSON.parse(result);
      const untraced = title === 'under beanscope run' && !probed;
      const verdict = untraced ? 'NOT TRACED: the probe gave no observer' : after - before > ALLOWED_GROWTH ? 'GREW' : 'ok';
      const kB = (bytes) => `${Math.round(bytes / 1000)} kB`;
      console.log(
        `${title.padEnd(31)}${kB(before)} before, ${kB(after)} after ${REQUESTS} requests, a change of ${kB(after - before)}: ${verdict}`,
      );
      if (verdict !== 'ok') process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[2]) await measure(process.argv[2] === 'observed', process.argv[3]);
else compare();
