// The drawing: modules, arrows and cards, and what is lit among them.
import { select, type Selection } from 'd3';
import type { Severity } from '../analyzer/model/finding';
import { drawCard } from './cards';
import { straightRoute } from './grid';
import type { Layout } from './layout';
import type { Arrow, Card, Scene, Tile } from './scene';
import { linksOf } from './scene-arrows';
import { headPath, routePath, scopeClass } from './shapes';
import { drawTile } from './tiles';

export interface CanvasEvents {
  onPick: (card: Card | null, opensSource: boolean) => void;
  onOpen: (tile: Tile) => void;
  onPickArrow: (arrow: Arrow) => void;
  onHover: (target: Card | Tile | Arrow | null, element?: Element, pointer?: MouseEvent) => void;
}

/** What stands out. The rest fades. */
export interface Spotlight {
  cards: Set<string>;
  arrows: Set<string>;
  tone: Severity | 'plain';
}

type Layer = Selection<SVGGElement, unknown, null, undefined>;

type Thing = Card | Tile;

/** A bundle of so many injections is drawn thicker. */
const HEAVY = 10;

export class Canvas {
  readonly svg: Selection<SVGSVGElement, unknown, null, undefined>;
  readonly world: Layer;
  private readonly groups: Layer;
  private readonly arrows: Layer;
  /** Above the arrows, which may have to cross them. */
  private readonly groupNames: Layer;
  private readonly cards: Layer;
  /** The one card or tile that Tab stops at. Arrow keys reach the others. */
  private tabStop: string | undefined;
  private pointedAt: string | null = null;
  private selected: string | null = null;

  constructor(
    parent: HTMLElement,
    private readonly events: CanvasEvents,
  ) {
    this.svg = select(parent).append('svg').attr('class', 'canvas').attr('role', 'group').attr('aria-label', 'Bean graph');
    this.svg.attr('tabindex', -1).on('click', () => {
      events.onPick(null, false);
    });
    this.world = this.svg.append('g').attr('class', 'world');
    this.groups = this.world.append('g');
    this.arrows = this.world.append('g').attr('aria-hidden', 'true');
    this.groupNames = this.world.append('g');
    this.cards = this.world.append('g');
  }

  draw(scene: Scene, layout: Layout): void {
    // In a grid an arrow is a straight line, which the cards in its way would hide.
    this.world
      .node()
      ?.insertBefore(this.arrows.node() as Node, typeof layout.direction === 'number' ? null : this.groupNames.node());
    this.drawGroups(layout);
    this.drawArrows(scene, layout);
    this.drawCards(scene, layout);
    this.things.attr('aria-description', ({ id }) => linksOf(id, scene));
    this.pointAt(null);
  }

  private drawGroups({ groups }: Layout): void {
    this.groups
      .selectAll('rect')
      .data(groups)
      .join('rect')
      .attr('class', 'module')
      .attr('rx', 14)
      .attr('x', ({ x }) => x)
      .attr('y', ({ y }) => y)
      .attr('width', ({ width }) => width)
      .attr('height', ({ height }) => height);
    this.groupNames
      .selectAll('text')
      .data(groups)
      .join('text')
      .attr('class', 'module-name')
      .attr('x', ({ x }) => x + 14)
      .attr('y', ({ y }) => y + 18)
      .text(({ label }) => label);
  }

  private drawArrows(scene: Scene, layout: Layout): void {
    const { onHover, onPickArrow } = this.events;
    const arrows = this.arrows
      .selectAll<SVGGElement, Arrow>('g')
      .data(scene.arrows, ({ id }) => id)
      .join((enter) => {
        const arrow = enter.append('g');
        for (const part of ['reach', 'line', 'head']) arrow.append('path').attr('class', part);
        arrow.append('text');
        return arrow;
      });
    const points = ({ id, from, to }: Arrow): { x: number; y: number }[] =>
      layout.arrows.get(id)?.points ?? straightRoute(layout.cards.get(from), layout.cards.get(to));
    arrows
      .attr(
        'class',
        ({ injection, carries, bundle }) =>
          `arrow via-${bundle ? 'direct' : injection.via} ${carries ? `carries ${scopeClass(carries)}` : ''}`,
      )
      .classed('minor', ({ id }) => !layout.arrows.has(id))
      .classed('heavy', ({ bundle }) => (bundle ?? 0) >= HEAVY)
      .on('mouseenter', function (event: MouseEvent, arrow) {
        onHover(arrow, this, event);
      })
      .on('mouseleave', () => {
        onHover(null);
      })
      .on('click', (event: MouseEvent, arrow) => {
        event.stopPropagation();
        onPickArrow(arrow);
      });
    for (const part of ['.reach', '.line']) arrows.select(part).attr('d', (arrow) => routePath(points(arrow)));
    arrows.select('.head').attr('d', (arrow) => headPath(points(arrow)));
    arrows
      .select('text')
      .text(({ id, label }) => (layout.arrows.get(id)?.label ? label : null))
      .attr('transform', ({ id }) => {
        const box = layout.arrows.get(id)?.label;
        return box ? `translate(${box.x + box.width / 2} ${box.y + 10})` : null;
      });
  }

