import { withObservation, type Observation } from '../runtime/trace/observed-report';
import { openTraces, TraceError } from '../runtime/trace/open-traces';
import type { Analysis } from './analysis';
import { drawsTimeline } from './formats';
import { printable } from './formats/terminal-text';
import { openChecked } from './open-checked';
import { printReport, type OutputOptions } from './output';
import { progress } from './progress';
import { UsageError } from './usage';

export interface ReportOptions extends OutputOptions {
  dir: string;
}

/** The notes also go to standard error, unless the text report is about to show them. */
export async function printObservation(observation: Observation, analysis: Analysis, options: OutputOptions): Promise<void> {
  const { project } = analysis;
  const report = withObservation(await analysis.report(), observation, project.root, [
    ...project.files(),
    ...project.excludedFiles(),
  ]);
  if (options.format !== 'text' || options.out !== undefined)
    for (const note of report.run?.notes ?? []) process.stderr.write(`beanscope: ${printable(note)}\n`);
  await printReport(report, project, options);
  analysis.save();
}

export async function reportCommand(traces: string[], options: ReportOptions): Promise<void> {
  const analysis = openChecked(options.dir, options);
  const observation = await progress
    .during(
      () => 'Reading the traces',
      () => openTraces(traces, { timeline: drawsTimeline(options.format) }),
    )
    .catch((error: unknown) => {
      throw error instanceof TraceError ? new UsageError(printable(error.message)) : error;
    });
  await printObservation(observation, analysis, options);
}
