// Holds what the panel shows and what the user has picked, and tells its parts.
import { select } from 'd3';
import type { Location } from '../analyzer/model/location';
import { causeOf, counted } from '../analyzer/model/words';
import { focusOf, NOTHING, type Attention } from './attention';
import type { Spotlight } from './canvas';
import { drawEmptyState } from './empty-state';
import { findingKey, FindingsList } from './findings-list';
import { GraphView } from './graph-view';
import { drawLegend, graphEntries } from './legend';
import type { FromPanel, PanelContent } from './protocol';
import { Stage, type Card, type Scene } from './scene';
import { timelineEntries } from './timeline/legend-entries';
import { Playback } from './timeline/playback';
import { Scrubber } from './timeline/scrubber';
import { TimelineView } from './timeline/timeline-view';
import { createToolbar, type Toolbar, type ViewName } from './toolbar';
import { arrowLines, cardLines, Tooltip, type Line } from './tooltip';

function addPart(parent: HTMLElement, tag: string, className: string): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function noticeOf({ cards, total }: Scene, { report: { run } }: Stage, view: ViewName): string {
  const part =
    view === 'graph' && cards.length < total
      ? [`Showing ${cards.length} of ${counted(total, 'bean')}. Search, or pick a finding, to go to others.`]
      : [];
  return [...part, ...(run?.notes ?? [])].join(' ');
}

export class Panel {
  private stage: Stage | undefined;
  private folder: string | undefined;
  private scene: Scene | undefined;
  private attention = NOTHING;
  /** Where the graph is too large to draw whole, the beans whose surroundings are drawn. */
  private around: string[] = [];
  private toReveal: string[] = [];
  private withLibraries = false;
  private running = false;
  private lighting: [spotlight: Spotlight | null, selected: string | null] = [null, null];
  private viewName: ViewName = 'graph';
  private readonly playback = new Playback();
  private readonly parts: Record<'notice' | 'legend' | 'empty', HTMLElement>;
  private readonly toolbar: Toolbar;
  private readonly view: GraphView;
  private readonly timeline: TimelineView;
  private readonly scrubber: Scrubber;
  private readonly findings: FindingsList;
  private readonly tooltip: Tooltip;

  constructor(
    private readonly body: HTMLElement,
    private readonly post: (message: FromPanel) => void,
  ) {
    this.toolbar = createToolbar(addPart(body, 'header', 'toolbar'), {
      onSearch: (query) => {
        this.attend(query.trim() ? { on: 'search', query, index: 0 } : NOTHING);
      },
      onNextMatch: () => {
        if (this.attention.on === 'search') this.attend({ ...this.attention, index: this.attention.index + 1 });
      },
      onLibraries: (shown) => {
        this.withLibraries = shown;
        this.redraw();
      },
      onRun: () => {
        post({ type: this.running ? 'cancel' : 'run' });
      },
      onView: (view) => {
        this.switchTo(view);
        this.attend(this.attention);
      },
      onPredict: (traffic) => {
        post({ type: 'predict', ...traffic });
        this.playback.choose('predicted');
        this.redraw();
      },
    });
    const notice = addPart(body, 'p', 'notice');
    const frame = addPart(body, 'main', 'frame');
    const onMove = (): void => {
      this.drawMoment();
    };
    this.scrubber = new Scrubber(addPart(body, 'div', 'scrubber'), this.playback, {
      onMove,
      onChoose: () => {
        this.redraw();
      },
    });
    this.parts = { notice, empty: addPart(body, 'section', 'empty'), legend: addPart(body, 'ul', 'legend') };
    this.parts.legend.ariaLabel = 'Legend';
    this.findings = new FindingsList(
      addPart(body, 'aside', 'findings'),
      (finding) => {
        const key = findingKey(finding);
        this.attend(this.attention.on === 'finding' && this.attention.key === key ? NOTHING : { on: 'finding', key });
      },
      (location) => {
        this.open(location);
      },
    );
    this.tooltip = new Tooltip(body);
    this.view = new GraphView(frame, {
      onPick: (card) => {
        this.pick(card, true);
      },
      onPickArrow: ({ injection }) => {
        this.open(injection.location);
      },
      onHover: (target, element, pointer) => {
        const { stage } = this;
        this.explain(
          target && stage ? ('card' in target ? cardLines(target.card, stage) : arrowLines(target.arrow, stage)) : null,
          element,
          pointer,
        );
      },
    });
    this.timeline = new TimelineView(frame, this.playback, {
      onPick: (card, opensSource) => {
        this.pick(card, opensSource);
      },
      onMove,
      onHover: (target, event) => {
        const element = event?.currentTarget as Element | undefined;
        if (target === null || Array.isArray(target)) this.explain(target, element, event as MouseEvent | undefined);
        else if (this.stage)
          this.explain(cardLines(this.playback.rewind(target), this.stage), element?.firstElementChild ?? undefined);
      },
    });
    this.switchTo('graph');
    select(body).on('keydown', ({ key }: KeyboardEvent) => {
      if (key === 'Escape') this.attend(NOTHING);
    });
  }

