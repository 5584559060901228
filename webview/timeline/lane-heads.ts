// The column of names to the left of the lanes.
import { select } from 'd3';
import { countText } from '../cards';
import { fitText, textWidth } from '../measure';
import type { Card } from '../scene';
import { scopeClass } from '../shapes';
import type { Source } from './history';
import type { Lane } from './rows';
import type { TimelineEvents } from './timeline-view';
import type { Layer } from './tracks';

const NAME_START = 28;
const COUNT_ROOM = 52;
const MOST_MEASURED = 30;
/** Room for a usual class name, which a narrow panel gives at the cost of the bars. */
const NARROW_HEAD = 230;

export function headWidth(lanes: Lane[], available: number): number {
  const longest = lanes.toSorted((a, b) => b.card.label.length - a.card.label.length).slice(0, MOST_MEASURED);
  const widest = longest.reduce((most, { card }) => Math.max(most, textWidth(card.label, '600 12px')), 60);
  return Math.min(NAME_START + widest + COUNT_ROOM, Math.max(120, Math.min(NARROW_HEAD, available * 0.44), available * 0.33));
}

function drawLaneHead(element: SVGGElement, { card, top, height, items }: Lane, width: number, fullWidth: number): void {
  const hasCaptive = items.some(({ item }) => item.captive);
  const head = select(element)
    .attr('class', `lane ${scopeClass(card.bean.effectiveScope)}`)
    .attr('data-bean', card.label)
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
    .attr('d', card.symbol)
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

interface HeadSetting {
  events: TimelineEvents;
  isLit: (lane: Lane) => boolean;
  selected: string | null;
  width: number;
  fullWidth: number;
}

/** Tab stops at one of them, and the arrow keys reach the rest. */
export function drawLaneHeads(layer: Layer, lanes: Lane[], { events, isLit, selected, width, fullWidth }: HeadSetting): void {
  const pick = (event: Event, { card }: Lane, opensSource = true): void => {
    event.preventDefault();
    event.stopPropagation();
    events.onPick(card, opensSource);
  };
  const tabStop = lanes.find(({ card }) => card.id === selected) ?? lanes[0];
  layer
    .selectChildren<SVGGElement, Lane>('g')
    .data(lanes, ({ card }) => card.id)
    .join<SVGGElement>('g')
    .each(function (lane) {
      drawLaneHead(this, lane, width, fullWidth);
    })
    .attr('tabindex', (lane) => (lane === tabStop ? 0 : -1))
    .classed('faded', (lane) => !isLit(lane))
    .classed('selected', ({ card }) => card.id === selected)
    .on('click', pick)
    .on('keydown', (event: KeyboardEvent, lane) => {
      if (event.key === 'Enter' || event.key === ' ') pick(event, lane, event.key === 'Enter');
    })
    .on('mouseenter focus', (event: Event, { card }) => {
      events.onHover(card, event);
    })
    .on('mouseleave blur', () => {
      events.onHover(null);
    });
}

export function tallyOf({ created, predicted }: Card, source: Source): string {
  const count = source === 'observed' ? created : predicted;
  return count === undefined ? '' : countText(source, count);
}
