import { analyze, prepare } from '../analyzer/analyze';
import { SEVERITY_RANK } from '../analyzer/model/finding';
import { openProject } from '../analyzer/open-project';
import { printReport, type OutputOptions } from './output';
import { checkFolder, checkOutput } from './usage';

export interface AnalyzeOptions extends OutputOptions {
  failOn: 'error' | 'warning' | 'never';
}

/** Returns the exit code. */
export async function analyzeCommand(folder: string, options: AnalyzeOptions): Promise<number> {
  checkFolder(folder);
  checkOutput(options.out);
  const project = openProject(folder, options);
  await prepare(project);
  const report = analyze(project);
  printReport(report, project, options);
  project.facts.save();
  const { failOn } = options;
  return failOn !== 'never' && report.findings.some(({ severity }) => SEVERITY_RANK[severity] >= SEVERITY_RANK[failOn]) ? 1 : 0;
}
