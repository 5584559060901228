import type { Load } from '../analyzer/model/plan';
import { withPrediction } from '../runtime/simulate/prediction';
import { drawsTimeline } from './formats';
import { openChecked } from './open-checked';
import { printReport, type OutputOptions } from './output';
import { progress } from './progress';

export interface SimulateOptions extends OutputOptions, Load {}

export async function simulateCommand(folder: string, options: SimulateOptions): Promise<void> {
  const analysis = openChecked(folder, options);
  const { report, plans } = await analysis.withPlans();
  const predicted = await progress.during(
    () => 'Making the dry run',
    () => withPrediction(report, plans(), options, { timeline: drawsTimeline(options.format) }),
  );
  await printReport(predicted, analysis.project, options);
  analysis.save();
}
