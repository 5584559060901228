// The graph as a Mermaid flowchart. Ids are ours, and the user's text is only ever inside a quoted label.
import { beanLabel, describeScope, type Bean } from '../../analyzer/model/bean';
import { groupBy } from '../../analyzer/model/collections';
import type { Report } from '../../analyzer/model/report';
import { counted } from '../../analyzer/model/words';
import type { FormatOptions } from '.';
import { printable } from './terminal-text';

/**
 * Within quotes Mermaid still reads HTML, Markdown, icons, formulas and directives, and `direction TB` anywhere on a
 * line. So all but plain words becomes character codes.
 */
function plain(text: string): string {
  const unsafe = /[^\p{L}\p{M}\p{N} (),-]|^[ -]|(?<=direction) |(?<=^\d+)\)/gu;
  // Icons, formulas and `\n` are looked for even after the codes are read, so an invisible word joiner breaks them up.
  const broken = printable(text).replace(/\$(?=\$)|\\(?=n)|:(?=fa-)|\ufb02(?=°)|¶(?=ß)/g, '$&\u2060');
  return broken.replace(unsafe, (character) => `#${character.codePointAt(0) ?? 0};`) || '#32;';
}

const CLASSES = ['classDef error stroke:#d1242f,stroke-width:3px', 'classDef warning stroke:#bf8700,stroke-width:3px'];

export function mermaidReport(report: Report, { all }: FormatOptions): string {
  const findings = groupBy(
    report.findings.filter(({ severity }) => all || severity !== 'info'),
    ({ bean }) => bean,
  );
  // A library's bean is drawn where it explains something, as Nest's REQUEST explains a scope.
  const explaining = new Set([
    ...report.beans.map(({ scopeCause }) => scopeCause),
    ...[...findings.values()].flat().flatMap(({ path }) => path),
  ]);
  const beans = report.beans.filter(({ external, id }) => all || !external || explaining.has(id));
  const ids = new Map<string | null, string>(beans.map(({ id }, index) => [id, `b${index + 1}`]));

  const nodeOf = (bean: Bean): string => {
    const own = findings.get(bean.id) ?? [];
    const [observed, predicted] = [report.instances, report.prediction?.instances].map((counts) => counts?.[bean.id]?.created);
    const lines = [
      beanLabel(bean),
      describeScope(
        report.frameworks.find(({ id }) => id === bean.framework),
        bean,
      ),
      ...(observed === undefined ? [] : [counted(observed, 'instance')]),
      ...(predicted === undefined ? [] : [`${predicted} predicted`]),
      ...new Set(own.map(({ severity, rule }) => `${severity} ${rule}`)),
    ];
    const worst = own[0]?.severity ?? 'info';
    return `    ${ids.get(bean.id) ?? ''}["${lines.map(plain).join('<br>')}"]${worst === 'info' ? '' : `:::${worst}`}`;
  };
  const containers = [...groupBy(beans, ({ framework, containerId }) => `${framework} ${containerId}`).values()].flatMap(
    (group, index) => [`  subgraph c${index + 1}["${plain(group[0]?.container ?? '')}"]`, ...group.map(nodeOf), '  end'],
  );
  const edges = report.injections.flatMap(({ from, to, via }) => {
    const [holder, held] = [ids.get(from), ids.get(to)];
    return holder && held ? `  ${holder} ${via === 'direct' ? '-->' : `-.->|${via}|`} ${held}` : [];
  });
  const body =
    beans.length > 0 ? [...containers, ...new Set(edges), ...CLASSES.map((line) => `  ${line}`)] : ['  none["No beans found"]'];
  return `${['flowchart LR', ...body].join('\n')}\n`;
}
