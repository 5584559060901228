// A baseline lists the findings that a team has accepted. It names no line, and no wording of a message.
import { beanLabel } from '../model/bean';
import { entryOf, groupBy } from '../model/collections';
import { withoutComments } from '../model/comments';
import type { Finding } from '../model/finding';
import type { Report } from '../model/report';
import type { JsonDocument } from './json-document';

const BASELINE_FORMAT = 'beanscope-baseline';
const BASELINE_VERSION = 1;
const MOST_WORDS = 8;

export interface BaselineEntry {
  rule: string;
  file: string;
  bean: string;
  /** The bean at the far end of the path. */
  other: string;
  /** The first words of the code that the finding points at, which no formatter changes. */
  code: string;
}

const FIELDS = ['rule', 'file', 'bean', 'other', 'code'] as const;

export type SourceOf = (file: string) => string | null;

/** Gives what identifies each finding of a report. */
export function identifier({ beans }: Report, sourceOf: SourceOf): (finding: Finding) => BaselineEntry {
  const labels = new Map<string | undefined, string>(beans.map((bean) => [bean.id, beanLabel(bean)]));
  const linesOf = new Map<string, string[]>();
  return ({ rule, bean, path, location: { file, line, column, endLine, endColumn } }) => {
    const lines = entryOf(linesOf, file, () => sourceOf(file)?.split(/\r\n?|\n/) ?? []).slice(line - 1, endLine);
    const marked = lines.map((text, index) =>
      text.slice(index === 0 ? column - 1 : 0, index === endLine - line ? endColumn - 1 : undefined),
    );
    const words = withoutComments(file, marked.join('\n')).match(/[\p{ID_Continue}$]+/gu) ?? [];
    return {
      rule,
      file,
      bean: labels.get(bean) ?? '',
      other: labels.get(path.at(-1)) ?? '',
      code: words.slice(0, MOST_WORDS).join(' '),
    };
  };
}

/** One entry a line and sorted, so that it changes only where the findings do, and merges well. */
export function baselineText(entries: BaselineEntry[]): string {
  const lines = entries.map((entry) => `\n    ${JSON.stringify(entry, ['file', 'rule', 'bean', 'other', 'code'])}`).sort();
  return `{\n  "format": "${BASELINE_FORMAT}",\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(',')}\n  ]\n}\n`;
}

/** Also true of one that a merge has left in conflict. */
export function looksLikeBaseline(text: string): boolean {
  return text.includes(`"${BASELINE_FORMAT}"`);
}

export function readBaseline(document: JsonDocument): BaselineEntry[] {
  const { root } = document;
  if (document.problems.length > 0) return [];
  const fields = new Map(
    root?.type === 'object' ? document.entries(root, 'A baseline').map(({ name, value }) => [name, value]) : [],
  );
  const [version, findings] = [fields.get('version'), fields.get('findings')];
  if (fields.get('format')?.value !== BASELINE_FORMAT || !version)
    document.complain(
      { offset: 0, length: 0 },
      'This is no Beanscope baseline. Write one with: beanscope analyze --write-baseline FILE',
    );
  else if (version.type !== 'number')
    document.complain(version, `"version" must be a number, and is ${document.spell(version)}.`);
  else if (version.value > BASELINE_VERSION)
    document.complain(
      version,
      `This baseline has format ${document.spell(version)}, and this Beanscope reads up to ${BASELINE_VERSION}. Update Beanscope.`,
    );
  else if (!findings) document.complain(version, 'This baseline has no "findings".');
  else
    return document.items(findings, '"findings"').flatMap((node) => {
      const values = new Map(
        document.entries(node, 'A finding').map(({ name, value }): [string, unknown] => [name, value.value]),
      );
      const missing = FIELDS.find((field) => typeof values.get(field) !== 'string');
      if (missing === undefined) return Object.fromEntries(values) as unknown as BaselineEntry;
      if (node.type === 'object') document.complain(node, `A finding needs "${missing}" as a string.`);
      return [];
    });
  return [];
}

/** The findings that no entry stands for. An entry stands for one: in its own file, or else in a file that it has moved to. */
export function beyondBaseline(
  findings: Finding[],
  entries: BaselineEntry[],
  identify: (finding: Finding) => BaselineEntry,
): Finding[] {
  let [left, unused] = [findings, entries];
  for (const fields of [FIELDS, FIELDS.filter((field) => field !== 'file')]) {
    const keyOf = (entry: BaselineEntry): string =>
      fields
        .map((field) => entry[field].normalize())
        .join('\0')
        .replaceAll('\\', '/');
    const byKey = groupBy(unused, keyOf);
    if (byKey.size > 0) left = left.filter((finding) => !byKey.get(keyOf(identify(finding)))?.pop());
    unused = [...byKey.values()].flat();
  }
  return left;
}
