import { existsSync, writeFileSync } from 'node:fs';
import { baselineText, identifier, looksLikeBaseline } from '../analyzer/config/baseline';
import { SEVERITY_RANK } from '../analyzer/model/finding';
import type { Report } from '../analyzer/model/report';
import { causeOf, counted } from '../analyzer/model/words';
import type { Project } from '../analyzer/project/project';
import { readText } from '../analyzer/project/read-text';
import { openChecked } from './open-checked';
import { printReport, type OutputOptions } from './output';
import { checkOutput, UsageError } from './usage';

export interface AnalyzeOptions extends OutputOptions {
  failOn: 'error' | 'warning' | 'never';
  writeBaseline?: string;
}

function checkReplaceable(file: string): void {
  checkOutput(file);
  try {
    const text = existsSync(file) ? readText(file) : '';
    if (text.trim() !== '' && !looksLikeBaseline(text)) throw new Error('it exists and is no baseline');
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

/** Info findings stay out: they fail nothing, and they explain beans in hovers. */
function writeBaseline(file: string, report: Report, project: Project): void {
  const accepted = report.findings.filter(({ severity }) => severity !== 'info');
  try {
    writeFileSync(file, baselineText(accepted.map(identifier(report, (path) => project.file(path)?.text ?? null))));
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
  process.stderr.write(`beanscope: wrote ${counted(accepted.length, 'finding')} to ${file}\n`);
}

/** Returns the exit code. */
export async function analyzeCommand(folder: string, options: AnalyzeOptions): Promise<number> {
  const { failOn, writeBaseline: baselineFile } = options;
  if (baselineFile !== undefined) checkReplaceable(baselineFile);
  // A new baseline holds all that is found today, also what the old one had.
  const analysis = openChecked(folder, baselineFile === undefined ? options : { ...options, baseline: false });
  const { project } = analysis;
  const report = await analysis.report();
  await printReport(report, project, options);
  analysis.save();
  if (baselineFile !== undefined) {
    writeBaseline(baselineFile, report, project);
    return 0;
  }
  return failOn !== 'never' && report.findings.some(({ severity }) => SEVERITY_RANK[severity] >= SEVERITY_RANK[failOn]) ? 1 : 0;
}
