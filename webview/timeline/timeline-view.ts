// The timeline: periods above, a lane for each bean below, and a cursor through both.
import { select } from 'd3';
import type { Spotlight } from '../canvas';
import { fitText } from '../measure';
import type { Card } from '../scene';
import { createZoomButtons } from '../toolbar';
import type { Line } from '../tooltip';
import { Axis } from './axis';
import { listenForGestures, type Box } from './gestures';
import { drawLaneBars } from './lane-bars';
import { drawLaneHead, headWidth, tallyOf } from './lane-heads';
import type { Playback } from './playback';
import { AXIS_HEIGHT, bottomOf, lanesOf, tracksOf, type Lane, type Track } from './rows';
import { drawBands, drawPeriods, drawTicks, type Layer } from './tracks';
import { cutNotice, headingOf, periodLines } from './words';

export interface TimelineEvents {
  onPick: (card: Card, opensSource: boolean) => void;
  onMove: () => void;
  /** Null when the pointer has left. */
  onHover: (target: Line[] | Card | null, event?: Event) => void;
}

const MARGIN = { left: 8, right: 14 };

export class TimelineView {
  private readonly axis = new Axis();
  private key = '';
  private tracks: Track[] = [];
  private lanes: Lane[] = [];
  private spotlight: Spotlight | null = null;
  private selected: string | null = null;
  private readonly root: Box<HTMLElement>;
  private readonly scroller: HTMLElement;
  private readonly head: Box<SVGSVGElement>;
  private readonly body: Box<SVGSVGElement>;
  private readonly layers: Record<'ticks' | 'periods' | 'trackNames' | 'bands' | 'bars' | 'laneHeads', Layer>;

  constructor(
    frame: HTMLElement,
    private readonly playback: Playback,
    private readonly events: TimelineEvents,
  ) {
    this.root = select(frame).append('section').attr('class', 'timeline').attr('aria-label', 'Lifecycle timeline');
    const empty = this.root.append('div').attr('class', 'no-timeline');
    empty.append('h1').text('No timeline yet');
    empty
      .append('p')
      .text(
        'Choose Predict for a dry run, which runs none of your code, or Run tests to record a real one. Each instance then appears here, from its creation to its end.',
      );
    const heading = this.root.append('header');
    heading.append('strong').attr('class', 'source');
    heading.append('span').attr('class', 'detail');
    createZoomButtons(
      heading.node() as HTMLElement,
      (factor) => {
        this.zoom(factor ** 2);
      },
      () => {
        this.zoom(0);
      },
    );
    this.root.append('p').attr('class', 'cut');
    this.head = this.root.append('svg').attr('class', 'tracks');
    this.scroller = this.root.append('div').attr('class', 'scroller').node() as HTMLElement;
    this.body = select(this.scroller).append('svg').attr('class', 'lanes');
    const hatch = this.body
      .append('pattern')
      .attr('id', 'hatch')
      .attr('class', 'warning')
      .attr('width', 6)
      .attr('height', 6)
      .attr('patternUnits', 'userSpaceOnUse');
    hatch.attr('patternTransform', 'rotate(45)').append('rect').attr('width', 2.5).attr('height', 6);

    const [ticks, periods, bands, bars] = [
      this.head.append('g'),
      this.head.append('g'),
      this.body.append('g'),
      this.body.append('g'),
    ];
    for (const svg of [this.head, this.body]) {
      svg.append('rect').attr('class', 'future').attr('height', '100%').attr('width', '100%');
      svg.append('rect').attr('class', 'cursor').attr('height', '100%').attr('width', 2);
      svg.append('rect').attr('class', 'gutter').attr('height', '100%');
    }
    this.layers = { ticks, periods, bands, bars, trackNames: this.head.append('g'), laneHeads: this.body.append('g') };
    this.listen();
  }

  private listen(): void {
    const { root, head, body, scroller, axis } = this;
    listenForGestures(
      { root, head, body, scroller },
      {
        plotStart: () => axis.left - MARGIN.left,
        scrub: (x) => {
          this.playback.moveTo(Math.round(axis.momentAt(Math.max(x, axis.left - 1))) + 1);
          this.events.onMove();
        },
        pan: (pixels) => {
          this.pan(pixels);
        },
        zoom: (factor, around) => {
          this.zoom(factor, around);
        },
      },
    );
    this.scroller.addEventListener('scroll', () => {
      this.drawPlot();
    });
    new ResizeObserver(() => {
      this.drawAll();
    }).observe(this.scroller);
  }

  /** Without a place to zoom around, it is the cursor's. */
  private zoom(factor: number, around?: number): void {
    const { position } = this.playback;
    if (around === undefined && position !== null) this.axis.reveal(position - 1);
    this.axis.zoom(factor, around ?? (position === null ? undefined : this.axis.x(position - 1)));
    this.drawPlot();
  }

