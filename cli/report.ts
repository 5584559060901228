import { analyze, prepare } from '../analyzer/analyze';
import type { Project } from '../analyzer/project/project';
import { withObservation, type Observation } from '../runtime/trace/observed-report';
import { openTraces, TraceError } from '../runtime/trace/open-traces';
import { drawsTimeline } from './formats';
import { printable } from './formats/terminal-text';
import { openChecked } from './open-checked';
import { printReport, type OutputOptions } from './output';
import { UsageError } from './usage';

export interface ReportOptions extends OutputOptions {
  dir: string;
}

/** The notes also go to standard error, unless the text report is about to show them. */
export async function printObservation(observation: Observation, project: Project, options: OutputOptions): Promise<void> {
  await prepare(project);
  const report = withObservation(analyze(project), observation, project.root, [...project.files(), ...project.excludedFiles()]);
  if (options.format !== 'text' || options.out !== undefined)
    for (const note of report.run?.notes ?? []) process.stderr.write(`beanscope: ${printable(note)}\n`);
  await printReport(report, project, options);
  project.facts.save();
}

export async function reportCommand(traces: string[], options: ReportOptions): Promise<void> {
  const project = openChecked(options.dir, options);
  const observation = await openTraces(traces, { timeline: drawsTimeline(options.format) }).catch((error: unknown) => {
    throw error instanceof TraceError ? new UsageError(printable(error.message)) : error;
  });
  await printObservation(observation, project, options);
}
