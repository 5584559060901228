import { analyzeWithPlans, prepare } from '../analyzer/analyze';
import type { Load } from '../analyzer/model/plan';
import { withPrediction } from '../runtime/simulate/prediction';
import { drawsTimeline } from './formats';
import { openChecked } from './open-checked';
import { printReport, type OutputOptions } from './output';

export interface SimulateOptions extends OutputOptions, Load {}

export async function simulateCommand(folder: string, options: SimulateOptions): Promise<void> {
  const project = openChecked(folder, options);
  await prepare(project);
  const { report, plans } = analyzeWithPlans(project);
  await printReport(
    await withPrediction(report, plans(), options, { timeline: drawsTimeline(options.format) }),
    project,
    options,
  );
  project.facts.save();
}
