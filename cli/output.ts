import { writeFileSync } from 'node:fs';
import colors from 'picocolors';
import type { Report } from '../analyzer/model/report';
import { causeOf } from '../analyzer/model/words';
import type { Project } from '../analyzer/project/project';
import { jsonReport } from './formats/json';
import type { FormatName } from './formats/names';
import { textReport, type TextOptions } from './formats/text';
import { UsageError } from './usage';

export interface OutputOptions {
  format: FormatName;
  out?: string;
  all?: boolean;
  cache: boolean;
}

const FORMATS: Record<FormatName, (report: Report, options: TextOptions) => string> = {
  text: textReport,
  json: jsonReport,
};

const WIDEST = 110;

export function printReport(report: Report, project: Project, { format, out, all = false }: OutputOptions): void {
  const toTerminal = out === undefined && process.stdout.isTTY;
  const text = FORMATS[format](report, {
    all,
    folder: project.root,
    colors: colors.createColors(out === undefined && colors.isColorSupported && (toTerminal || Boolean(process.env.FORCE_COLOR))),
    width: Math.min((toTerminal && process.stdout.columns) || WIDEST, WIDEST),
    sourceOf: (file) => project.file(file)?.text ?? null,
  });
  if (out === undefined) {
    process.stdout.write(text);
    return;
  }
  try {
    writeFileSync(out, text);
  } catch (error) {
    process.stdout.write(text);
    throw new UsageError(`cannot write ${out}, so the report went to standard output: ${causeOf(error)}`);
  }
}