  private switchTo(view: ViewName): void {
    this.body.dataset.view = this.viewName = view;
    this.toolbar.setView(view);
  }

  private pick(card: Card | null, opensSource: boolean): void {
    this.attend(card ? { on: 'bean', id: card.id } : NOTHING, false);
    if (opensSource) this.open(card?.bean.location ?? null);
  }

  /** At the pointer if there is one, and otherwise at the element. */
  private explain(lines: Line[] | null, element?: Element, pointer?: MouseEvent): void {
    const point = pointer && { left: pointer.clientX, right: pointer.clientX, top: pointer.clientY, bottom: pointer.clientY };
    if (lines && element) this.tooltip.show(lines, point ?? element.getBoundingClientRect());
    else this.tooltip.hide();
  }

  private open(location: Location | null): void {
    if (location) this.post({ type: 'open', location });
  }

  show(content: PanelContent, running: boolean): void {
    this.running = running;
    this.toolbar.setRunning(running);
    this.stage = content.state === 'ready' ? new Stage(content.report) : undefined;
    this.playback.take(this.stage);
    this.toolbar.setPrediction(this.stage?.report.prediction);
    if (content.state === 'ready' && content.folder !== this.folder) {
      this.folder = content.folder;
      this.view.forget();
    }
    const isEmpty = !this.stage || this.stage.shown(true).length === 0;
    this.body.dataset.state = isEmpty ? 'empty' : 'graph';
    if (isEmpty) drawEmptyState(this.parts.empty, content);
    this.redraw();
  }

  select(id: string): void {
    this.withLibraries ||= this.stage?.graph.bean(id)?.external ?? false;
    this.toolbar.setLibraries(this.withLibraries);
    this.attend({ on: 'bean', id });
  }

  private attend(attention: Attention, bringIntoView = true): void {
    this.attention = attention;
    if (attention.on !== 'search') this.toolbar.clearSearch();
    const wanted = (bringIntoView && this.stage && focusOf(attention, this.stage, this.withLibraries)?.beans) || [];
    const drawn = new Set(this.scene?.cards.map(({ id }) => id));
    if (wanted.some((id) => !drawn.has(id))) this.around = wanted;
    this.toReveal = [...wanted];
    this.redraw();
  }

  private rewound(scene: Scene): Scene {
    return { ...scene, cards: scene.cards.map((card) => this.playback.rewind(card)) };
  }

  /** All that a move in time changes. Nothing is laid out, so that scrubbing is smooth. */
  private drawMoment(): void {
    this.scrubber.draw();
    if (this.viewName === 'timeline') this.timeline.follow();
    else if (this.scene && this.body.ariaBusy !== 'true') {
      this.view.recount(this.rewound(this.scene));
      this.view.canvas.light(...this.lighting);
    }
  }

  private drawTimeline(stage: Stage): void {
    const { history } = this.playback;
    const cards = stage.shown(this.withLibraries).map((bean) => stage.card(bean));
    drawLegend(this.parts.legend, history ? timelineEntries(history, cards) : []);
    this.timeline.show(this.withLibraries, ...this.lighting);
    this.timeline.reveal(this.toReveal[0]);
  }

  private redraw(): void {
    const { stage, attention, view } = this;
    if (!stage) return;
    const focus = focusOf(attention, stage, this.withLibraries);
    const scene = (this.scene = stage.scene(this.withLibraries, this.around));
    this.lighting = [focus?.spotlight ?? null, attention.on === 'finding' ? null : (focus?.beans[0] ?? null)];
    const matches = focus?.spotlight.cards.size ?? 0;
    this.toolbar.setMatches(
      attention.on !== 'search' ? '' : matches > 0 ? `${(attention.index % matches) + 1} of ${matches}` : 'No match',
    );
    this.findings.draw(stage, attention.on === 'finding' ? attention.key : null);
    this.parts.notice.textContent = noticeOf(scene, stage, this.viewName);
    this.scrubber.draw();
    if (this.viewName === 'timeline') this.drawTimeline(stage);
    else drawLegend(this.parts.legend, graphEntries(scene));
    if (scene.cards.length === 0 && this.body.dataset.state === 'empty') return;
    this.body.ariaBusy = 'true';
    view.show(scene, focus?.beans[0] ?? null).then(
      (isCurrent) => {
        if (!isCurrent) return;
        if (this.playback.position !== null) view.recount(this.rewound(scene));
        view.canvas.light(...this.lighting);
        view.reveal(this.toReveal.splice(0));
        this.body.ariaBusy = 'false';
      },
      (error: unknown) => {
        this.body.dataset.state = 'empty';
        this.body.ariaBusy = 'false';
        drawEmptyState(this.parts.empty, { state: 'failed', cause: causeOf(error) });
      },
    );
  }
}
