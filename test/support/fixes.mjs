import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openProject } from '../../analyzer/open-project';
import { Session } from '../../extension/analysis/session';

/** A folder as the editor's worker has it. */
export async function openSession(folder, unsaved = {}) {
  const session = new Session(openProject(folder, { cache: false }));
  return { session, report: await session.analyze([], new Map(Object.entries(unsaved)), null) };
}

/** Those of the first finding of a rule, which there must be. */
export async function fixesIn(folder, rule) {
  const { session, report } = await openSession(folder);
  const finding = report.findings.find((each) => each.rule === rule);
  if (!finding) throw new Error(`${folder} has no ${rule}: ${JSON.stringify([report.findings, report.gaps])}`);
  return session.fixes(finding);
}

/** As an editor does, which shows no byte-order mark and keeps it. */
export function applyFix(folder, { edits }) {
  for (const { location, text } of edits) {
    const file = join(folder, location.file);
    const [, mark, old] = /^(\uFEFF?)([^]*)/.exec(readFileSync(file, 'utf8'));
    const starts = [0, ...[...old.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
    const offset = (line, column) => starts[line - 1] + column - 1;
    const [pos, end] = [offset(location.line, location.column), offset(location.endLine, location.endColumn)];
    writeFileSync(file, mark + old.slice(0, pos) + text + old.slice(end));
  }
}

/** One variant for each fix that a program expects, each named so that it can be a folder and a Java package. */
export function variantsOf(programs) {
  return Object.entries(programs).flatMap(([title, program]) =>
    (program.fixes.length > 0 ? program.fixes : [[]]).map(([fix, counts], index) => ({
      ...program,
      title,
      fix,
      counts,
      index,
      number: index + 1,
      name: `${title.toLowerCase()}${index}`,
    })),
  );
}

/** Applies the variant's fix, and gives the titles of all that were offered. */
export async function applyVariant(folder, { rule, index }) {
  const fixes = await fixesIn(folder, rule);
  if (fixes[index]) applyFix(folder, fixes[index]);
  return fixes.map(({ title }) => title);
}
