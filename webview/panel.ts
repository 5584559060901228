// Holds what the panel shows, and tells its parts.
import { causeOf } from '../analyzer/model/words';
import { focusOf } from './attention';
import type { Spotlight } from './canvas';
import { compose, MOST_BEANS } from './compose';
import { drawEmptyState } from './empty-state';
import { filteredBeans, filteredFindings } from './filters';
import type { Host } from './host';
import { drawLegend, graphEntries } from './legend';
import { Outlook } from './outlook';
import { createParts, type Parts } from './parts';
import { pictureOf } from './picture';
import type { PictureFormat, Show } from './protocol';
import { Stage, type Scene } from './scene';
import { Steering } from './steering';
import { timelineEntries } from './timeline/legend-entries';
import { Playback } from './timeline/playback';
import { drawTrialBanner, trialTitle } from './trial-banner';

const STALE = 'The observed counts are stale: the wiring has changed since the run.';

export class Panel {
  private shown: Show | undefined;
  private lighting: [spotlight: Spotlight | null, selected: string | null] = [null, null];
  private drawing = Promise.resolve();
  private readonly playback = new Playback();
  private readonly outlook: Outlook;
  private readonly steering: Steering;
  private readonly parts: Parts;

  constructor(
    private readonly body: HTMLElement,
    private readonly host: Host,
  ) {
    this.outlook = Outlook.from(host.getState?.());
    this.steering = new Steering(this.outlook, () => {
      this.redraw();
    });
    this.parts = createParts(body, this.steering, this.playback, {
      post: (message) => {
        host.postMessage(message);
      },
      onRun: () => {
        host.postMessage({ type: this.shown?.running ? 'cancel' : 'run' });
      },
      onMove: () => {
        this.drawMoment();
      },
      onExport: (format) => void this.export(format),
      onCamera: (camera) => {
        this.outlook.camera = camera;
        host.setState?.(this.outlook);
      },
    });
  }

  /** Resolves once the picture is there. */
  async show(message: Show): Promise<void> {
    const { body, parts, steering, outlook } = this;
    const { content, running, whatIf, stale } = (this.shown = message);
    const stage = content.state === 'ready' ? new Stage(content.report, { whatIf, stale }) : undefined;
    const prediction = stage?.report.prediction;
    if (content.state === 'ready') outlook.turnTo(content.folderId ?? content.folder);
    if (stage && !whatIf) outlook.load = prediction && { requests: prediction.requests, sessions: prediction.sessions };
    steering.take(stage);
    this.playback.take(stage);
    parts.toolbar.setRunning(running);
    parts.toolbar.setPrediction(prediction);
    const isEmpty = !stage || stage.report.beans.length === 0;
    body.dataset.state = isEmpty ? 'empty' : 'graph';
    body.toggleAttribute('data-large', (stage?.shown(false).length ?? 0) > MOST_BEANS);
    body.toggleAttribute('data-trial', whatIf !== undefined);
    body.toggleAttribute('data-stale', stale === true);
    body.toggleAttribute('data-timeless', this.playback.available.length === 0 && !message.timelinesFollow);
    if (isEmpty) drawEmptyState(parts.empty, content);
    drawTrialBanner(parts.trial, stage, steering.select.bind(steering), (bean) => {
      this.host.postMessage({ type: 'whatIf', bean, scope: null });
      parts.view.canvas.focus(bean);
    });
    this.redraw();
    for (let awaited; awaited !== this.drawing;) await (awaited = this.drawing);
  }

  select(id: string): void {
    this.steering.select(id);
  }

  private async export(format: PictureFormat): Promise<void> {
    await this.drawing;
    const { view, legend } = this.parts;
    const { stage, scene } = this.steering;
    const world = view.canvas.world.node();
    if (!stage || !scene || !world || !view.layout || this.shown?.content.state !== 'ready') return;
    const { whatIf, stale } = stage.status;
    const place = [this.shown.content.folder, ...scene.trail].join(' › ');
    const title = whatIf ? `Trial. ${trialTitle(whatIf, stage)}` : `${place}${stale ? ' (observed counts are stale)' : ''}`;
    try {
      this.host.postMessage({
        type: 'export',
        format,
        data: await pictureOf({ world, bounds: view.layout.bounds, legend, title }, format),
      });
    } catch (error) {
      this.parts.notice.textContent = `The picture could not be made: ${causeOf(error)}`;
    }
  }

