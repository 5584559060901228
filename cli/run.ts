import { join } from 'node:path';
import { causeOf } from '../analyzer/model/words';
import { InstrumentedRun, StartError } from '../runtime/launch/instrumented-run';
import { keepTrace } from '../runtime/trace/keep';
import type { Observation } from '../runtime/trace/observed-report';
import { drawsTimeline } from './formats';
import { openChecked } from './open-checked';
import { printObservation, type ReportOptions } from './report';
import { checkTraceFolder, UsageError } from './usage';

export interface RunOptions extends ReportOptions {
  trace?: string;
}

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function observe(run: InstrumentedRun): Promise<Observation> {
  const cancel = (): void => {
    run.cancel();
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, cancel);
  try {
    return await run.finished;
  } catch (error) {
    throw error instanceof StartError ? new UsageError(error.message) : error;
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, cancel);
  }
}

/** A full disk costs the trace, and neither the report nor the exit code. */
function keeping<T>(folder: string, write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    process.stderr.write(`beanscope: the trace was not kept whole in ${folder}: ${causeOf(error)}\n`);
    return undefined;
  }
}

/** Returns the command's own exit code. */
export async function runCommand(command: [string, ...string[]], options: RunOptions): Promise<number> {
  const { trace } = options;
  const analysis = openChecked(options.dir, options);
  if (trace !== undefined) checkTraceFolder(trace);
  // JSON on standard output is for a program to read, so the command's own output must not be mixed into it.
  const stdout = options.format !== 'text' && options.out === undefined ? process.stderr : 'inherit';
  let finishTrace: ReturnType<typeof keepTrace> | undefined;
  const observation = await observe(
    new InstrumentedRun({
      command,
      root: analysis.project.root,
      env: process.env,
      preload: join(__dirname, 'probe.js'),
      stdio: ['inherit', stdout, 'inherit'],
      timeline: drawsTimeline(options.format),
      keepTrace: (from) => {
        if (trace !== undefined) finishTrace = keeping(trace, () => keepTrace(from, trace));
      },
    }),
  );
  if (trace !== undefined) keeping(trace, () => finishTrace?.(observation.summary));
  if (options.format === 'text' && options.out === undefined) process.stdout.write('\n');
  await printObservation(observation, analysis, options);
  return observation.summary.exitCode;
}
