// Places a scene in layers with ELK, in a worker so that it never blocks input.
import ELK, { type ElkExtendedEdge, type ElkNode, type ELK as Elk } from 'elkjs/lib/elk-api';
import { groupBy } from '../analyzer/model/collections';
import { moduleName } from './groups';
import { layoutScript } from './host';
import { CARD, cardWidth, LABEL_HEIGHT, shortName, textWidth } from './measure';
import type { Scene } from './scene';
import { tileWidth } from './tiles';

export interface Point {
  x: number;
  y: number;
}
export interface Box extends Point {
  width: number;
  height: number;
}
export type Direction = 'DOWN' | 'RIGHT';

export interface Layout {
  /** That of its layers, a trunk, or the number of columns of a grid. */
  direction: Direction | 'TRUNK' | number;
  bounds: Box;
  /** Of cards and tiles. */
  cards: Map<string, Box>;
  groups: (Box & { label: string })[];
  arrows: Map<string, { points: Point[]; label: Box | null }>;
}

const SPACING = {
  'elk.spacing.nodeNode': '24',
  'elk.spacing.edgeNode': '16',
  'elk.spacing.edgeEdge': '9',
  'elk.spacing.edgeLabel': '4',
  'elk.layered.spacing.nodeNodeBetweenLayers': '26',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '9',
};

/** Past this many arrows the tidiest placement takes seconds. */
const MANY_ARROWS = 80;

let engine: Promise<Elk> | undefined;

export function startEngine(): Promise<Elk> {
  return (engine ??= layoutScript().then((script) => new ELK({ workerFactory: () => new Worker(URL.createObjectURL(script)) })));
}

function groupsOf({ cards }: Scene): { id: string; label: string; members: Scene['cards'] }[] {
  return [...groupBy(cards, ({ bean }) => bean.containerId)].map(([id, members]) => {
    // The request belongs to no module of the user's, so it gets no frame.
    if (members.every(({ bean }) => bean.external && bean.madeBy === 'value')) return { id, members, label: '' };
    return { id, members, label: members[0] ? shortName(moduleName(members[0].bean)) : '' };
  });
}

/** Everything that the layout depends on. While it stays the same, so does the picture. */
export function graphOf(scene: Scene): ElkNode {
  const shared = {
    ...SPACING,
    'elk.layered.nodePlacement.strategy': scene.arrows.length > MANY_ARROWS ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
  };
  const isFramed = scene.arrangement === 'modules';
  const frames = (isFramed ? groupsOf(scene) : []).map(({ id, label, members }): ElkNode => ({
    id: `group ${id}`,
    labels: [{ text: label }],
    layoutOptions: {
      ...shared,
      'elk.padding': label ? '[top=28,left=14,bottom=16,right=18]' : '[top=0,left=0,bottom=0,right=0]',
    },
    children: members.map((card) => ({
      id: card.id,
      width: Math.max(cardWidth(card), members.length > 1 ? 0 : textWidth(label, '600 12px')),
      height: CARD.height,
    })),
  }));
  const edges = scene.arrows
    .filter(({ isMinor }) => !isMinor)
    .map(({ id, from, to, label }): ElkExtendedEdge => ({
      id,
      sources: [from],
      targets: [to],
      labels: label ? [{ text: label, width: textWidth(label, '11px') + 8, height: LABEL_HEIGHT }] : [],
    }));
  if (isFramed) {
    const frameOf = new Map(frames.flatMap((frame) => frame.children?.map(({ id }) => [id, frame] as const) ?? []));
    const inside = groupBy(edges, ({ sources: [from = ''], targets: [to = ''] }) =>
      frameOf.get(from) === frameOf.get(to) ? frameOf.get(from) : undefined,
    );
    if (inside.has(undefined))
      return { id: 'root', layoutOptions: { ...shared, 'elk.hierarchyHandling': 'INCLUDE_CHILDREN' }, children: frames, edges };
    // ELK packs parts that no arrow joins only where each frame is laid out by itself.
    return { id: 'root', layoutOptions: shared, children: frames.map((frame) => ({ ...frame, edges: inside.get(frame) ?? [] })) };
  }
  const children = [
    ...scene.tiles.map((tile) => ({ id: tile.id, width: tileWidth(tile), height: CARD.height })),
    ...scene.cards.map((card) => ({ id: card.id, width: cardWidth(card), height: CARD.height })),
  ];
  return { id: 'root', layoutOptions: { ...shared, 'elk.spacing.nodeNode': '18', 'elk.spacing.edgeEdge': '6' }, children, edges };
}

const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box => ({ x, y, width, height });

/** Parts that no arrow joins are packed toward `aspectRatio`. */
export async function layOut(graph: ElkNode, direction: Direction, aspectRatio: number): Promise<Layout> {
  const layers = {
    'elk.algorithm': 'layered',
    'elk.direction': direction,
    'elk.aspectRatio': String(aspectRatio),
    'elk.edgeRouting': 'ORTHOGONAL',
    'elk.json.shapeCoords': 'ROOT',
    'elk.json.edgeCoords': 'ROOT',
  };
  const layered = (node: ElkNode): ElkNode => ({ ...node, layoutOptions: { ...node.layoutOptions, ...layers } });
  const children = graph.children?.map((child) => (child.edges ? layered(child) : child));
  const placed = await (await startEngine()).layout(layered({ ...graph, children }));
  const groups = placed.children ?? [];
  return {
    direction,
    bounds: boxOf(placed),
    groups: groups.map((group) => ({ ...boxOf(group), label: group.labels?.[0]?.text ?? '' })).filter(({ label }) => label),
    cards: new Map(
      groups.flatMap((group) => (group.children?.length ? group.children : [group])).map((card) => [card.id, boxOf(card)]),
    ),
    arrows: new Map(
      [placed, ...groups]
        .flatMap(({ edges = [] }) => edges)
        .map(({ id, sections = [], labels: [label] = [] }) => [
          id,
          {
            points: sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]),
            label: label ? boxOf(label) : null,
          },
        ]),
    ),
  };
}
