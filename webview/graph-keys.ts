// Moving about the graph from the keyboard.
import type { Canvas } from './canvas';
import type { Box } from './layout';
import type { Line } from './tooltip';
import type { Viewport } from './viewport';

const DIRECTIONS = new Map([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);
const PAN_STEP = 60;

export const KEY_LINES: Line[] = [
  ['title', 'Keys'],
  ['', 'Arrows: go to the nearest bean or group'],
  ['', 'Page Down, Page Up: go through all of them'],
  ['', 'Enter: open the source, or the group'],
  ['', 'Space: pick the bean'],
  ['', 'N: show its neighbours'],
  ['', 'Backspace: go back'],
  ['', '+, −, 0: zoom and fit. Shift and arrows: pan'],
  ['', '/: search. Escape: clear'],
];

/** What lies straight ahead wins over what is a little nearer but off to the side. */
function nearest(from: Box, boxes: Map<string, Box>, { x, y }: { x: number; y: number }): string | undefined {
  const cost = (box: Box): number => {
    const [dx, dy] = [box.x + box.width / 2 - from.x - from.width / 2, box.y + box.height / 2 - from.y - from.height / 2];
    const isAhead = x === 0 ? dy * y > 1 : dx * x > Math.min(box.width, from.width) / 2;
    return isAhead ? dx * x + dy * y + 3 * Math.abs(dx * y + dy * x) : Infinity;
  };
  return [...boxes].filter(([, box]) => cost(box) < Infinity).sort(([, a], [, b]) => cost(a) - cost(b))[0]?.[0];
}

export function listenForGraphKeys(
  canvas: Canvas,
  { viewport, fit, boxes }: { viewport: Viewport; fit: () => void; boxes: () => Map<string, Box> },
): void {
  const goTo = (id: string | undefined): void => {
    const box = boxes().get(id ?? '');
    if (id === undefined || !box) return;
    viewport.reveal([box], false);
    canvas.focus(id);
  };
  canvas.svg.on('keydown', (event: KeyboardEvent) => {
    const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
    if (altKey || ctrlKey || metaKey) return;
    const [direction, ids, current = ''] = [DIRECTIONS.get(key), [...boxes().keys()], canvas.focused];
    const box = boxes().get(current);
    if (direction && shiftKey) viewport.panBy(-direction.x * PAN_STEP, -direction.y * PAN_STEP);
    else if (direction) goTo(box ? nearest(box, boxes(), direction) : ids[0]);
    else if (key === 'PageDown' || key === 'PageUp')
      goTo(ids.at((ids.indexOf(current) + (key === 'PageUp' ? -1 : 1)) % ids.length));
    else if (key === '+' || key === '=') viewport.zoomBy(1.3);
    else if (key === '-') viewport.zoomBy(1 / 1.3);
    else if (key === '0') fit();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
