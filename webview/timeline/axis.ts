// Maps moments to pixels. Each moment gets the same room whatever its time, so that a burst is as readable as a pause.
import { entryOf } from '../../analyzer/model/collections';
import type { Placed } from './rows';

const FEWEST_MOMENTS = 8;
/** Bars in one row that begin and end within this many pixels cannot be told apart. */
const GRAIN = 3;
/** Far enough past the plot's edge that no mark of something out of view shows. */
const OFFSTAGE = 24;

export class Axis {
  left = 0;
  right = 1;
  private length = 1;
  private from = 0;
  private span = 1;

  reset(length: number): void {
    this.length = this.span = Math.max(length, 1);
    this.from = 0;
  }

  /** The middle of a moment's room. */
  x(at: number): number {
    return this.left + ((at + 0.5 - this.from) / this.span) * (this.right - this.left);
  }

  momentAt(x: number): number {
    return this.from + ((x - this.left) / (this.right - this.left)) * this.span - 0.5;
  }

  /** Like `x`, but never far off the screen, so that a label at a bar's start stays in view. */
  clampedX(at: number): number {
    return Math.max(this.left - OFFSTAGE, Math.min(this.x(at), this.right + OFFSTAGE));
  }

  private startAt(from: number): void {
    this.from = Math.max(0, Math.min(from, this.length - this.span));
  }

  pan(pixels: number): void {
    this.startAt(this.from + (pixels / (this.right - this.left)) * this.span);
  }

  zoom(factor: number, around = (this.left + this.right) / 2): void {
    const share = (around - this.left) / (this.right - this.left);
    const fixed = this.from + share * this.span;
    this.span = Math.min(this.length, Math.max(this.span / factor, FEWEST_MOMENTS));
    this.startAt(fixed - share * this.span);
  }

  /** Returns whether it had to move. */
  reveal(at: number): boolean {
    const before = this.from;
    if (at < this.from || at + 1 > this.from + this.span) this.startAt(at - this.span / 2);
    return this.from !== before;
  }

  /** What is in view, less what would only be drawn over its neighbour. This bounds the drawing by the pixels, not by the run. */
  visible<T>(items: Placed<T>[], kindOf: (item: T) => unknown): Placed<T>[] {
    const taken = new Set<number>();
    const kinds = new Map<unknown, number>();
    const room = this.right + 2 * OFFSTAGE;
    const cell = (at: number, grain: number): number => Math.floor((this.clampedX(at) + OFFSTAGE) / grain);
    return items.filter(({ item, start, end, row }) => {
      if (end + 1 < this.from || start > this.from + this.span) return false;
      const kind = entryOf(kinds, kindOf(item), () => kinds.size);
      const key = ((kind * room + row) * room + cell(start, GRAIN)) * room + cell(end, 4 * GRAIN);
      return !taken.has(key) && taken.add(key);
    });
  }
}
