/** The groups of nodes that lie on cycles (Tarjan's algorithm, without recursion so that a long chain cannot overflow the stack). */
export function stronglyConnected<T>(nodes: T[], successorsOf: (node: T) => T[]): T[][] {
  const marks = new Map<T, { index: number; low: number; open: boolean }>();
  const open: T[] = [];
  const groups: T[][] = [];
  const enter = (
    node: T,
  ): { node: T; successors: T[]; next: number; mark: { index: number; low: number; open: boolean }; depth: number } => {
    const mark = { index: marks.size, low: marks.size, open: true };
    marks.set(node, mark);
    return { node, successors: successorsOf(node), next: 0, mark, depth: open.push(node) - 1 };
  };
  for (const start of nodes) {
    const walk = marks.has(start) ? [] : [enter(start)];
    for (let top = walk.at(-1); top; top = walk.at(-1)) {
      const successor = top.successors[top.next++];
      if (successor !== undefined) {
        const seen = marks.get(successor);
        if (!seen) walk.push(enter(successor));
        else if (seen.open) top.mark.low = Math.min(top.mark.low, seen.index);
        continue;
      }
      walk.pop();
      const caller = walk.at(-1);
      if (caller) caller.mark.low = Math.min(caller.mark.low, top.mark.low);
      if (top.mark.low < top.mark.index) continue;
      const group = open.splice(top.depth);
      for (const member of group) Object.assign(marks.get(member) ?? {}, { open: false });
      if (group.length > 1 || top.successors.includes(top.node)) groups.push(group);
    }
  }
  return groups;
}

/** A shortest path from `start` to a node that `isEnd` accepts, `start` itself only by way of a cycle. */
export function shortestPath<T>(start: T, successorsOf: (node: T) => T[], isEnd: (node: T) => boolean): T[] | null {
  const cameFrom = new Map<T, T | null>([[start, null]]);
  for (const node of cameFrom.keys()) {
    for (const successor of successorsOf(node)) {
      if (isEnd(successor)) {
        const path = [successor];
        for (let at: T | null | undefined = node; at !== null && at !== undefined; at = cameFrom.get(at)) path.push(at);
        return path.reverse();
      }
      if (!cameFrom.has(successor)) cameFrom.set(successor, node);
    }
  }
  return null;
}