  private pan(pixels: number): void {
    this.axis.pan(pixels);
    this.drawPlot();
  }

  show(withLibraries: boolean, spotlight: Spotlight | null, selected: string | null): void {
    const { history, key } = this.playback;
    this.root.attr('data-source', history?.source ?? 'none');
    if (!history) return;
    if (key !== this.key) this.axis.reset(history.length);
    Object.assign(this, { key, spotlight, selected, tracks: tracksOf(history), lanes: lanesOf(history, withLibraries) });
    const [name, detail] = headingOf(history);
    this.root.select('.source').text(name);
    this.root.select('.detail').text(detail).attr('title', detail);
    this.root.select('.cut').text(cutNotice(history));
    this.drawAll();
  }

  reveal(bean: string | undefined): void {
    this.layers.laneHeads
      .selectChildren<SVGGElement, Lane>('g')
      .filter(({ card }) => card.id === bean)
      .node()
      ?.scrollIntoView({ block: 'nearest' });
  }

  private isLit({ card }: Lane): boolean {
    return this.spotlight?.cards.has(card.id) ?? true;
  }

  private drawAll(): void {
    const { tracks, lanes, axis, events } = this;
    const width = this.scroller.clientWidth;
    if (width === 0) return;
    const gutter = headWidth(lanes, width);
    Object.assign(axis, { left: gutter + MARGIN.left, right: width - MARGIN.right });
    this.head.attr('height', bottomOf(tracks, AXIS_HEIGHT) + 4);
    this.body.attr('height', bottomOf(lanes));
    this.root.selectAll('.gutter').attr('width', gutter);
    this.layers.trackNames
      .selectAll('text')
      .data(tracks)
      .join('text')
      .attr('class', 'track-name')
      .attr('x', 12)
      .attr('y', ({ top, height }) => top + height / 2 + 2.5)
      .text(({ label }) => fitText(label, '11px', gutter - 16));
    const pick = (event: Event, { card }: Lane): void => {
      event.preventDefault();
      event.stopPropagation();
      events.onPick(card, true);
    };
    this.layers.laneHeads
      .selectChildren<SVGGElement, Lane>('g')
      .data(lanes, ({ card }) => card.id)
      .join<SVGGElement>('g')
      .each(function (lane) {
        drawLaneHead(this, lane, gutter, width);
      })
      .classed('faded', (lane) => !this.isLit(lane))
      .classed('selected', ({ card }) => card.id === this.selected)
      .on('click', pick)
      .on('keydown', (event: KeyboardEvent, lane) => {
        if (event.key === 'Enter' || event.key === ' ') pick(event, lane);
      })
      .on('mouseenter focus', (event: Event, { card }) => {
        events.onHover(card, event);
      })
      .on('mouseleave blur', () => {
        events.onHover(null);
      });
    this.drawPlot();
  }

  /** Draws only what is in view, in both directions. */
  private drawPlot(): void {
    const {
      axis,
      events,
      layers,
      playback: { history },
    } = this;
    if (!history) return;
    events.onHover(null);
    drawTicks(layers.ticks, axis, history);
    drawPeriods(layers.periods, this.tracks, axis, history)
      .on('mouseenter', (event: Event, { item }) => {
        events.onHover(periodLines(item, history), event);
      })
      .on('mouseleave', () => {
        events.onHover(null);
      });
    drawBands(layers.bands, this.tracks, axis, bottomOf(this.lanes));

    const { scrollTop, clientHeight } = this.scroller;
    const inView = this.lanes.filter(({ top, height }) => top + height > scrollTop - 100 && top < scrollTop + clientHeight + 100);
    drawLaneBars(layers.bars, inView, { axis, history, events, isLit: (lane) => this.isLit(lane) });
    this.drawCursor();
  }

  /** Follows the position, and scrolls sideways if that has left the view. */
  follow(): void {
    const { position, history } = this.playback;
    if (history && this.axis.reveal((position ?? history.length) - 1)) this.drawPlot();
    else this.drawCursor();
  }

  private drawCursor(): void {
    const { playback } = this;
    const { position, history } = playback;
    if (!history) return;
    const x = position === null ? 0 : this.axis.clampedX(position - 1);
    this.root
      .selectAll('.cursor, .future')
      .attr('display', position === null ? 'none' : null)
      .attr('x', x - 1);
    this.layers.laneHeads
      .selectChildren<SVGGElement, Lane>('g')
      .select('.tally')
      .text(({ card }) => tallyOf(playback.rewind(card), history.source));
  }
}
