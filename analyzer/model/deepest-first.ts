/** Building recurses for each bean on the way. From this depth on, a dry run builds the rest from the far end, to spare the stack. */
export const DEEPEST_BUILD = 50;

/** All that `start` reaches, each after what it reaches itself, as a recursive walk would finish them. */
export function deepestFirst<T>(start: T, successorsOf: (node: T) => T[]): T[] {
  const seen = new Set([start]);
  const finished: T[] = [];
  const walk = [{ node: start, left: successorsOf(start).toReversed() }];
  for (let top = walk.at(-1); top; top = walk.at(-1)) {
    const next = top.left.pop();
    if (next === undefined) {
      walk.pop();
      if (top.node !== start) finished.push(top.node);
    } else if (!seen.has(next)) {
      seen.add(next);
      walk.push({ node: next, left: successorsOf(next).toReversed() });
    }
  }
  return finished;
}
