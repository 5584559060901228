// Draws the life of one instance.
import { select } from 'd3';
import { textWidth } from '../measure';
import type { Axis } from './axis';
import type { History } from './history';
import type { Life } from './lives';
import { rowTop, type Lane, type Placed } from './rows';

const NARROWEST = 4;
const TEXT_HEIGHT = 12;

export type Ending = 'destroyed' | 'dropped' | 'alive';

/** `alive`: the trace stops while whatever bounds it is still open. */
export function endingOf({ instance, bound }: Life): Ending {
  if (instance.destroyed !== null) return 'destroyed';
  return bound && !bound.ended && bound.name !== 'request' ? 'alive' : 'dropped';
}

/** The mark at a bar's end, around the origin: a stop, a ring or an arrow. */
export function endMark(ending: Ending, height: number): string {
  const half = height / 2;
  const radius = Math.min(Math.max(half - 1, 2), 3.5);
  if (ending === 'destroyed') return `M-1.5 ${-half - 1.5}h3v${height + 3}h-3Z`;
  if (ending === 'alive') return `M0 ${-half}L${half + 1} 0L0 ${half}Z`;
  return `M${-radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
}

export interface BarSetting {
  lane: Lane;
  axis: Axis;
  history: History;
  /** So many bars are in view that marks on the short ones would hide their neighbours. */
  isCrowded: boolean;
}

export function drawBar(
  element: SVGGElement,
  { item: life, row }: Placed<Life>,
  { lane, axis, history, isCrowded }: BarSetting,
): void {
  const { instance, captive } = life;
  const height = lane.pitch - (lane.pitch > 9 ? 4 : 1.5);
  const start = axis.clampedX(instance.created);
  const x = (at: number): number => Math.max(axis.clampedX(at), start + NARROWEST);
  const ending = endingOf(life);
  const [bodyEnd, end] = [x(captive?.from ?? life.end), x(life.end)];
  const bar = select(element)
    .attr('class', `bar ${ending}`)
    .classed('captive', captive !== null)
    .attr('data-instance', history.lifeName(life))
    .attr('transform', `translate(0 ${rowTop(lane, row) + lane.pitch / 2})`)
    .text('');
  const part = (name: string, from: number, to: number): void => {
    bar
      .append('rect')
      .attr('class', name)
      .attr('x', from)
      .attr('y', -height / 2)
      .attr('width', to - from)
      .attr('height', height)
      .attr('rx', Math.min(3, height / 3));
  };
  const label = (name: string, text: string, from: number, to: number): void => {
    const left = Math.max(from, axis.left) + (name === 'kept' ? 16 : 6);
    if (height < TEXT_HEIGHT || to - left < 20) return;
    const width = textWidth(text, '600 10px');
    if (left + width + 8 > Math.min(to, axis.right)) return;
    if (name === 'kept')
      bar
        .append('rect')
        .attr('class', 'plate')
        .attr('x', left - 4)
        .attr('y', 0.5 - height / 2)
        .attr('width', width + 8)
        .attr('height', height - 1);
    bar.append('text').attr('class', name).attr('x', left).attr('y', 3.5).text(text);
  };

  if (captive) {
    part('overstay', bodyEnd, Math.max(end, bodyEnd + NARROWEST));
    label('kept', `kept by ${history.lifeName(captive.holder)}`, bodyEnd, end);
  }
  part('body', start, bodyEnd);
  if (lane.items.length > 1) label('number', `#${life.number}`, start, bodyEnd);
  if (isCrowded && end - start < 4 * NARROWEST) return;
  for (const { at } of height < TEXT_HEIGHT ? [] : instance.hooks)
    bar
      .append('path')
      .attr('class', 'hook')
      .attr('d', `M${x(at)} -3.5l3.5 3.5-3.5 3.5-3.5-3.5Z`);
  const markAt = Math.max(x(instance.destroyed ?? life.end), start + NARROWEST + 2);
  bar
    .append('path')
    .attr('class', `end ${ending}`)
    .attr('d', endMark(ending, height))
    .attr('transform', `translate(${markAt} 0)`);
}
