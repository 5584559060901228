import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/steps.mjs';

/** Runs Node once. Returns its wall and CPU time in seconds, its peak memory, and the parsers of ours that it loaded. */
export function measure(args, { env = {}, exitCodes = [0] } = {}) {
  const start = performance.now();
  const { status, signal, output } = spawnSync(process.execPath, ['--require', join(root, 'bench/peak-memory.cjs'), ...args], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    env: { ...process.env, ...env },
  });
  if (!exitCodes.includes(status)) throw new Error(`${args.join(' ')} ended with ${status ?? signal}`);
  return { seconds: (performance.now() - start) / 1000, ...JSON.parse(output[3]) };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The sides take turns, so that whatever else the machine does falls on all. Times are medians, and memory is the peak. */
export function inTurns(rounds, sides) {
  const runs = Array.from({ length: rounds }, () => Object.values(sides).map((side) => side()));
  const summaryOf = (own) => ({
    seconds: median(own.map(({ seconds }) => seconds)),
    cpu: median(own.map(({ cpu }) => cpu)),
    megabytes: Math.max(...own.map(({ megabytes }) => megabytes)),
    parsers: [...new Set(own.flatMap(({ parsers }) => parsers))],
  });
  return Object.fromEntries(Object.keys(sides).map((name, index) => [name, summaryOf(runs.map((round) => round[index]))]));
}
