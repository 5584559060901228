// Each scope has a shape as well as a colour, so that none is told by colour alone.
import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
  type SymbolType,
} from 'd3';
import type { Severity } from '../analyzer/model/finding';
import { isStandardScope, type StandardScope } from '../analyzer/model/standard-scopes';
import type { Point } from './layout';

const outline = (type: SymbolType, size: number): string => symbol(type, size)() ?? '';

const SYMBOLS: Record<StandardScope, string> = {
  singleton: outline(symbolCircle, 95),
  request: outline(symbolTriangle, 75),
  prototype: outline(symbolDiamond, 70),
  session: outline(symbolSquare, 85),
  application: outline(symbolStar, 65),
  // A chevron, and a square frame.
  resolution: 'M-6 -6H0L6 0L0 6H-6L-1 0Z',
  container: 'M-6 -6H6V6H-6ZM-3.5 -3.5V3.5H3.5V-3.5Z',
};

/** A cross, a wye, an hourglass, a ring, a dome and two bars. */
const CUSTOM_SYMBOLS = [
  outline(symbolCross, 80),
  outline(symbolWye, 75),
  'M-6 -6H6L1 0L6 6H-6L-1 0Z',
  'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0M-3.5 0a3.5 3.5 0 1 1 7 0a3.5 3.5 0 1 1-7 0',
  'M-7 4a7 8 0 1 1 14 0Z',
  'M-6 -5H6V-1.5H-6ZM-6 1.5H6V5H-6Z',
];

function burst(points: number): string {
  const corners = Array.from({ length: 2 * points }, (_, index) => {
    const [angle, radius] = [(index * Math.PI) / points, index % 2 === 0 ? 7.5 : 3];
    return at({ x: radius * Math.sin(angle), y: -radius * Math.cos(angle) });
  });
  return `M${corners.join('L')}Z`;
}

export const SEVERITY_SIGN: Record<Severity, string> = { error: '✕', warning: '!', info: 'i' };

export function scopeClass(scope: string): string {
  return `scope-${isStandardScope(scope) ? scope : 'other'}`;
}

/** An outline for each scope. No two are the same, however many scopes the application has of its own. */
export function scopeSymbols(scopes: string[]): Map<string, string> {
  const custom = [...new Set(scopes)].filter((scope) => !isStandardScope(scope)).sort();
  return new Map([
    ...Object.entries(SYMBOLS),
    ...custom.map((scope, index): [string, string] => [scope, CUSTOM_SYMBOLS[index] ?? burst(index)]),
  ]);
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
