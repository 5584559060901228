import type { Expr } from '../facts';

/** Collects what a file's code assigns to or adds to, so that no such value is mistaken for a constant. */
export class Changes {
  readonly names = new Set<string>();
  readonly members = new Set<string>();

  note(target: Expr): void {
    let part = target;
    for (; part.kind === 'member' || part.kind === 'index'; part = part.of) {
      if (part.kind === 'member') this.members.add(part.name);
    }
    if (part.kind === 'name') this.names.add(part.name);
  }

  /** Runs `extract` on a function's body, and forgets the changes to the names that it returns as that function's own. */
  within(extract: () => string[]): void {
    const before = this.names.size;
    const locals = extract();
    if (this.names.size === before) return;
    const added = new Set([...this.names].slice(before));
    for (const name of locals) if (added.has(name)) this.names.delete(name);
  }
}
