// The bars of the lanes that are in view, and what hovering and clicking them does.
import { select } from 'd3';
import { scopeClass } from '../shapes';
import type { Axis } from './axis';
import { drawBar } from './bars';
import type { History } from './history';
import type { Life } from './lives';
import type { Lane, Placed } from './rows';
import type { TimelineEvents } from './timeline-view';
import type { Layer } from './tracks';
import { lifeLines } from './words';

/** What a short bar needs with the mark at its end. */
const BAR_ROOM = 14;

interface Plot {
  axis: Axis;
  history: History;
  events: TimelineEvents;
  isLit: (lane: Lane) => boolean;
}

export function drawLaneBars(layer: Layer, lanes: Lane[], { axis, history, events, isLit }: Plot): void {
  const markHolders = (holders: Life[]): void => {
    const wanted = new Set(holders);
    layer.selectAll<SVGGElement, Placed<Life>>('.bar').classed('holder', ({ item }) => wanted.has(item));
  };
  layer
    .selectChildren<SVGGElement, Lane>('g')
    .data(lanes, ({ card }) => card.id)
    .join<SVGGElement>('g')
    .attr('class', ({ card }) => `bars ${scopeClass(card.bean.effectiveScope)}`)
    .attr('data-bean', ({ card }) => card.label)
    .classed('faded', (lane) => !isLit(lane))
    .each(function (lane) {
      const visible = axis.visible(lane.items, ({ captive }) => captive !== null);
      const isCrowded = (visible.length / lane.rows) * BAR_ROOM > axis.right - axis.left;
      select(this)
        .selectChildren<SVGGElement, Placed<Life>>('g')
        .data(visible)
        .join<SVGGElement>('g')
        .each(function (placed) {
          drawBar(this, placed, { lane, axis, history, isCrowded });
        })
        .on('click', (event: Event) => {
          event.stopPropagation();
          events.onPick(lane.card, false);
        })
        .on('mouseenter', (event: Event, { item }) => {
          markHolders(item.holders);
          events.onHover(lifeLines(item, history), event);
        })
        .on('mouseleave', () => {
          markHolders([]);
          events.onHover(null);
        });
    });
}
