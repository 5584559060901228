// Lays the facts of an edited script over those that were analysed.
import { isUnread } from '../typescript/bodies';
import { namesIn, type FileFacts, type Span } from '../typescript/facts';

const AMBIGUOUS = -1;

function pair(offsets: Map<number, number>, before: number, after: number): void {
  offsets.set(before, (offsets.get(before) ?? after) === after ? after : AMBIGUOUS);
}

/** Leaves out what any function's body adds to. `changedMembers` is only skimmed, and a declaration changes only top-level names. */
function comparedPartOf(facts: FileFacts): FileFacts {
  const { statements } = facts;
  const declared = new Set(statements.flatMap((each) => (each.kind === 'declare' ? namesIn(each.target) : [])));
  const changes = facts.changes.filter(([name, index]) => declared.has(name) || statements[index]?.kind !== 'declare');
  return { ...facts, changes, changedMembers: [] };
}

export class Alignment {
  /** Whether the two are the same but for their offsets and the bodies that were never read. */
  readonly holds: boolean;
  private readonly starts = new Map([[0, 0]]);
  private readonly ends = new Map([[0, 0]]);
  private readonly twins = new Map<object, object>();

  constructor(before: FileFacts, after: FileFacts) {
    this.twins.set(before, after);
    this.holds = this.align(comparedPartOf(before), comparedPartOf(after));
  }

  private align(before: unknown, after: unknown): boolean {
    if (typeof before !== 'object' || typeof after !== 'object' || !before || !after) return Object.is(before, after);
    this.twins.set(before, after);
    if (Array.isArray(before))
      return Array.isArray(after) && before.length === after.length && before.every((each, at) => this.align(each, after[at]));
    const [old, now] = [before as Record<string, unknown>, after as Record<string, unknown>];
    for (const key in now) if (!(key in old) && now[key] !== undefined) return false;
    for (const key in old) {
      if (key === 'body' && isUnread(old)) continue;
      const [was, is] = [old[key], now[key]];
      if ((key === 'pos' || key === 'end') && typeof was === 'number' && typeof is === 'number')
        pair(key === 'pos' ? this.starts : this.ends, was, is);
      else if (!this.align(was, is)) return false;
    }
    return true;
  }

  /** Null where it has no one place now. */
  moved(span: Span): Span | null {
    const [pos, end] = [this.starts.get(span.pos) ?? AMBIGUOUS, this.ends.get(span.end) ?? AMBIGUOUS];
    return pos === AMBIGUOUS || end === AMBIGUOUS ? null : { pos, end };
  }

  /** Facts that the analysis made up are in no file, and stay as they are. */
  twinOf(node: object): object {
    return this.twins.get(node) ?? node;
  }
}
