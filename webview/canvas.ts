// The drawing: modules, arrows and cards, and what is lit among them.
import { select, type Selection } from 'd3';
import type { Severity } from '../analyzer/model/finding';
import { drawCard } from './cards';
import type { Layout } from './layout';
import type { Arrow, Card, Scene } from './scene';
import { headPath, routePath, scopeClass } from './shapes';

export interface CanvasEvents {
  onPick: (card: Card | null) => void;
  onPickArrow: (arrow: Arrow) => void;
  onHover: (target: { card: Card } | { arrow: Arrow } | null, element?: Element, pointer?: MouseEvent) => void;
}

/** What stands out. The rest fades. */
export interface Spotlight {
  cards: Set<string>;
  arrows: Set<string>;
  tone: Severity | 'plain';
}

type Layer = Selection<SVGGElement, unknown, null, undefined>;

export class Canvas {
  readonly svg: Selection<SVGSVGElement, unknown, null, undefined>;
  readonly world: Layer;
  private readonly groups: Layer;
  private readonly arrows: Layer;
  /** Above the arrows, which may have to cross them. */
  private readonly groupNames: Layer;
  private readonly cards: Layer;

  constructor(
    parent: HTMLElement,
    private readonly events: CanvasEvents,
  ) {
    this.svg = select(parent).append('svg').attr('class', 'canvas').attr('role', 'group').attr('aria-label', 'Bean graph');
    this.svg.on('click', () => {
      events.onPick(null);
    });
    this.world = this.svg.append('g').attr('class', 'world');
    this.groups = this.world.append('g');
    this.arrows = this.world.append('g');
    this.groupNames = this.world.append('g');
    this.cards = this.world.append('g');
  }

  draw(scene: Scene, layout: Layout): void {
    this.drawGroups(layout);
    this.drawArrows(scene, layout);
    this.drawCards(scene, layout);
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
    const points = ({ id }: Arrow): { x: number; y: number }[] => layout.arrows.get(id)?.points ?? [];
    arrows
      .attr('class', ({ injection, carries }) => `arrow via-${injection.via} ${carries ? `carries ${scopeClass(carries)}` : ''}`)
      .on('mouseenter', function (event: MouseEvent, arrow) {
        onHover({ arrow }, this, event);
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
      .text(({ label }) => label)
      .attr('transform', ({ id }) => {
        const box = layout.arrows.get(id)?.label;
        return box ? `translate(${box.x + box.width / 2} ${box.y + 10})` : null;
      });
  }

  drawCards(scene: Scene, layout: Layout): void {
    const { onHover, onPick } = this.events;
    const pick = (event: Event, card: Card): void => {
      event.stopPropagation();
      onPick(card);
    };
    this.cards
      .selectChildren<SVGGElement, Card>('g')
      .data(scene.cards, ({ id }) => id)
      .join('g')
      .attr('tabindex', 0)
      .attr('role', 'button')
      .each(function (card) {
        const box = layout.cards.get(card.id);
        if (!box) return;
        this.setAttribute('transform', `translate(${box.x} ${box.y})`);
        drawCard(this, card, box);
      })
      .on('click', pick)
      .on('keydown', (event: KeyboardEvent, card) => {
        if (event.key === 'Enter' || event.key === ' ') pick(event, card);
      })
      .on('mouseenter focus', function (_event, card) {
        onHover({ card }, this);
      })
      .on('mouseleave blur', () => {
        onHover(null);
      });
  }

  light(spotlight: Spotlight | null, selected: string | null): void {
    this.svg.attr('data-tone', spotlight?.tone ?? null);
    this.cards
      .selectChildren<SVGGElement, Card>('g')
      .classed('lit', ({ id }) => spotlight?.cards.has(id) ?? false)
      .classed('selected', ({ id }) => id === selected);
    this.arrows.selectChildren<SVGGElement, Arrow>('g').classed('lit', ({ id }) => spotlight?.arrows.has(id) ?? false);
  }
}
