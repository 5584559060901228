// Places a scene in rows, for when its layers would be too small to read.
import type { Box, Layout, Point } from './layout';
import { CARD, cardWidth } from './measure';
import type { Scene, Tile } from './scene';
import { tileWidth } from './tiles';

const GAP = { x: 26, y: 16 };
const MARGIN = 14;

const middleOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** Where the line from a box's middle toward a point leaves the box. */
function exitOf(box: Box, toward: Point): Point {
  const { x, y } = middleOf(box);
  const [dx, dy] = [toward.x - x, toward.y - y];
  const share = Math.min(box.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return { x: x + dx * share, y: y + dy * share };
}

export function straightRoute(from: Box | undefined, to: Box | undefined): Point[] {
  return from && to && from !== to ? [exitOf(from, middleOf(to)), exitOf(to, middleOf(from))] : [];
}

export function gridOf({ cards, tiles }: Scene, columns: number): Layout {
  const isLast = ({ isOutside, kind }: Tile): boolean => isOutside || kind === 'range';
  const sized = (last: boolean): [string, number][] =>
    tiles.filter((tile) => isLast(tile) === last).map((tile) => [tile.id, tileWidth(tile)]);
  const items = [...sized(false), ...cards.map((card): [string, number] => [card.id, cardWidth(card)]), ...sized(true)];
  const widths = Array.from({ length: columns }, (_, column) =>
    Math.max(0, ...items.filter((_item, index) => index % columns === column).map(([, width]) => width)),
  );
  const leftOf = (column: number): number => widths.slice(0, column).reduce((sum, width) => sum + width + GAP.x, MARGIN);
  const topOf = (row: number): number => MARGIN + row * (CARD.height + GAP.y);
  const boxes = items.map(([id], index): [string, Box] => [
    id,
    {
      x: leftOf(index % columns),
      y: topOf(Math.floor(index / columns)),
      width: widths[index % columns] ?? 0,
      height: CARD.height,
    },
  ]);
  const bounds = { x: 0, y: 0, width: leftOf(columns), height: topOf(Math.ceil(items.length / columns)) };
  return { direction: columns, bounds, cards: new Map(boxes), groups: [], arrows: new Map() };
}
