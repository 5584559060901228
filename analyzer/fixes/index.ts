// Finds the fixes of a finding: each framework drafts some, and those are kept that a new analysis bears out.
import { posix } from 'node:path';
import { groupBy } from '../model/collections';
import { startOfLine } from '../model/comments';
import type { Finding } from '../model/finding';
import type { Fix, TextEdit } from '../model/fix';
import type { Report } from '../model/report';
import { isRuleName } from '../model/rule-table';
import type { Wiring } from '../model/wiring';
import type { Project } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { Case, type Draft, type Fixers } from './case';
import { CONTAINER_FIXERS } from './script/container';
import { AWILIX_FIXERS, INVERSIFY_FIXERS, TSYRINGE_FIXERS } from './script/libraries';
import { NEST_FIXERS } from './script/nest';
import { SPRING_FIXERS } from './spring';
import type { Edit } from './text/edits';
import { editedText } from './text/imports';
import { holds, keepsInjections, predictedOf } from './vetting';

const FIXERS: Partial<Record<string, Fixers>> = {
  spring: SPRING_FIXERS,
  nest: NEST_FIXERS,
  inversify: INVERSIFY_FIXERS,
  tsyringe: TSYRINGE_FIXERS,
  awilix: AWILIX_FIXERS,
  container: CONTAINER_FIXERS,
};

/** Above this a dry run takes longer than anyone waits for a menu, so titles do without counts. */
const MOST_BEANS_TO_COUNT = 500;

/** A project as it was analysed. */
export interface Examined {
  project: Project;
  report: Report;
  wirings: Wiring[];
  /** The report with a dry run's counts. */
  predicted: () => Promise<Report>;
  /** Runs work that reads the project while no other texts lie over it. */
  inTurn: <T>(work: () => T) => Promise<T>;
  /** Analyses the project with other texts for some files, which lie over it until `examine` has ended. */
  withTexts: <T>(
    texts: Map<string, string>,
    examine: (report: Report, predict: () => Promise<Report>) => Promise<T>,
  ) => Promise<T>;
}

function textsAfter(edits: Edit[], project: Project): Map<SourceFile, string> | null {
  const texts = new Map<SourceFile, string>();
  for (const [file, own] of groupBy(edits, (edit) => edit.file)) {
    const text = editedText(file, own, (name) => project.isListed(posix.join(posix.dirname(file.path), `${name}.java`)));
    // A project may import files from above its folder, which are not its to change.
    if (text === null || !project.isListed(file.path)) return null;
    texts.set(file, text);
  }
  return texts.size > 0 ? texts : null;
}

/** One edit, from the first line that differs to the last. */
function difference({ path, text: old }: SourceFile, text: string): TextEdit {
  let [start, tail] = [0, 0];
  while (start < old.length && old[start] === text[start]) start += 1;
  start = startOfLine(old, start);
  while (tail < Math.min(old.length, text.length) - start && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
  while (tail > 0 && old.at(-1 - tail) !== '\n') tail -= 1;
  const position = (offset: number): [number, number] => [
    old.slice(0, offset).split(/\r\n?|\n/).length,
    offset - startOfLine(old, offset) + 1,
  ];
  const [[line, column], [endLine, endColumn]] = [position(start), position(old.length - tail)];
  return { location: { file: path, line, column, endLine, endColumn }, text: text.slice(start, text.length - tail) };
}

async function vetted(draft: Draft, finding: Finding, examined: Examined): Promise<Fix | undefined> {
  const { title, dropsInjection, ways } = draft;
  const counted = examined.report.beans.length > MOST_BEANS_TO_COUNT ? undefined : draft.counted;
  for (const edits of ways) {
    const texts = edits && (await examined.inTurn(() => textsAfter(edits, examined.project)));
    if (!texts) continue;
    const now = await examined.withTexts(new Map([...texts].map(([{ path }, text]) => [path, text])), async (report, predict) =>
      !holds(finding, examined.report, report) || !(dropsInjection ?? keepsInjections(examined.report, report))
        ? null
        : counted
          ? predictedOf(counted, await predict())
          : 0,
    );
    if (now === null) continue;
    // A dry run that never gets to the method that asks would speak of no instances at all.
    const was = counted && now > 0 ? predictedOf(counted, await examined.predicted()) : now;
    const counts = was === now ? '' : ` (predicted ${was} → ${now})`;
    return { title: title + counts, edits: [...texts].map(([file, text]) => difference(file, text)) };
  }
  return undefined;
}

/** It analyses the project again for each draft, so ask only for findings that the user looks at. */
export async function fixesFor(finding: Finding, examined: Examined): Promise<Fix[]> {
  const blamed = examined.report.beans.find(({ id }) => id === finding.bean);
  const fixer = blamed && isRuleName(finding.rule) ? FIXERS[blamed.framework]?.[finding.rule] : undefined;
  if (!blamed || !fixer) return [];
  const fixes: Fix[] = [];
  for (const draft of await examined.inTurn(() => fixer(new Case(finding, blamed, examined.project, examined)))) {
    const fix = await vetted(draft, finding, examined);
    if (fix) fixes.push(fix);
  }
  return fixes;
}
