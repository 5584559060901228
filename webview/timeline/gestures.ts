// Mouse and wheel on the timeline: the header scrubs, the lanes pan, and the wheel zooms with Ctrl.
import { drag, pointer, type D3DragEvent, type Selection } from 'd3';

export type Box<E extends Element> = Selection<E, unknown, null, undefined>;

export interface Surfaces {
  root: Box<HTMLElement>;
  head: Box<SVGSVGElement>;
  body: Box<SVGSVGElement>;
  scroller: HTMLElement;
}

/** Positions are pixels from the scroller's left edge. */
export interface Gestures {
  plotStart: () => number;
  scrub: (x: number) => void;
  pan: (pixels: number) => void;
  zoom: (factor: number, around: number) => void;
}

export function listenForGestures({ root, head, body, scroller }: Surfaces, { plotStart, scrub, pan, zoom }: Gestures): void {
  type Drag = D3DragEvent<SVGSVGElement, unknown, unknown>;
  const isOnPlot = (event: MouseEvent): boolean => event.button === 0 && pointer(event, scroller)[0] > plotStart();
  head.call(
    drag<SVGSVGElement, unknown>()
      .container(scroller)
      .filter(isOnPlot)
      .on('start drag', ({ x }: Drag) => {
        scrub(x);
      }),
  );
  body.call(
    drag<SVGSVGElement, unknown>()
      .clickDistance(3)
      .filter(isOnPlot)
      .touchable(false)
      .on('drag', ({ dx }: Drag) => {
        pan(-dx);
      }),
  );
  body.on('click', (event: MouseEvent) => {
    if (isOnPlot(event)) scrub(pointer(event, scroller)[0]);
  });
  root.on(
    'wheel',
    (event: WheelEvent) => {
      const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      if (event.ctrlKey || event.metaKey) zoom(2 ** (-event.deltaY / 200), pointer(event, scroller)[0]);
      else if (sideways) pan(event.deltaX || event.deltaY);
      else return;
      event.preventDefault();
    },
    { passive: false },
  );
}
