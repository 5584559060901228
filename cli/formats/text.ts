import { beanLabel } from '../../analyzer/model/bean';
import type { Finding, Severity } from '../../analyzer/model/finding';
import { Graph } from '../../analyzer/model/graph';
import { formatLocation } from '../../analyzer/model/location';
import { UNKNOWN_EXIT_CODE, type Report, type RunSummary } from '../../analyzer/model/report';
import { counted, describeLoad, noBeansFound } from '../../analyzer/model/words';
import type { FormatOptions } from '.';
import { beanTable } from './bean-table';
import { codeFrame } from './code-frame';
import { contextBlock, testBlock } from './run-breakdown';
import { printable, table, wrap } from './terminal-text';

const GAPS_SHOWN = 20;
const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

function findingBlocks(finding: Finding, graph: Graph, { colors, width, sourceOf }: FormatOptions): string[][] {
  const { severity, rule, message, location, steps } = finding;
  const paint = { error: colors.red, warning: colors.yellow, info: colors.blue }[severity];
  const source = sourceOf(location.file);
  const bean = graph.bean(finding.bean);
  const title = `${colors.bold(paint(severity))} ${colors.bold(rule)}${bean ? ` on ${printable(beanLabel(bean))}` : ''}  ${colors.dim(printable(formatLocation(location)))}`;
  return [
    [title, ...wrap(message, width, '  ')],
    source === null ? [] : indented(codeFrame(source, location, colors, paint)),
    indented(
      table(steps.map((step) => [{ text: `→ ${step.message}` }, { text: formatLocation(step.location), paint: colors.dim }])),
    ),
  ];
}

function gapBlock({ gaps }: Report, { all, colors, width }: FormatOptions): string[] {
  if (gaps.length === 0) return [];
  const shown = all ? gaps : gaps.slice(0, GAPS_SHOWN);
  return [
    colors.bold('Gaps: what the source does not show'),
    ...shown.flatMap(({ message, location }) => [
      `  ${colors.dim(printable(formatLocation(location)))}`,
      ...wrap(message, width, '    '),
    ]),
    ...(shown.length < gaps.length ? [`  and ${gaps.length - shown.length} more; --all lists them`] : []),
  ];
}

function caveatBlock({ prediction }: Report, { colors, width }: FormatOptions): string[] {
  const lines = (prediction?.caveats ?? []).flatMap(({ message, location }) =>
    wrap(location ? `${formatLocation(location)}: ${message}` : message, width, '  '),
  );
  return lines.length > 0 ? [colors.bold('* Where real counts may differ'), ...lines] : [];
}

function describeRun({ command, attached, contexts, exitCode, runs = 1 }: RunSummary, created: number): string {
  const deeds = [
    attached && `built ${counted(created, 'instance')} of these beans in ${counted(contexts, 'context')}`,
    exitCode !== UNKNOWN_EXIT_CODE && `${runs > 1 && exitCode !== 0 ? 'at least once ' : ''}exited with ${exitCode}`,
  ].filter(Boolean);
  return `${runs > 1 ? `In ${runs} runs, ` : ''}${command} ${deeds.join(' and ') || 'built nothing that a probe saw'}.`;
}

function summaryBlock(
  { beans, findings, gaps, instances, run, prediction, silenced }: Report,
  { all, colors, width }: FormatOptions,
): string[] {
  const total = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  const own = beans.filter(({ external }) => !external);
  const totals = [
    counted(own.length, 'bean'),
    counted(total('error'), 'error'),
    counted(total('warning'), 'warning'),
    counted(gaps.length, 'gap'),
  ];
  const hidden = [
    total('info') > 0 && counted(total('info'), 'info finding'),
    own.length < beans.length && `${counted(beans.length - own.length, 'bean')} from libraries`,
  ].filter(Boolean);
  const created = own.reduce((sum, { id }) => sum + (instances?.[id]?.created ?? 0), 0);
  const ways = [
    silenced?.byComment && `${silenced.byComment} by comments`,
    silenced?.byBaseline && `${silenced.byBaseline} by the baseline`,
  ].filter(Boolean);
  return [
    colors.bold(totals.join(', ')) + (all || hidden.length === 0 ? '' : colors.dim(` (--all adds ${hidden.join(' and ')})`)),
    ...(ways.length > 0 ? [colors.dim(`Findings silenced: ${ways.join(', ')}.`)] : []),
    ...(silenced?.unusedInBaseline
      ? [
          colors.dim(
            `No longer found: ${counted(silenced.unusedInBaseline, 'finding')} of the baseline. --write-baseline renews it.`,
          ),
        ]
      : []),
    ...(run ? wrap(describeRun(run, created), width, '') : []),
    ...(prediction ? wrap(`Predicted for ${describeLoad(prediction)}. None of your code ran.`, width, '') : []),
    ...(run?.notes ?? []).flatMap((note) => wrap(note, width, '').map(colors.yellow)),
  ];
}

export function textReport(report: Report, options: FormatOptions): string {
  const { all, colors, folder, width } = options;
  const graph = new Graph(report.beans, report.injections);
  const beans = report.beans.filter(({ external }) => all || !external);
  const blocks = [
    ...report.findings
      .filter(({ severity }) => all || severity !== 'info')
      .flatMap((finding) => findingBlocks(finding, graph, options)),
    beans.length > 0 ? beanTable(beans, report, graph, colors) : wrap(noBeansFound(folder, report.frameworks), width, ''),
    contextBlock(report, graph, options),
    testBlock(report, graph, options),
    caveatBlock(report, options),
    gapBlock(report, options),
    beans.length > 0 || report.run ? summaryBlock(report, options) : [],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
