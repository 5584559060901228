// Says that what is in view is only a trial of another scope, and what that scope would change.
import { select } from 'd3';
import type { Finding } from '../analyzer/model/finding';
import type { WhatIf } from '../analyzer/model/what-if';
import { counted, describeLoad } from '../analyzer/model/words';
import { countText } from './cards';
import type { Stage } from './scene';

const MOST_ROWS = 50;
const NOUNS = { error: 'an error', warning: 'a warning', info: 'a note' };

type Row = [bean: string, change: string, className?: string];

export function trialTitle({ bean, scope }: WhatIf, stage: Stage): string {
  const word = stage.scopeWord(bean, scope);
  return `What if ${stage.nameOf(bean)} were ${word === 'singleton' || word === 'prototype' ? 'a ' : ''}${word}?`;
}

function columnsOf({ changed, gained, lost, counts }: WhatIf, stage: Stage): [heading: string, rows: Row[]][] {
  const scopes = new Map(
    changed.map(({ bean, from, to }) => [bean, `${stage.scopeWord(bean, from)} → ${stage.scopeWord(bean, to)}`]),
  );
  const beans = [...new Set([...scopes.keys(), ...Object.keys(counts)])].map((bean): Row => {
    const count = counts[bean];
    const numbers = count && [...new Set([count.before, count.after])].map((each) => countText('predicted', each)).join(' → ');
    return [bean, [scopes.get(bean), numbers].filter(Boolean).join(', ')];
  });
  const rows = (findings: Finding[], word: string): Row[] =>
    findings.map(({ bean, summary, severity }) => [
      bean,
      `${word} ${NOUNS[severity]}: ${summary}`,
      word === 'gains' ? `gained ${severity}` : 'lost',
    ]);
  const gains = (['error', 'warning', 'info'] as const).flatMap((kind) => {
    const { length } = gained.filter(({ severity }) => severity === kind);
    return length > 0 ? counted(length, `new ${NOUNS[kind].replace(/^an? /, '')}`) : [];
  });
  const findings = [...gains, ...(lost.length > 0 ? [`${counted(lost.length, 'finding')} gone`] : [])].join(', ');
  return [
    [changed.length === 0 ? 'No bean changes scope' : `${counted(changed.length, 'bean')} would change scope`, beans],
    [
      gained.length + lost.length === 0 ? 'No finding comes or goes' : findings,
      [...rows(gained, 'gains'), ...rows(lost, 'loses')],
    ],
  ];
}

export function drawTrialBanner(
  element: HTMLElement,
  stage: Stage | undefined,
  onPick: (bean: string) => void,
  onEnd: (bean: string) => void,
): void {
  const whatIf = stage?.status.whatIf;
  const banner = select(element).property('hidden', !whatIf).text('');
  if (!whatIf) return;
  const { prediction } = stage.report;
  const header = banner.append('header');
  header.append('span').attr('class', 'tag').text('Trial');
  header.append('strong').attr('role', 'status').text(trialTitle(whatIf, stage));
  header
    .append('button')
    .attr('class', 'primary')
    .text('End trial')
    .on('click', () => {
      onEnd(whatIf.bean);
    });
  banner.append('p').text(`Your code is unchanged.${prediction ? ` Counts are predicted for ${describeLoad(prediction)}.` : ''}`);
  const columns = banner.append('div').attr('class', 'changes');
  for (const [heading, rows] of columnsOf(whatIf, stage)) {
    const column = columns.append('div');
    column.append('h2').text(heading);
    const list = column.append('ul');
    for (const [bean, change, className] of rows.slice(0, MOST_ROWS)) {
      const item = list.append('li').attr('class', className ?? null);
      item
        .append('button')
        .attr('class', 'link')
        .text(stage.nameOf(bean))
        .on('click', () => {
          onPick(bean);
        });
      item.append('span').text(` ${change}`);
    }
    if (rows.length > MOST_ROWS) list.append('li').text(`and ${rows.length - MOST_ROWS} more`);
  }
}
