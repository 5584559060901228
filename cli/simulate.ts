import { analyzeWithPlans, prepare } from '../analyzer/analyze';
import type { Load } from '../analyzer/model/plan';
import { openProject } from '../analyzer/open-project';
import { withPrediction } from '../runtime/simulate/prediction';
import { printReport, type OutputOptions } from './output';
import { checkFolder, checkOutput } from './usage';

export interface SimulateOptions extends OutputOptions, Load {}

export async function simulateCommand(folder: string, options: SimulateOptions): Promise<void> {
  checkFolder(folder);
  checkOutput(options.out);
  const project = openProject(folder, options);
  await prepare(project);
  const { report, plans } = analyzeWithPlans(project);
  printReport(await withPrediction(report, plans(), options, { timeline: false }), project, options);
  project.facts.save();
}
