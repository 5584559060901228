// The timeline: periods above, a lane for each bean below, and a cursor through both.
import { select, type Selection } from 'd3';
import type { Bean } from '../../analyzer/model/bean';
import type { Spotlight } from '../canvas';
import { drawNoTimeline } from '../empty-state';
import type { Card } from '../scene';
import { createZoomButtons } from '../toolbar';
import type { Line } from '../tooltip';
import { Axis } from './axis';
import { listenForGestures, type Box } from './gestures';
import type { History } from './history';
import { drawLaneBars } from './lane-bars';
import { drawLaneHeads, headWidth, tallyOf } from './lane-heads';
import type { Playback } from './playback';
import { AXIS_HEIGHT, bottomOf, lanesOf, tracksOf, type Lane, type Track } from './rows';
import { drawBands, drawPeriods, drawTicks, drawTrackNames, type Layer } from './tracks';
import { cutNotice, headingOf, periodLines } from './words';

export interface TimelineEvents {
  onPick: (card: Card, opensSource: boolean) => void;
  onMove: () => void;
  /** Null when the pointer has left. */
  onHover: (target: Line[] | Card | null, event?: Event) => void;
}

const MARGIN = { left: 8, right: 14 };
const LANE_KEYS = new Map(Object.entries({ ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 }));

export class TimelineView {
  private readonly axis = new Axis();
  private key = '';
  private tracks: Track[] = [];
  lanes: Lane[] = [];
  /** What the rows were arranged for. */
  private arranged: [history?: History, choice?: string] = [];
  private gutter = 0;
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
    drawNoTimeline(this.root.append('div').attr('class', 'no-timeline').node() as HTMLElement);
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
    this.body.on('keydown', (event: KeyboardEvent) => {
      const step = LANE_KEYS.get(event.key);
      const heads = (): Selection<SVGGElement, Lane, SVGGElement, unknown> => this.layers.laneHeads.selectChildren('g');
      const from = this.lanes.indexOf(heads().filter(':focus').data()[0] as Lane);
      const to = step && this.lanes[Math.max(0, Math.min(from + step, this.lanes.length - 1))];
      if (!to) return;
      event.preventDefault();
      this.reveal(to.card.id);
      heads()
        .filter((lane) => lane === to)
        .node()
        ?.focus({ preventScroll: true });
    });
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

  /** `choice` stands for whatever chose the beans. */
  show(beans: Bean[], choice: string, spotlight: Spotlight | null, selected: string | null): void {
    const { history, key } = this.playback;
    this.root.attr('data-source', history?.source ?? 'none');
    if (!history) return;
    if (key !== this.key) this.axis.reset(history.length);
    if (this.arranged[0] !== history) this.tracks = tracksOf(history);
    if (this.arranged[0] !== history || this.arranged[1] !== choice) this.lanes = lanesOf(history, beans);
    Object.assign(this, { key, spotlight, selected, arranged: [history, choice] });
    const [name, detail] = headingOf(history);
    this.root.select('.source').text(name);
    this.root.select('.detail').text(detail).attr('title', detail);
    this.root.select('.cut').text(cutNotice(history));
    this.drawAll();
  }

  reveal(bean: string | null): void {
    const { scroller } = this;
    const lane = this.lanes.find(({ card }) => card.id === bean);
    if (!lane) return;
    scroller.scrollTop = Math.min(lane.top, Math.max(scroller.scrollTop, lane.top + lane.height - scroller.clientHeight));
    this.drawPlot();
  }

  private isLit({ card }: Lane): boolean {
    return this.spotlight?.cards.has(card.id) ?? true;
  }

  private drawAll(): void {
    const { tracks, lanes, axis } = this;
    const width = this.scroller.clientWidth;
    if (width === 0) return;
    const gutter = (this.gutter = headWidth(lanes, width));
    Object.assign(axis, { left: gutter + MARGIN.left, right: width - MARGIN.right });
    this.head.attr('height', bottomOf(tracks, AXIS_HEIGHT) + 4);
    this.body.attr('height', bottomOf(lanes));
    this.root.selectAll('.gutter').attr('width', gutter);
    drawTrackNames(this.layers.trackNames, tracks, gutter);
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

    const { scrollTop, clientHeight, clientWidth } = this.scroller;
    const inView = this.lanes.filter(({ top, height }) => top + height > scrollTop - 100 && top < scrollTop + clientHeight + 100);
    const isLit = (lane: Lane): boolean => this.isLit(lane);
    drawLaneBars(layers.bars, inView, { axis, history, events, isLit });
    drawLaneHeads(layers.laneHeads, inView, {
      events,
      isLit,
      selected: this.selected,
      width: this.gutter,
      fullWidth: clientWidth,
    });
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
