// Keeps the picture in step with a scene. It lays out again only when the structure has changed.
import { Canvas, type CanvasEvents } from './canvas';
import { listenForGraphKeys } from './graph-keys';
import { gridOf } from './grid';
import { graphOf, layOut, type Layout } from './layout';
import type { Scene } from './scene';
import { createZoomButtons } from './toolbar';
import { trunkOf } from './trunk';
import { Viewport, type Camera } from './viewport';

/** Below this scale, names are hard to read. */
const READABLE = 0.7;
/** Among beans the arrows are what matters, and are worth smaller names. */
const READABLE_BEANS = 0.55;
/** A window whose shape has changed by this factor gets another layout. */
const RESHAPED = 1.6;
const MOST_COLUMNS = 6;

export class GraphView {
  readonly canvas: Canvas;
  private readonly viewport: Viewport;
  private placed: { part: string; key: string; layout: Layout } | undefined;
  private turn = 0;
  private aspectRatio = 1.6;

  constructor(
    private readonly frame: HTMLElement,
    events: CanvasEvents,
    { onCamera, onReshape }: { onCamera: (camera: Camera | null) => void; onReshape: () => void },
  ) {
    this.canvas = new Canvas(frame, events);
    const onMove = (): void => {
      events.onHover(null);
    };
    const viewport = (this.viewport = new Viewport(this.canvas, frame, onMove, onCamera));
    const fit = (): void => {
      if (this.placed) viewport.fit(this.placed.layout.bounds);
    };
    createZoomButtons(frame, viewport.zoomBy.bind(viewport), fit);
    listenForGraphKeys(this.canvas, { viewport, fit, boxes: () => this.placed?.layout.cards ?? new Map<string, never>() });
    new ResizeObserver(() => {
      if (this.isOutOfShape) onReshape();
    }).observe(frame);
  }

  private get frameRatio(): number {
    return Math.max(this.frame.clientWidth, 1) / Math.max(this.frame.clientHeight, 1);
  }

  /** A picture that the user has moved, or that has frames, stays as it is. */
  private get isOutOfShape(): boolean {
    const change = this.frameRatio / this.aspectRatio;
    const isFree = this.placed?.layout.groups.length === 0 && this.viewport.isFitted && this.frame.clientWidth > 0;
    return isFree && Math.max(change, 1 / change) > RESHAPED;
  }

  get layout(): Layout | undefined {
    return this.placed?.layout;
  }

  /** The first layout of a part takes the form that suits the window, and later ones keep it. */
  private async place(scene: Scene, graph: ReturnType<typeof graphOf>, form: Layout['direction'] | undefined): Promise<Layout> {
    const trunk = trunkOf(scene);
    if (form === 'TRUNK' && trunk) return trunk;
    if (form === 'DOWN' || form === 'RIGHT') return layOut(graph, form, this.aspectRatio);
    if (typeof form === 'number' && scene.arrangement === 'loose') return gridOf(scene, form);
    this.aspectRatio = this.frameRatio;
    const scale = ({ bounds }: Layout): number => this.viewport.scaleToFit(bounds);
    const best = (layouts: Layout[]): Layout => layouts.reduce((a, b) => (scale(b) > scale(a) ? b : a));
    const grid = (): Layout => best(Array.from({ length: MOST_COLUMNS }, (_, index) => gridOf(scene, index + 1)));
    // Shelves are found by the alphabet, which layers would shuffle.
    if (scene.arrangement === 'loose' && scene.tiles.some(({ kind }) => kind === 'range')) return grid();
    const layered = best(await Promise.all([layOut(graph, 'DOWN', this.aspectRatio), layOut(graph, 'RIGHT', this.aspectRatio)]));
    if (trunk && scale(layered) < READABLE) return best([layered, trunk]);
    if (scene.arrangement !== 'loose' || scale(layered) >= (scene.cards.length > scene.tiles.length ? READABLE_BEANS : READABLE))
      return layered;
    const rows = grid();
    return scale(rows) > 1.2 * scale(layered) ? rows : layered;
  }

  /** Another `part` starts afresh, at `camera` or else fitted. Resolves to false if a later call has taken over. */
  async show(scene: Scene, part: string, anchor: string | null, camera: Camera | null): Promise<boolean> {
    const turn = ++this.turn;
    const graph = graphOf(scene);
    const key = JSON.stringify(graph);
    const isFirst = !this.placed;
    const before = this.placed?.part === part && !this.isOutOfShape ? this.placed : undefined;
    const layout = before?.key === key ? before.layout : await this.place(scene, graph, before?.layout.direction);
    if (turn !== this.turn) return false;
    this.placed = { part, key, layout };
    const hadFocus = this.canvas.hasFocus();
    this.canvas.draw(scene, layout);
    if (isFirst && camera) this.viewport.restore(camera);
    else if (!before) this.viewport.fit(layout.bounds, false);
    else if (before.layout !== layout) this.viewport.follow(before.layout, layout, anchor);
    if (hadFocus && !this.canvas.hasFocus()) this.canvas.focus(anchor);
    return true;
  }

  /** Draws the cards again in their places, as when only their counts have changed. */
  recount(scene: Scene): void {
    if (this.placed) this.canvas.drawCards(scene, this.placed.layout);
  }

  reveal(beans: string[]): void {
    this.viewport.reveal(beans.flatMap((id) => this.placed?.layout.cards.get(id) ?? []));
  }
}
