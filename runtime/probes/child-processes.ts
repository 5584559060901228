// Keeps the probes in the environment of a child process where the launcher's stand-in for `node` cannot.
import type { ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { delimiter } from 'node:path';
import { BIN_VARIABLE, preloadOption, TRACE_VARIABLE } from './environment';
import { wrapMethod } from './wrap';

type Spawn = (this: ChildProcess, options: { envPairs?: string[] }) => unknown;

/** cross-env, and Yarn's own shell, set NODE_OPTIONS for a command and may start Node by its full path. */
function withPreload(pairs: string[]): string[] {
  const option = preloadOption(__filename);
  const given = pairs.find((pair) => pair.startsWith('NODE_OPTIONS='));
  if (given === undefined || given.includes(__filename) || given.includes(option)) return pairs;
  return pairs.map((pair) => (pair === given ? pair.replace('=', () => `=${option} `) : pair));
}

/** Yarn puts a `node` of its own first on PATH. */
function withStandInFirst(pair: string, bin: string): string {
  const folders = pair.startsWith('PATH=') ? pair.slice('PATH='.length).split(delimiter) : [];
  return folders.includes(bin) ? `PATH=${[bin, ...folders.filter((folder) => folder !== bin)].join(delimiter)}` : pair;
}

/** Loading child_process takes milliseconds, and a test's own children are its own business, so only these programs are followed. */
export function passProbesOn(): void {
  const program = /[\\/](yarn|cross-env)[^\\/]*$/.exec(process.argv[1] ?? '')?.[1];
  if (!program) return;
  const bin = program === 'yarn' ? process.env[BIN_VARIABLE] : undefined;
  const children = createRequire(__filename)('node:child_process') as { ChildProcess: typeof ChildProcess };
  wrapMethod<Spawn>(
    children.ChildProcess.prototype,
    'spawn',
    (original) =>
      function (options) {
        const { envPairs } = options;
        if (!envPairs?.some((pair) => pair.startsWith(`${TRACE_VARIABLE}=`))) return original.call(this, options);
        return original.call(this, {
          ...options,
          envPairs: withPreload(envPairs).map((pair) => (bin ? withStandInFirst(pair, bin) : pair)),
        });
      },
  );
}
