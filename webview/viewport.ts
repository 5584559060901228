// Zooming and panning, and keeping the user's place when the picture changes under it.
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3';
import type { Canvas } from './canvas';
import type { Box, Layout } from './layout';

const MARGIN = 6;
/** The zoom buttons stand at the right. */
const BUTTON_ROOM = 34;
const LARGEST_FIT = 1.1;
const GLIDE_MS = 280;
/** A view is left as it is while it shows things at this share of the size that they could have. */
const READABLE_SHARE = 0.6;
const SURROUNDINGS = 36;

function padded({ x, y, width, height }: Box): Box {
  return { x: x - SURROUNDINGS, y: y - SURROUNDINGS, width: width + 2 * SURROUNDINGS, height: height + 2 * SURROUNDINGS };
}

function boundsOf(boxes: Box[]): Box {
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  return {
    x,
    y,
    width: Math.max(...boxes.map((box) => box.x + box.width)) - x,
    height: Math.max(...boxes.map((box) => box.y + box.height)) - y,
  };
}

export interface Camera {
  x: number;
  y: number;
  k: number;
}

export class Viewport {
  private transform = zoomIdentity;
  /** The picture that is kept fitted to the window, until the user moves it. */
  private fitted: Box | null = null;
  private readonly behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 3]);

  constructor(
    private readonly canvas: Canvas,
    private readonly frame: HTMLElement,
    onMove: () => void,
    onRest: (camera: Camera | null) => void,
  ) {
    this.behaviour.on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (sourceEvent) this.fitted = null;
      this.transform = transform;
      canvas.world.attr('transform', transform.toString());
      onMove();
    });
    this.behaviour.on('end', () => {
      const { x, y, k } = this.transform;
      onRest(this.fitted ? null : { x, y, k });
    });
    canvas.svg.call(this.behaviour).on('dblclick.zoom', null);
    new ResizeObserver(() => {
      if (this.fitted) this.fit(this.fitted, false);
    }).observe(frame);
  }

  get isFitted(): boolean {
    return this.fitted !== null;
  }

  scaleToFit({ width, height }: Box): number {
    const { clientWidth, clientHeight } = this.frame;
    return Math.max(
      Math.min((clientWidth - BUTTON_ROOM - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, LARGEST_FIT),
      0.05,
    );
  }

  private moveTo(transform: ZoomTransform, glide: boolean): void {
    const svg = this.canvas.svg.interrupt();
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
    this.behaviour.transform(glide && !isStill ? svg.transition().duration(GLIDE_MS) : svg, transform);
  }

  private centred({ x, y, width, height }: Box, scale: number): ZoomTransform {
    return zoomIdentity
      .translate((this.frame.clientWidth - BUTTON_ROOM) / 2, this.frame.clientHeight / 2)
      .scale(scale)
      .translate(-x - width / 2, -y - height / 2);
  }

  fit(box: Box, glide = true): void {
    this.fitted = box;
    this.moveTo(this.centred(box, this.scaleToFit(box)), glide);
  }

  /** Brings boxes into view at a readable size, and does not move if they already are. */
  reveal(boxes: Box[], glide = true): void {
    if (boxes.length === 0) return;
    const box = boundsOf(boxes);
    const scale = Math.min(this.scaleToFit(padded(box)), Math.max(this.transform.k, 0.9));
    // The frame may just have changed its size, which the fitted picture has yet to follow.
    if (this.fitted && this.scaleToFit(this.fitted) >= scale * READABLE_SHARE) return;
    const [left, top] = this.transform.apply([box.x, box.y]);
    const [right, bottom] = this.transform.apply([box.x + box.width, box.y + box.height]);
    const isInView = left >= 0 && top >= 0 && right <= this.frame.clientWidth && bottom <= this.frame.clientHeight;
    if (isInView && this.transform.k >= scale * READABLE_SHARE) return;
    this.fitted = null;
    this.moveTo(this.centred(box, scale), glide);
  }

  restore({ x, y, k }: Camera): void {
    this.fitted = null;
    this.moveTo(zoomIdentity.translate(x, y).scale(k), false);
  }

  panBy(dx: number, dy: number): void {
    const { x, y, k } = this.transform;
    this.restore({ x: x + dx, y: y + dy, k });
  }

  zoomBy(factor: number): void {
    this.fitted = null;
    this.behaviour.scaleBy(this.canvas.svg.interrupt(), factor);
  }

  /** Keeps one bean where it is on the screen: the selected one, or else the one nearest to the middle. */
  follow(before: Layout, after: Layout, selected: string | null): void {
    const [x, y] = this.transform.invert([this.frame.clientWidth / 2, this.frame.clientHeight / 2]);
    const distance = ([id, box]: [string, Box]): number =>
      id === selected ? -1 : Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y);
    const [anchor] = [...before.cards].filter(([id]) => after.cards.has(id)).sort((a, b) => distance(a) - distance(b));
    const now = anchor && after.cards.get(anchor[0]);
    if (this.fitted || !anchor || !now) this.fit(after.bounds, false);
    else this.moveTo(this.transform.translate(anchor[1].x - now.x, anchor[1].y - now.y), false);
  }
}
