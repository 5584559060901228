import { writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import colors from 'picocolors';
import type { Report } from '../analyzer/model/report';
import { causeOf } from '../analyzer/model/words';
import type { ProjectOptions } from '../analyzer/open-project';
import type { Project } from '../analyzer/project/project';
import { FORMATS, type Format, type FormatName } from './formats';
import { UsageError } from './usage';

export interface OutputOptions extends ProjectOptions {
  format: FormatName;
  out?: string;
  all?: boolean;
  sourceRoot?: string;
}

const WIDEST = 110;

export async function printReport(report: Report, project: Project, options: OutputOptions): Promise<void> {
  const { format, out, all = false, sourceRoot = project.root } = options;
  const print: Format = await FORMATS[format].load();
  const toTerminal = out === undefined && process.stdout.isTTY;
  const text = await print(report, {
    all,
    folder: project.root,
    name: basename(project.root),
    sourceRoot: resolve(sourceRoot),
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
