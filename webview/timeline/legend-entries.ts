import { memoized } from '../../analyzer/model/collections';
import { scopeEntries, type LegendEntry } from '../legend';
import { endingOf, endMark, type Ending } from './bars';
import type { Life } from './lives';
import type { Lane } from './rows';

const ENDINGS: [Ending, text: string, title: string][] = [
  ['destroyed', 'destroyed', 'The container destroyed it'],
  ['dropped', 'never destroyed', 'The bar ends with its scope or its longest-lived holder'],
  ['alive', 'alive at the end', 'The run ended first'],
];

/** The marks that these lanes use. */
export const timelineEntries = memoized((lanes: Lane[]): LegendEntry[] => {
  const has = (test: (life: Life) => boolean): boolean => lanes.some(({ items }) => items.some(({ item }) => test(item)));
  const entries = ENDINGS.filter(([ending]) => has((life) => endingOf(life) === ending)).map(
    ([ending, text, title]): LegendEntry => ({
      className: `mark end ${ending}`,
      path: endMark(ending, 10),
      text,
      title,
    }),
  );
  if (has(({ instance }) => instance.hooks.length > 0))
    entries.push({ className: 'mark hook', path: 'M0 -4l4 4-4 4-4-4Z', text: 'hook' });
  if (has(({ captive }) => captive !== null))
    entries.push({ className: 'mark overstay', path: 'M-10 -5H10V5H-10Z', text: 'captive: outlives its scope' });
  return [...scopeEntries(lanes.map(({ card }) => card)), ...entries];
});
