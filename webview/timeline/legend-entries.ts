import { scopeEntries, type LegendEntry } from '../legend';
import type { Card } from '../scene';
import { endingOf, endMark, type Ending } from './bars';
import type { History } from './history';

const ENDINGS: [Ending, text: string, title: string][] = [
  ['destroyed', 'destroyed', 'The container destroyed it'],
  ['dropped', 'never destroyed', 'The bar ends with its scope or its longest-lived holder'],
  ['alive', 'alive at the end', 'The run ended first'],
];

/** The marks that these beans' lanes use. */
export function timelineEntries({ byBean }: History, cards: Card[]): LegendEntry[] {
  const lives = cards.flatMap(({ id }) => byBean.get(id) ?? []);
  const endings = new Set(lives.map(endingOf));
  const entries = ENDINGS.filter(([ending]) => endings.has(ending)).map(([ending, text, title]): LegendEntry => ({
    className: `mark end ${ending}`,
    path: endMark(ending, 10),
    text,
    title,
  }));
  if (lives.some(({ instance }) => instance.hooks.length > 0))
    entries.push({ className: 'mark hook', path: 'M0 -4l4 4-4 4-4-4Z', text: 'hook' });
  if (lives.some(({ captive }) => captive))
    entries.push({ className: 'mark overstay', path: 'M-10 -5H10V5H-10Z', text: 'captive: outlives its scope' });
  return [...scopeEntries(cards), ...entries];
}
