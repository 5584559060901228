import { join } from 'node:path';
import { analyze, prepare } from '../analyzer/analyze';
import { openProject } from '../analyzer/open-project';
import { InstrumentedRun, StartError } from '../runtime/launch/instrumented-run';
import { withObservation, type Observation } from '../runtime/trace/observed-report';
import { printReport, type OutputOptions } from './output';
import { checkFolder, checkOutput, UsageError } from './usage';

export interface RunOptions extends OutputOptions {
  dir: string;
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

/** Returns the command's own exit code. */
export async function runCommand(command: [string, ...string[]], options: RunOptions): Promise<number> {
  checkFolder(options.dir);
  checkOutput(options.out);
  const project = openProject(options.dir, options);
  // JSON on standard output is for a program to read, so the command's own output must not be mixed into it.
  const stdout = options.format !== 'text' && options.out === undefined ? process.stderr : 'inherit';
  const preload = join(__dirname, 'probe.js');
  const observation = await observe(
    new InstrumentedRun({ command, root: project.root, env: process.env, preload, stdio: ['inherit', stdout, 'inherit'] }),
  );
  if (options.format === 'text' && options.out === undefined) process.stdout.write('\n');
  else for (const note of observation.summary.notes) process.stderr.write(`beanscope: ${note}\n`);
  await prepare(project);
  printReport(withObservation(analyze(project), observation, project.root), project, options);
  project.facts.save();
  return observation.summary.exitCode;
}
