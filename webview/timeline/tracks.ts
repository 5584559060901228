// The head of the timeline: the axis, and the periods of the run.
import { select, ticks, type Selection } from 'd3';
import type { Period } from '../../analyzer/model/timeline';
import { fitText } from '../measure';
import { scopeClass } from '../shapes';
import type { Axis } from './axis';
import type { History } from './history';
import { AXIS_HEIGHT, rowTop, type Placed, type Track } from './rows';

export type Layer = Selection<SVGGElement, unknown, null, undefined>;

const TICK_ROOM = 110;

export function drawTicks(layer: Layer, axis: Axis, history: History): void {
  const [first, last] = [axis.momentAt(axis.left) + 1, axis.momentAt(axis.right - 44) + 1];
  const moments = ticks(first, last, Math.max(2, (axis.right - axis.left) / TICK_ROOM))
    .filter((step) => Number.isInteger(step) && step > 0)
    .map((step) => step - 1);
  layer
    .selectAll<SVGGElement, number>('g')
    .data(moments)
    .join('g')
    .attr('class', 'tick')
    .attr('transform', (at) => `translate(${axis.x(at)} 0)`)
    .each(function (at) {
      const tick = select(this).text('');
      tick.append('path').attr('d', `M0 6V${AXIS_HEIGHT - 2}`);
      tick.append('text').attr('x', 4).attr('y', 14).text(history.time(at));
    });
}

function labelOf(period: Period, room: number, history: History): string {
  if (period.kind === 'test') return fitText(period.name, '10px', room);
  if (period.kind === 'context') return '';
  const whole = period.kind === 'scope' ? history.periodName(period) : period.kind;
  const choices = [whole, String(history.numbers.get(period) ?? '')];
  return period.kind === 'scope'
    ? (choices.find((text) => fitText(text, '10px', room) === text) ?? '')
    : fitText(whole, '10px', room);
}

type Mark = Placed<Period> & { track: Track };

export function drawPeriods(
  layer: Layer,
  tracks: Track[],
  axis: Axis,
  history: History,
): Selection<SVGGElement, Mark, SVGGElement, unknown> {
  const marks = tracks.flatMap((track) =>
    axis.visible(track.items, ({ kind }) => kind).map((placed): Mark => ({ ...placed, track })),
  );
  return layer
    .selectChildren<SVGGElement, Mark>('g')
    .data(marks)
    .join<SVGGElement>('g')
    .each(function ({ item, start, end, row, track }) {
      const [left, top] = [axis.clampedX(start), rowTop(track, row)];
      const [width, height] = [Math.max(axis.clampedX(end) - left, 3), track.pitch - (track.pitch > 9 ? 3 : 1)];
      const mark = select(this)
        .attr('class', `period ${item.kind} ${item.kind === 'scope' ? scopeClass(item.name) : ''}`)
        .text('');
      mark
        .append('rect')
        .attr('x', left)
        .attr('y', top)
        .attr('width', width)
        .attr('height', height)
        .attr('rx', Math.min(3, height / 3));
      const [from, to] = [Math.max(left, axis.left), Math.min(left + width, axis.right)];
      if (height < 12 || to - from < 12) return;
      mark
        .append('text')
        .attr('x', (from + to) / 2)
        .attr('y', top + height / 2 + 3.5)
        .text(labelOf(item, to - from - 4, history));
    });
}

/** Carries startup, shutdown and the requests down behind the lanes, so that a bar is seen to leave its scope. */
export function drawBands(layer: Layer, tracks: Track[], axis: Axis, height: number): void {
  const placed = tracks
    .flatMap(({ items }) => axis.visible(items, ({ kind }) => kind))
    .filter(({ start, end }) => axis.x(end) - axis.x(start) > 6);
  const bands: [name: string, has: (period: Period) => boolean][] = [
    ['stage', ({ kind }) => kind === 'startup' || kind === 'shutdown'],
    ['scope-request', ({ kind, name }) => kind === 'scope' && name === 'request'],
  ];
  // One path for each kind, so that periods that overlap do not darken each other.
  layer
    .selectAll('path')
    .data(bands)
    .join('path')
    .attr('class', ([name]) => `band ${name}`)
    .attr('d', ([, has]) =>
      placed
        .filter(({ item }) => has(item))
        .map(({ start, end }) => `M${axis.clampedX(start)} 0H${axis.clampedX(end)}V${height}H${axis.clampedX(start)}Z`)
        .join(''),
    );
}

export function drawTrackNames(layer: Layer, tracks: Track[], width: number): void {
  layer
    .selectAll('text')
    .data(tracks)
    .join('text')
    .attr('class', 'track-name')
    .attr('x', 12)
    .attr('y', ({ top, height }) => top + height / 2 + 2.5)
    .text(({ label }) => fitText(label, '11px', width - 16));
}
