// Draws one bean.
import { select, type Selection } from 'd3';
import type { Finding } from '../analyzer/model/finding';
import { counted } from '../analyzer/model/words';
import type { Box } from './layout';
import { captionOf, CARD, shortName, textWidth } from './measure';
import type { Card } from './scene';
import { scopeClass, SEVERITY_SIGN } from './shapes';

const SHEET_STEP = 4;

export function countText(source: 'predicted' | 'observed', created: number): string {
  return `${source === 'observed' ? '×' : '≈'}${created < 1000 ? created : created.toLocaleString('en-US', { notation: 'compact' })}`;
}

type Group = Selection<SVGGElement, unknown, null, undefined>;

/** Returns its width. */
function drawPill(pill: Group, text: string, right: number): number {
  const width = textWidth(text, '700 12px') + 12;
  pill.attr('transform', `translate(${right - width} 7)`);
  pill.append('rect').attr('width', width).attr('height', 18).attr('rx', 9);
  pill
    .append('text')
    .attr('x', width / 2)
    .attr('y', 13.3)
    .text(text);
  return width;
}

/** An observed count is filled, and a predicted one is outlined and has another sign, so that neither is taken for the other. */
function drawCounts(group: Group, { created, predicted, caveats, moment }: Card, { width, height }: Box): void {
  let right = width - 8;
  if (created !== undefined)
    right -=
      drawPill(
        group
          .append('g')
          .attr('class', 'count')
          .classed('zero', created === 0),
        countText('observed', created),
        right,
      ) + 4;
  if (predicted !== undefined || caveats.length > 0) {
    const text = `${predicted === undefined ? '≈' : countText('predicted', predicted)}${caveats.length > 0 ? '?' : ''}`;
    drawPill(
      group
        .append('g')
        .attr('class', 'predicted')
        .classed('doubtful', caveats.length > 0),
      text,
      right,
    );
  }
  if (!moment || moment.alive === 0) return;
  const text = `${moment.source === 'predicted' ? '≈' : ''}${moment.alive.toLocaleString('en-US')} alive`;
  const tagWidth = textWidth(text, '600 11px') + 12;
  const tag = group
    .append('g')
    .attr('class', 'living')
    .attr('transform', `translate(${width - tagWidth - 8} ${height - 4})`);
  tag.append('rect').attr('width', tagWidth).attr('height', 16).attr('rx', 4);
  tag
    .append('text')
    .attr('x', tagWidth / 2)
    .attr('y', 12)
    .text(text);
}

/** The sign of the worst finding, unless that is only a note. */
export function drawBadge(group: Group, findings: Finding[]): void {
  const worst = findings.find(({ severity }) => severity !== 'info');
  if (!worst) return;
  const badge = group.append('g').attr('class', `badge ${worst.severity}`).attr('transform', 'translate(2 2)');
  badge.append('circle').attr('r', 9);
  badge.append('text').attr('y', 4).text(SEVERITY_SIGN[worst.severity]);
}

export function drawSurprise(group: Group, width: number): void {
  const sign = group.append('g').attr('class', 'surprise warning').attr('transform', `translate(${width} 0)`);
  sign.append('rect').attr('x', -8).attr('y', -9).attr('width', 16).attr('height', 16).attr('rx', 3);
  sign.append('text').attr('y', 3.5).text('≠');
}

export function drawCard(element: SVGGElement, card: Card, box: Box): void {
  const { width, height } = box;
  const { bean, label, created, predicted, findings } = card;
  const counts = [
    predicted !== undefined && `${counted(predicted, 'instance')} predicted`,
    created !== undefined && `${counted(created, 'instance')} observed`,
  ];
  const [worst] = findings.filter(({ severity }) => severity !== 'info');
  const caption = captionOf(card);
  const isSurprise = card.disagreement?.isSurprise ?? false;
  const name = [
    label,
    caption.join(''),
    ...counts,
    isSurprise && 'counts disagree',
    worst && `${worst.severity}: ${worst.summary}`,
  ];
  const group = select(element)
    .attr('class', `card ${scopeClass(bean.effectiveScope)}`)
    .classed('external', bean.external)
    .classed('conditional', bean.condition !== null)
    .classed('tried', card.was !== null)
    .classed('current', card.moment?.isCurrent ?? false)
    .attr('data-bean', label)
    .attr('aria-label', name.filter(Boolean).join(', '));
  group.selectChildren().remove();

  // A stack of sheets: there is more than one of these.
  for (const depth of bean.effectiveScope === 'singleton' ? [] : [2, 1]) {
    group
      .append('rect')
      .attr('class', `sheet sheet-${depth}`)
      .attr('x', depth * SHEET_STEP)
      .attr('y', depth * SHEET_STEP)
      .attr('width', width)
      .attr('height', height)
      .attr('rx', 9);
  }
  group.append('rect').attr('class', 'face').attr('width', width).attr('height', height).attr('rx', 9);
  group
    .append('path')
    .attr('class', 'symbol')
    .attr('d', card.symbol)
    .attr('transform', `translate(18 ${height / 2})`);
  group.append('text').attr('class', 'name').attr('x', CARD.textStart).attr('y', 22).text(shortName(label));
  group
    .append('text')
    .attr('class', 'caption')
    .attr('x', CARD.textStart)
    .attr('y', 39)
    .selectAll('tspan')
    .data(caption)
    .join('tspan')
    .attr('class', (_, index) => (index === 0 ? 'word' : null))
    .text(String);

  drawCounts(group, card, box);
  drawBadge(group, findings);
  if (isSurprise && !card.moment) drawSurprise(group, width);
}
