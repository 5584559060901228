// The arrows between whatever a picture holds. Injections into or out of a tile are bundled.
import { groupBy } from '../analyzer/model/collections';
import { listed } from '../analyzer/model/words';
import { arrowId, type Arrow, type Card, type Scene, type Stage, type Tile } from './scene';

export function arrowsAmong(cards: Card[], tiles: Tile[], { graph, usualPoints }: Stage): Arrow[] {
  const ends = new Map(tiles.flatMap((tile) => tile.beans.map(({ id }): [string, string] => [id, tile.id])));
  for (const { id } of cards) ends.set(id, id);
  const outside = new Set(tiles.filter(({ isOutside }) => isOutside).map(({ id }) => id));
  const arrows = new Map<string, Arrow>();
  for (const [holderId, from] of ends) {
    const holder = graph.bean(holderId);
    if (!holder) continue;
    for (const injection of graph.injectionsFrom(holder)) {
      const to = ends.get(injection.to ?? '');
      if (to === undefined || (outside.has(from) && outside.has(to))) continue;
      const isBundle = from !== holderId || to !== injection.to;
      const id = arrowId(from, to);
      const known = arrows.get(id);
      if (isBundle ? from === to : known && injection.via !== 'direct') continue;
      const isCause = injection.via === 'direct' && holder.scopeCause === injection.to;
      arrows.set(id, {
        id,
        from,
        to,
        injection: isBundle && known ? known.injection : injection,
        bundle: isBundle ? (known?.bundle ?? 0) + 1 : null,
        label: isBundle || usualPoints.has(injection.point) ? null : injection.point,
        carries: isCause ? (graph.scopeChain(holder).at(-1)?.effectiveScope ?? null) : (known?.carries ?? null),
        isMinor: false,
      });
    }
  }
  return [...arrows.values()];
}

/** Up to so many arrows can each be followed by eye. */
const MOST_ARROWS = 30;

/** Of too many arrows, each holder keeps its strongest, and each thing that is held keeps one. */
export function thinned(arrows: Arrow[]): Arrow[] {
  if (arrows.length <= MOST_ARROWS) return arrows;
  const strength = ({ bundle, carries }: Arrow): number => (carries ? 1e6 : 0) + (bundle ?? 1);
  const strongest = arrows.toSorted((a, b) => strength(b) - strength(a));
  const kept = new Set([...groupBy(strongest, ({ from }) => from).values()].map(([first]) => first));
  const linked = new Set([...kept].flatMap((arrow) => (arrow ? [arrow.from, arrow.to] : [])));
  for (const arrow of strongest) {
    if (!linked.has(arrow.to)) kept.add(arrow);
    linked.add(arrow.to);
  }
  return arrows.map((arrow) => ({ ...arrow, isMinor: !kept.has(arrow) }));
}

/** What the arrows show, for those who cannot see them. */
export function linksOf(id: string, { cards, tiles, arrows }: Scene): string {
  const names = (ids: string[]): string =>
    listed(
      [...cards, ...tiles].filter((each) => ids.includes(each.id)).map(({ label }) => label),
      8,
    );
  const held = names(arrows.filter(({ from }) => from === id).map(({ to }) => to));
  const holders = names(arrows.filter(({ to }) => to === id).map(({ from }) => from));
  return [held && `Holds ${held}.`, holders && `Held by ${holders}.`].filter(Boolean).join(' ');
}