  private rewound(scene: Scene): Scene {
    return { ...scene, cards: scene.cards.map((card) => this.playback.rewind(card)) };
  }

  /** All that a move in time changes. Nothing is laid out, so that scrubbing is smooth. */
  private drawMoment(): void {
    const { scrubber, timeline, view } = this.parts;
    const { scene } = this.steering;
    scrubber.draw();
    if (this.outlook.view === 'timeline') timeline.follow();
    else if (scene && this.body.ariaBusy !== 'true') {
      view.recount(this.rewound(scene));
      view.canvas.light(...this.lighting);
    }
  }

  private drawTimeline(stage: Stage): void {
    const { history } = this.playback;
    const { timeline, legend } = this.parts;
    const { withLibraries, filters } = this.outlook;
    const beans = filteredBeans(stage.shown(withLibraries), stage, filters);
    timeline.show(beans, JSON.stringify([withLibraries, filters]), ...this.lighting);
    drawLegend(legend, history ? timelineEntries(timeline.lanes) : []);
    timeline.reveal(this.steering.toReveal[0] ?? null);
  }

  private drawNotice({ report, status }: Stage, { note, arrows }: Scene): void {
    const isThinned = arrows.length > (this.parts.view.layout?.arrows.size ?? Infinity);
    const hint = isThinned && note ? `${note} Point at one for all its arrows.` : note;
    const isStale = status.stale && report.instances && !status.whatIf;
    const notes = [isStale && STALE, this.outlook.view === 'graph' && hint, ...(report.run?.notes ?? [])];
    const text = notes.filter(Boolean).join(' ');
    // Setting the same text again would have a screen reader say it again.
    if (this.parts.notice.textContent !== text) this.parts.notice.textContent = text;
  }

  private redraw(): void {
    const { outlook, steering, parts, body } = this;
    const { attention, withLibraries, filters } = outlook;
    const { stage, picked } = steering;
    body.dataset.view = outlook.view;
    if (!stage) return;
    this.host.setState?.(outlook);
    const focus = focusOf(attention, stage, withLibraries);
    const scene = (steering.scene = compose(stage, outlook));
    // All that is drawn around a match is there for its sake, and must not fade.
    const isAroundMatch = attention.on === 'search' && outlook.place.on === 'around' && outlook.view === 'graph';
    this.lighting = [focus?.beans.length && !isAroundMatch ? focus.spotlight : null, picked?.id ?? null];
    parts.toolbar.follow(outlook, focus?.spotlight.cards.size ?? 0);
    parts.placeBar.draw(stage, scene, outlook, picked, this.shown?.canTry !== false);
    parts.findings.draw(stage, filteredFindings(stage, filters), attention.on === 'finding' ? attention.key : null);
    parts.runLists.draw(stage, picked?.id);
    parts.scrubber.draw();
    this.drawNotice(stage, scene);
    if (outlook.view === 'timeline') this.drawTimeline(stage);
    else drawLegend(parts.legend, graphEntries(scene, stage));
    if (body.dataset.state !== 'empty') this.drawing = this.drawGraph(scene, stage, focus?.beans[0] ?? null);
  }

  private async drawGraph(scene: Scene, stage: Stage, anchor: string | null): Promise<void> {
    const { body, outlook, parts } = this;
    const { view } = parts;
    body.ariaBusy = 'true';
    try {
      if (!(await view.show(scene, outlook.key + scene.arrangement, anchor, outlook.camera))) return;
      if (this.playback.position !== null) view.recount(this.rewound(scene));
      view.canvas.light(...this.lighting);
      this.drawNotice(stage, scene);
      view.reveal(this.steering.toReveal.splice(0));
    } catch (error) {
      body.dataset.state = 'empty';
      drawEmptyState(parts.empty, { state: 'failed', cause: causeOf(error) });
    }
    body.ariaBusy = 'false';
  }
}
