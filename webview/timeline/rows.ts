// Arranges a history in rows: tracks of periods at the top, and a lane for each bean below.
import type { Bean } from '../../analyzer/model/bean';
import { groupBy } from '../../analyzer/model/collections';
import type { Period } from '../../analyzer/model/timeline';
import type { Card } from '../scene';
import { scopeWord, type History } from './history';
import type { Life } from './lives';

export interface Placed<T> {
  item: T;
  start: number;
  end: number;
  row: number;
}

export interface Strip<T> {
  top: number;
  height: number;
  /** From the top of one row to the next. */
  pitch: number;
  rows: number;
  items: Placed<T>[];
}

export type Track = Strip<Period> & { label: string };
export type Lane = Strip<Life> & { card: Card };

export const AXIS_HEIGHT = 20;
const FEW_LANES = 12;
const LANE = { pitch: 18, thinnest: 5, tallest: 76, mostRows: 16, padding: 6 };
const TRACK = { pitch: 18, thinnest: 4, tallest: 38, mostRows: 12, padding: 1 };

/** What overlaps goes to another row. Past the most rows it shares the one that is free soonest. */
function stack<T>(spans: Omit<Placed<T>, 'row'>[], top: number, size: typeof LANE): Strip<T> {
  const ends: number[] = [];
  const items = spans.map((span) => {
    let row = ends.findIndex((end) => end < span.start);
    if (row < 0) row = ends.length < size.mostRows ? ends.length : ends.indexOf(Math.min(...ends));
    ends[row] = Math.max(ends[row] ?? 0, span.end);
    return { item: span.item, start: span.start, end: span.end, row };
  });
  const rows = Math.max(ends.length, 1);
  const pitch = Math.max(size.thinnest, Math.min(size.pitch, Math.floor(size.tallest / rows)));
  return { top, height: rows * pitch + 2 * size.padding, pitch, rows, items };
}

export function rowTop({ top, height, pitch, rows }: Strip<unknown>, row: number): number {
  return top + (height - rows * pitch) / 2 + row * pitch;
}

export function bottomOf(strips: Strip<unknown>[], otherwise = 0): number {
  const last = strips.at(-1);
  return last ? last.top + last.height : otherwise;
}

function trackLabel({ kind, name }: Period): string {
  if (kind !== 'scope') return kind === 'test' ? 'Tests' : 'Application';
  return name === 'request' ? 'Requests' : name === 'session' ? `${scopeWord(name)}s` : `${name} scopes`;
}

export function tracksOf({ timeline: { periods } }: History): Track[] {
  const order = ['Application', 'Tests', 'HTTP sessions', 'Requests'];
  const rank = (label: string): number => (order.includes(label) ? order.indexOf(label) : order.length);
  const tracks: Track[] = [];
  for (const [label, members] of [...groupBy(periods, trackLabel)].sort(([a], [b]) => rank(a) - rank(b))) {
    const isStage = ({ kind }: Period): boolean => kind === 'startup' || kind === 'shutdown';
    const spans = members
      .filter((period) => !isStage(period))
      .map((item) => ({ item, start: item.start, end: item.end }))
      .sort((a, b) => a.start - b.start);
    const strip = stack(spans, bottomOf(tracks, AXIS_HEIGHT), TRACK);
    // A startup or a shutdown lies on its context, in that one's row.
    const rows = new Map(strip.items.map(({ item, row }) => [item, row]));
    const stages = members.filter(isStage).map((item) => {
      const context = item.within === null ? undefined : periods[item.within];
      return { item, start: item.start, end: item.end, row: (context && rows.get(context)) ?? 0 };
    });
    tracks.push({ ...strip, label, items: [...strip.items, ...stages] });
  }
  return tracks;
}

/**
 * In the order in which the beans were first built. Those that were counted and never built come last.
 * Where startup's singletons would fill the view, beans with a captive go before them, and then those with several instances.
 */
export function lanesOf({ byBean, stage, source, length }: History, beans: Bean[]): Lane[] {
  const first = ({ id }: Card): number => byBean.get(id)?.[0]?.instance.created ?? length;
  const cards = beans
    .map((bean) => stage.card(bean))
    .filter((card) => byBean.has(card.id) || (source === 'observed' ? card.created : card.predicted) !== undefined);
  const rankOf = (lives: Life[]): number => (lives.some(({ captive }) => captive) ? 0 : lives.length > 1 ? 1 : 2);
  const ranks = new Map(cards.length > FEW_LANES ? cards.map(({ id }) => [id, rankOf(byBean.get(id) ?? [])]) : []);
  const rank = ({ id }: Card): number => ranks.get(id) ?? 0;
  const lanes: Lane[] = [];
  for (const card of cards.sort((a, b) => rank(a) - rank(b) || first(a) - first(b))) {
    const spans = (byBean.get(card.id) ?? []).map((item) => ({ item, start: item.instance.created, end: item.end }));
    lanes.push({ ...stack(spans, bottomOf(lanes), LANE), card });
  }
  return lanes;
}
