import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { keepTrace } from '../trace/keep';
import type { Observation } from '../trace/observed-report';
import { openTraces } from '../trace/open-traces';
import { InstrumentedRun, type RunRequest } from './instrumented-run';
import type { TestCommand } from './test-command';

const PROGRESS_MS = 500;

export interface Launch extends TestCommand {
  /** What reports call it, in place of its text. */
  label?: string;
  env?: Record<string, string>;
  preload?: string;
}

export interface SeriesOptions extends Pick<RunRequest, 'root' | 'env' | 'preload'> {
  signal: AbortSignal;
  onOutput: (text: string) => void;
  /** Takes the number of instances so far. */
  onProgress: (count: number) => void;
}

async function runOne(launch: Launch, options: SeriesOptions, traces: string | undefined): Promise<Observation> {
  const { root, env, preload, signal, onOutput, onProgress } = options;
  const command = launch.label ?? launch.text;
  let endTrace: ReturnType<typeof keepTrace> | undefined;
  onOutput(`> ${command.replace(/\p{Cc}/gu, ' ')}\n`);
  const run = new InstrumentedRun({
    command: [launch.text],
    shell: true,
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
    root,
    cwd: launch.cwd,
    env: { ...env, ...launch.env },
    preload: launch.preload ?? preload,
    timeline: traces === undefined,
    onOutput,
    keepTrace: (folder) => {
      if (traces !== undefined) endTrace = keepTrace(folder, traces);
    },
  });
  const cancel = (): void => {
    run.cancel();
  };
  signal.addEventListener('abort', cancel);
  const timer = setInterval(() => void run.instancesSoFar().then(onProgress), PROGRESS_MS);
  try {
    const observation = await run.finished;
    const summary = { ...observation.summary, command };
    endTrace?.(summary);
    return { ...observation, summary };
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', cancel);
  }
}

/** Runs shell commands one after another, and adds up their counts. Null once cancelled; rejects with a StartError. */
export async function runSeries(
  launches: Launch[],
  options: SeriesOptions,
): Promise<{ observation: Observation; exitCodes: number[] } | null> {
  const traces = launches.length > 1 ? mkdtempSync(join(tmpdir(), 'beanscope-runs-')) : undefined;
  try {
    const observations: Observation[] = [];
    for (const launch of launches) if (!options.signal.aborted) observations.push(await runOne(launch, options, traces));
    const [first] = observations;
    if (!first || options.signal.aborted) return null;
    const observation = traces === undefined ? first : await openTraces([traces], { timeline: true });
    return { observation, exitCodes: observations.map(({ summary }) => summary.exitCode) };
  } finally {
    if (traces !== undefined) rmSync(traces, { recursive: true, force: true });
  }
}