  private get things(): Selection<SVGGElement, Thing, SVGGElement, unknown> {
    return this.cards.selectChildren<SVGGElement, Thing>('g');
  }

  drawCards(scene: Scene, layout: Layout): void {
    const { onHover, onPick, onOpen } = this.events;
    const pick = (event: Event, thing: Thing, opensSource: boolean): void => {
      event.stopPropagation();
      event.preventDefault();
      onHover(null);
      if ('bean' in thing) onPick(thing, opensSource);
      else onOpen(thing);
    };
    this.things
      .data(
        [
          ...scene.tiles.filter(({ isOutside }) => !isOutside),
          ...scene.cards,
          ...scene.tiles.filter(({ isOutside }) => isOutside),
        ],
        ({ id }) => id,
      )
      .join('g')
      .attr('role', 'button')
      .each(function (thing) {
        const box = layout.cards.get(thing.id);
        if (!box) return;
        this.setAttribute('transform', `translate(${box.x} ${box.y})`);
        if ('bean' in thing) drawCard(this, thing, box);
        else drawTile(this, thing, box);
      })
      .on('click', (event: Event, thing) => {
        pick(event, thing, true);
      })
      .on('keydown', (event: KeyboardEvent, thing) => {
        if (event.key === 'Enter' || event.key === ' ') pick(event, thing, event.key === 'Enter');
      })
      .on('mouseenter focus', (event: Event, thing) => {
        if (event.type === 'focus') this.stopAt(thing.id);
        this.pointAt(thing.id);
        onHover(thing, event.currentTarget as Element);
      })
      .on('mouseleave blur', () => {
        this.pointAt(null);
        onHover(null);
      });
    this.stopAt(this.tabStop);
  }

  private stopAt(wanted: string | undefined): void {
    const ids = this.things.data().map(({ id }) => id);
    this.tabStop = ids.find((id) => id === wanted) ?? ids[0];
    this.things.attr('tabindex', ({ id }) => (id === this.tabStop ? 0 : -1));
  }

  /** Brings out the arrows of one thing, among them those that are otherwise left out. */
  private pointAt(id: string | null): void {
    this.pointedAt = id;
    const arrows = this.arrows.selectChildren<SVGGElement, Arrow>('g');
    arrows.classed('near', ({ from, to }) => [from, to].includes(id ?? this.selected ?? ''));
    const ends = new Set(arrows.data().flatMap(({ from, to }) => (from === id ? to : to === id ? from : [])));
    this.things.classed('near', (thing) => ends.has(thing.id));
  }

  private get withFocus(): Thing | undefined {
    return this.things.filter(':focus').data()[0];
  }

  hasFocus(): boolean {
    return document.hasFocus() && (this.svg.node()?.contains(document.activeElement) ?? false);
  }

  get focused(): string | undefined {
    return this.withFocus?.id;
  }

  get focusedBean(): string | undefined {
    const thing = this.withFocus;
    return thing && 'bean' in thing ? thing.id : undefined;
  }

  /** On the first thing, where the wanted one is not drawn. */
  focus(wanted: string | null): void {
    this.stopAt(wanted ?? undefined);
    (this.things.filter(({ id }) => id === this.tabStop).node() ?? this.svg.node())?.focus({ preventScroll: true });
  }

  light(spotlight: Spotlight | null, selected: string | null): void {
    const isLit = ({ id }: { id: string }): boolean => spotlight?.cards.has(id) ?? false;
    this.selected = selected;
    this.svg.attr('data-tone', spotlight?.tone ?? null);
    this.things
      .classed('lit', (thing) => ('bean' in thing ? isLit(thing) : thing.beans.some(isLit)))
      .classed('selected', ({ id }) => id === selected)
      .attr('aria-current', ({ id }) => (id === selected ? 'true' : null));
    this.arrows
      .selectChildren<SVGGElement, Arrow>('g')
      .classed('lit', ({ id, from, to, bundle }) =>
        bundle ? from === selected || to === selected : (spotlight?.arrows.has(id) ?? false),
      );
    this.pointAt(this.pointedAt);
    if (selected !== null && !this.hasFocus()) this.stopAt(selected);
  }
}
