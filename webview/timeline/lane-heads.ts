// The column of names to the left of the lanes.
import { select } from 'd3';
import { countText } from '../cards';
import { fitText, textWidth } from '../measure';
import type { Card } from '../scene';
import { scopeClass, scopeSymbol } from '../shapes';
import type { Source } from './history';
import type { Lane } from './rows';

const NAME_START = 28;
const COUNT_ROOM = 52;

export function headWidth(lanes: Lane[], available: number): number {
  const widest = lanes.reduce((most, { card }) => Math.max(most, textWidth(card.label, '600 12px')), 60);
  return Math.min(NAME_START + widest + COUNT_ROOM, Math.max(120, available * 0.33));
}

export function drawLaneHead(element: SVGGElement, { card, top, height, items }: Lane, width: number, fullWidth: number): void {
  const hasCaptive = items.some(({ item }) => item.captive);
  const head = select(element)
    .attr('class', `lane ${scopeClass(card.bean.effectiveScope)}`)
    .attr('data-bean', card.label)
    .attr('tabindex', 0)
    .attr('role', 'button')
    .attr('aria-label', [card.label, card.meaning.word, hasCaptive && 'has a captive instance'].filter(Boolean).join(', '))
    .attr('transform', `translate(0 ${top})`)
    .text('');
  head.append('rect').attr('class', 'back').attr('width', width).attr('height', height);
  head
    .append('path')
    .attr('class', 'divider')
    .attr('d', `M0 ${height - 0.5}H${fullWidth}`);
  head
    .append('path')
    .attr('class', 'symbol')
    .attr('d', scopeSymbol(card.bean.effectiveScope))
    .attr('transform', `translate(16 ${height / 2}) scale(0.85)`);
  head
    .append('text')
    .attr('class', 'name')
    .attr('x', NAME_START)
    .attr('y', height / 2 + 4)
    .text(fitText(card.label, '600 12px', width - NAME_START - COUNT_ROOM + 8));
  head
    .append('text')
    .attr('class', 'tally')
    .attr('x', width - 8)
    .attr('y', height / 2 + 4);
}

export function tallyOf({ created, predicted }: Card, source: Source): string {
  const count = source === 'observed' ? created : predicted;
  return count === undefined ? '' : countText(source, count);
}
