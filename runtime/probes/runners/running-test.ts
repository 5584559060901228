import { memoized } from '../../../analyzer/model/collections';

/** Outside a test, as in a hook for a whole suite, it is the file with an empty name. */
export interface RunningTest {
  name: string;
  file: string | null;
}

/** Gives a test's name after those of its suites. The root of the tree, which has no parent, is the file and not a suite. */
export function fullNames<Node extends object>(
  nameOf: (node: Node) => string,
  parentOf: (node: Node) => Node | null | undefined,
  separator = ' > ',
): (test: Node) => string {
  return memoized((test: Node) => {
    const names: string[] = [];
    for (let node = test, parent = parentOf(node); parent; node = parent, parent = parentOf(node)) names.unshift(nameOf(node));
    return names.join(separator);
  });
}
