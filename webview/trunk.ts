// Places one bean's neighbours for a narrow window: holders above it and what it holds below, on both sides of one line.
import type { Box, Layout, Point } from './layout';
import { CARD, cardWidth } from './measure';
import type { Scene } from './scene';
import { tileWidth } from './tiles';

const BRANCH = 26;
const PITCH = CARD.height + 14;
const MARGIN = 14;

/** Undefined unless every arrow begins or ends at the scene's hub. */
export function trunkOf({ hub, cards, tiles, arrows }: Scene): Layout | undefined {
  if (hub === undefined || arrows.some(({ from, to }) => (from === hub) === (to === hub))) return undefined;
  const widths = new Map([
    ...tiles.map((tile): [string, number] => [tile.id, tileWidth(tile)]),
    ...cards.map((card): [string, number] => [card.id, cardWidth(card)]),
  ]);
  const widthOf = (id: string): number => widths.get(id) ?? 0;
  const others = [...widths.keys()].filter((id) => id !== hub);
  const holds = (id: string): boolean => arrows.some(({ from }) => from === id);
  const sides = [others.filter(holds), others.filter((id) => !holds(id))] as const;
  const room = (column: number): number =>
    Math.max(
      widthOf(hub) / 2,
      ...sides.flatMap((ids) => ids.filter((_, index) => index % 2 === column).map((id) => widthOf(id) + BRANCH)),
    );
  const x = MARGIN + room(0);
  const heightOf = (ids: string[]): number => (ids.length > 0 ? Math.ceil(ids.length / 2) * PITCH + MARGIN : 0);
  const centre = { x: x - widthOf(hub) / 2, y: MARGIN + heightOf(sides[0]), width: widthOf(hub), height: CARD.height };
  const branches = (ids: string[], top: number): [string, Box][] =>
    ids.map((id, index) => [
      id,
      {
        x: index % 2 === 0 ? x - BRANCH - widthOf(id) : x + BRANCH,
        y: top + Math.floor(index / 2) * PITCH,
        width: widthOf(id),
        height: CARD.height,
      },
    ]);
  const boxes = new Map([...branches(sides[0], MARGIN), [hub, centre], ...branches(sides[1], centre.y + PITCH + MARGIN)]);
  const routeToHub = (box: Box = centre): Point[] => {
    const y = box.y + box.height / 2;
    return [
      { x: box.x < x ? box.x + box.width : box.x, y },
      { x, y },
      { x, y: y < centre.y ? centre.y : centre.y + centre.height },
    ];
  };
  return {
    direction: 'TRUNK',
    bounds: { x: 0, y: 0, width: x + room(1) + MARGIN, height: centre.y + PITCH + heightOf(sides[1]) },
    cards: boxes,
    groups: [],
    arrows: new Map(
      arrows.map(({ id, from, to }) => [
        id,
        { points: to === hub ? routeToHub(boxes.get(from)) : routeToHub(boxes.get(to)).reverse(), label: null },
      ]),
    ),
  };
}
