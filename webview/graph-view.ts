// Keeps the picture in step with a scene. It lays out again only when the structure has changed.
import { Canvas, type CanvasEvents } from './canvas';
import { graphOf, layOut, type Layout } from './layout';
import type { Scene } from './scene';
import { createZoomButtons } from './toolbar';
import { Viewport } from './viewport';

export class GraphView {
  readonly canvas: Canvas;
  private readonly viewport: Viewport;
  private placed: { key: string; layout: Layout } | undefined;
  private turn = 0;

  constructor(frame: HTMLElement, events: CanvasEvents) {
    this.canvas = new Canvas(frame, events);
    this.viewport = new Viewport(this.canvas, frame, () => {
      events.onHover(null);
    });
    createZoomButtons(
      frame,
      (factor) => {
        this.viewport.zoomBy(factor);
      },
      () => {
        if (this.placed) this.viewport.fit(this.placed.layout.bounds);
      },
    );
  }

  /** The first layout takes the direction that suits the window, and later ones keep it. */
  private async place(graph: ReturnType<typeof graphOf>): Promise<Layout> {
    if (this.placed) return layOut(graph, this.placed.layout.direction);
    const [down, right] = await Promise.all([layOut(graph, 'DOWN'), layOut(graph, 'RIGHT')]);
    return this.viewport.scaleToFit(right.bounds) > this.viewport.scaleToFit(down.bounds) ? right : down;
  }

  /** Resolves to false if a later call has taken over. */
  async show(scene: Scene, anchor: string | null): Promise<boolean> {
    const turn = ++this.turn;
    const graph = graphOf(scene);
    const key = JSON.stringify(graph);
    const before = this.placed;
    const layout = before?.key === key ? before.layout : await this.place(graph);
    if (turn !== this.turn) return false;
    this.placed = { key, layout };
    this.canvas.draw(scene, layout);
    if (!before) this.viewport.fit(layout.bounds, false);
    else if (before.layout !== layout) this.viewport.follow(before.layout, layout, anchor);
    return true;
  }

  /** Draws the cards again in their places, as when only their counts have changed. */
  recount(scene: Scene): void {
    if (this.placed) this.canvas.drawCards(scene, this.placed.layout);
  }

  reveal(beans: string[]): void {
    this.viewport.reveal(beans.flatMap((id) => this.placed?.layout.cards.get(id) ?? []));
  }

  /** The next scene starts afresh, fitted to the window. */
  forget(): void {
    this.placed = undefined;
  }
}
