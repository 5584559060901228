import { openProject } from '../analyzer/open-project';
import { join } from 'node:path';
import { formatLocation } from '../analyzer/model/location';
import { Analysis } from './analysis';
import { printable } from './formats/terminal-text';
import type { OutputOptions } from './output';
import { checkFile, checkFolder, checkOutput, UsageError } from './usage';

/** Finds every fault of the call and of the configuration before any work is done. */
export function openChecked(folder: string, options: OutputOptions): Analysis {
  checkFolder(folder);
  checkOutput(options.out);
  if (options.sourceRoot !== undefined) checkFolder(options.sourceRoot);
  if (typeof options.baseline === 'string') checkFile(options.baseline);
  const project = openProject(folder, options);
  const analysis = new Analysis(project, options.cache);
  const { problems, baseline } = project.config;
  const lines = problems.map(({ message, location }) => {
    const isGiven = typeof options.baseline === 'string' && location.file === baseline?.file;
    const file = isGiven ? String(options.baseline) : join(folder, location.file);
    return printable(`${formatLocation({ ...location, file })}: ${message}`);
  });
  if (lines.length > 0) throw new UsageError(lines.join('\nbeanscope: '));
  return analysis;
}
