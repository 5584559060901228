// Each scope has a shape as well as a colour, so that none is told by colour alone.
import { symbol, symbolCircle, symbolCross, symbolDiamond, symbolSquare, symbolStar, symbolTriangle, type SymbolType } from 'd3';
import type { Severity } from '../analyzer/model/finding';
import type { Point } from './layout';

const SYMBOLS = new Map<string, [SymbolType, number]>([
  ['singleton', [symbolCircle, 95]],
  ['request', [symbolTriangle, 75]],
  ['prototype', [symbolDiamond, 70]],
  ['session', [symbolSquare, 85]],
  ['application', [symbolStar, 65]],
]);

export const SEVERITY_SIGN: Record<Severity, string> = { error: '✕', warning: '!', info: 'i' };

export function scopeClass(scope: string): string {
  return `scope-${SYMBOLS.has(scope) ? scope : 'other'}`;
}

export function scopeSymbol(scope: string): string {
  const [type, size] = SYMBOLS.get(scope) ?? [symbolCross, 80];
  return symbol(type, size)() ?? '';
}

const CORNER = 9;
const HEAD = { length: 8, halfWidth: 4 };

function toward(from: Point, to: Point, distance: number): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const share = Math.min(distance / length, 0.5);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** A line through the points, with its corners rounded. */
export function routePath(points: Point[]): string {
  return points
    .map((point, index) => {
      const [before, after] = [points[index - 1], points[index + 1]];
      if (!before) return `M${at(point)}`;
      if (!after) return `L${at(toward(point, before, HEAD.length / 2))}`;
      return `L${at(toward(point, before, CORNER))}Q${at(point)} ${at(toward(point, after, CORNER))}`;
    })
    .join('');
}

export function headPath(points: Point[]): string {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return '';
  const length = Math.hypot(tip.x - before.x, tip.y - before.y) || 1;
  const [dx, dy] = [(tip.x - before.x) / length, (tip.y - before.y) / length];
  const corner = (side: number): Point => ({
    x: tip.x - dx * HEAD.length - dy * HEAD.halfWidth * side,
    y: tip.y - dy * HEAD.length + dx * HEAD.halfWidth * side,
  });
  return `M${at(tip)}L${at(corner(1))}L${at(corner(-1))}Z`;
}
