// SARIF 2.1.0, as code scanning services take it.
import { createHash } from 'node:crypto';
import { relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Sarif from 'sarif';
import { identifier } from '../../analyzer/config/baseline';
import type { Severity } from '../../analyzer/model/finding';
import type { Location } from '../../analyzer/model/location';
import type { Report } from '../../analyzer/model/report';
import { RULE_NAMES, RULE_TABLE } from '../../analyzer/model/rule-table';
import { version } from '../../package.json';
import type { FormatOptions } from '.';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = '%SRCROOT%';
const LEVELS: Record<Severity, 'error' | 'warning' | 'note'> = { error: 'error', warning: 'warning', info: 'note' };

/** In a SARIF message, `[text](target)` is a link. */
const messageOf = (text: string): Sarif.Message => ({ text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text });

const RULES = RULE_NAMES.map((id): Sarif.ReportingDescriptor => {
  const { description, severity } = RULE_TABLE[id];
  return {
    id,
    name: id.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: description },
    fullDescription: { text: description },
    help: { text: `${description} Its causes and fixes are in docs/rules/${id}.md of the beanscope package.` },
    defaultConfiguration: { level: LEVELS[severity] },
  };
});

export function sarifReport(report: Report, { all, folder, sourceRoot, sourceOf }: FormatOptions): string {
  const placeOf = ({ file, line, column, endLine, endColumn }: Location): Sarif.Location => ({
    physicalLocation: {
      artifactLocation: {
        uri: relative(sourceRoot, resolve(folder, file)).split(sep).map(encodeURIComponent).join('/') || '.',
        uriBaseId: ROOT,
      },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const identify = identifier(report, sourceOf);
  const seen = new Map<string, number>();
  const results = report.findings
    .filter(({ severity }) => all || severity !== 'info')
    .map((finding): Sarif.Result => {
      const { rule, severity, message, location, steps, bean } = finding;
      const hash = createHash('sha256')
        .update(JSON.stringify(identify(finding)))
        .digest('hex')
        .slice(0, 32);
      seen.set(hash, (seen.get(hash) ?? 0) + 1);
      return {
        ruleId: rule,
        ruleIndex: RULES.findIndex(({ id }) => id === rule),
        level: LEVELS[severity],
        message: messageOf(message),
        locations: [placeOf(location)],
        relatedLocations: steps.map((step, index) => ({
          id: index + 1,
          message: messageOf(step.message),
          ...placeOf(step.location),
        })),
        partialFingerprints: { 'beanscope/v1': `${hash}:${seen.get(hash) ?? 1}` },
        properties: { bean, instances: (report.instances ?? report.prediction?.instances)?.[bean]?.created },
      };
    });
  const toolExecutionNotifications = [
    ...report.gaps.map(({ message, location }): Sarif.Notification => ({
      level: 'note',
      message: messageOf(message),
      locations: [placeOf(location)],
    })),
    ...(report.run?.notes ?? []).map((note): Sarif.Notification => ({ level: 'warning', message: messageOf(note) })),
  ];
  const log: Sarif.Log = {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Beanscope', version, semanticVersion: version, rules: RULES } },
        originalUriBaseIds: {
          [ROOT]: {
            uri: pathToFileURL(sourceRoot)
              .href.replace(/[[\]|^]/g, encodeURIComponent)
              .replace(/\/?$/, '/'),
          },
        },
        columnKind: 'utf16CodeUnits',
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        results,
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
