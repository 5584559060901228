// Applies the configuration, the ignore comments and the baseline, in one place so that every view agrees.
import { basename } from 'node:path';
import { IGNORE_WORD } from '../model/comments';
import { SEVERITY_RANK, type Finding, type Gap } from '../model/finding';
import { compareLocations, formatLocation, startOfFile } from '../model/location';
import type { Report } from '../model/report';
import { escapeRegExp } from '../model/words';
import { isManifest, isScript, isTestPath } from '../project/file-kinds';
import type { Project } from '../project/project';
import { beyondBaseline, identifier } from './baseline';
import { ignoreCommentsIn, type IgnoreComment } from './ignore-comments';

function commentsIn(project: Project, path: string): IgnoreComment[] {
  const file = project.file(path);
  return file ? ignoreCommentsIn(file) : [];
}

function isIgnored({ rule, location: { file, line } }: Finding, project: Project): boolean {
  return commentsIn(project, file).some(
    ({ rules, firstLine, lastLine }) => rules.includes(rule) && firstLine <= line && line <= lastLine,
  );
}

/** Only beside findings, where someone wonders why a comment has no effect. */
function gapsOfComments(findings: Finding[], project: Project): Gap[] {
  return [...new Set(findings.map(({ location }) => location.file))]
    .flatMap((file) => commentsIn(project, file))
    .filter(({ rules }) => rules.length === 0)
    .map(({ location }) => ({ message: `No rule's name follows this ${IGNORE_WORD}, so it silences nothing.`, location }));
}

/** A mistyped glob would otherwise pass every check. */
function gapsOfGlobs(project: Project): Gap[] {
  const { file } = project.config;
  if (file === null || project.excludedFiles().length === 0 || project.files().some((path) => !isManifest(basename(path))))
    return [];
  return [{ message: 'Its "include" and "exclude" leave no file to analyse.', location: startOfFile(file) }];
}

/** Told from the text, by the last part of the path that an import would have. */
function seemsImported(path: string, project: Project): boolean {
  const name = escapeRegExp(basename(`/${path}`.replace(/(?:\/index)?\.\w+$/, '')));
  const specifier = new RegExp(`\\b(?:from|import|require)[\\s(]*['"][^'"\\s]*/${name}(?:/index)?(?:\\.\\w+)?['"]`);
  return project.files().some((other) => isScript(other) && specifier.test(project.file(other)?.text ?? ''));
}

/** The scripts that have a gap as a whole, and that the application needs. */
function unreadScripts(gaps: Gap[], project: Project): string[] {
  const whole = gaps.filter(({ location: { file, endLine, endColumn } }) => endLine === 1 && endColumn === 1 && isScript(file));
  return whole.map(({ location }) => location.file).filter((path) => seemsImported(path, project));
}

/** A dependency is not known to be missing while a file that was left out names it, or may name it. */
function doubtsFromExclusion({ findings, injections, gaps }: Report, project: Project): Map<Finding, Gap> {
  const doubts = new Map<Finding, Gap>();
  const missing = findings.filter(({ rule }) => rule === 'missing-dependency');
  const excluded = missing.length > 0 ? project.excludedFiles().filter((path) => !isTestPath(path)) : [];
  const unread = missing.length > 0 ? unreadScripts(gaps, project) : [];
  if (excluded.length + unread.length === 0) return doubts;
  const tokens = new Map(injections.map(({ location, token }) => [formatLocation(location), token]));
  for (const finding of missing) {
    const token = tokens.get(formatLocation(finding.location)) ?? '';
    const word = token
      .replace(/<.*/, '')
      .match(/[\p{L}\p{N}_]+/gu)
      ?.at(-1);
    const named = word && new RegExp(`(?<![\\p{L}\\p{N}_])${word}(?![\\p{L}\\p{N}_])`, 'u');
    const file = named && excluded.find((path) => named.test(project.file(path)?.text ?? ''));
    const mayName = (path: string): boolean => {
      const source = project.file(path);
      return !source || (named ? named.test(source.text) : true);
    };
    const unseen = isScript(finding.location.file) ? unread.find(mayName) : undefined;
    const message = file
      ? `No included file supplies ${token}, but the excluded ${file} may.`
      : unseen && `Nothing is seen to supply ${token}, but ${unseen}, which was not read, may.`;
    if (message) doubts.set(finding, { message, location: finding.location });
  }
  return doubts;
}

/** The report as the user wants it, with its findings and gaps in order. */
export function configured(project: Project, report: Report): Report {
  const { file, severities, includes, baseline, problems } = project.config;
  const weighed = report.findings.flatMap((finding): Finding[] => {
    const severity = severities.get(finding.rule) ?? finding.severity;
    return severity === 'off' || !includes(finding.location.file) ? [] : [{ ...finding, severity }];
  });
  const doubts = doubtsFromExclusion({ ...report, findings: weighed }, project);
  const certain = weighed
    .filter((finding) => !doubts.has(finding))
    .sort((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity] || compareLocations(a.location, b.location));
  const uncommented = certain.filter((finding) => !isIgnored(finding, project));
  const findings = baseline
    ? beyondBaseline(
        uncommented,
        baseline.entries,
        identifier(report, (path) => project.file(path)?.text ?? null),
      )
    : uncommented;
  const byBaseline = uncommented.length - findings.length;
  const unusedInBaseline = (baseline?.entries.length ?? 0) - byBaseline;
  const silenced = { byComment: certain.length - uncommented.length, byBaseline, unusedInBaseline };
  return {
    ...report,
    findings,
    gaps: [
      ...report.gaps.filter(({ location }) => includes(location.file)),
      ...doubts.values(),
      ...gapsOfGlobs(project),
      ...gapsOfComments(findings, project),
    ].sort((a, b) => compareLocations(a.location, b.location)),
    ...((file ?? baseline) && { config: { file, baseline: baseline?.file ?? null, problems } }),
    ...(Object.values(silenced).some(Boolean) && { silenced }),
  };
}
