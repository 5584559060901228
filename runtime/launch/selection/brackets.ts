/** By the offset of each opening bracket, that of its partner. `code` has its comments and literals masked. */
export function bracketPairs(code: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: bracket, index } of code.matchAll(/[()[\]{}]/g)) {
    if ('([{'.includes(bracket)) open.push(index);
    else pairs.set(open.pop() ?? -1, index);
  }
  return pairs;
}

/** The first of `marks` from `start` on that is in no further bracket, or the end of the code. */
export function nextOutside(code: string, pairs: Map<number, number>, start: number, marks: string): number {
  let at = start;
  while (at < code.length && !marks.includes(code.charAt(at))) at = (pairs.get(at) ?? at) + 1;
  return at;
}
