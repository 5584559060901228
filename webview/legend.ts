import { select } from 'd3';
import type { Via } from '../analyzer/model/bean';
import { uniqueBy } from '../analyzer/model/collections';
import type { Card, Scene, Stage } from './scene';
import { scopeClass } from './shapes';
import { VIA_WORDS } from './via-words';

export interface LegendEntry {
  className: string;
  /** An outline to draw, or else `sample` is set as a count is. */
  path?: string;
  sample?: string;
  text: string;
  title?: string;
}

const LINE = 'M-10 0H10';

export function scopeEntries(cards: Card[]): LegendEntry[] {
  return uniqueBy(cards, ({ meaning, symbol }) => meaning.word + symbol).map(({ bean, meaning, symbol }) => ({
    className: `mark symbol ${scopeClass(bean.effectiveScope)}`,
    path: symbol,
    text: meaning.word,
    title: meaning.instances,
  }));
}

/** The marks that the scene uses, and no others. */
export function graphEntries({ cards, tiles, arrows }: Scene, { status }: Stage): LegendEntry[] {
  const carried = arrows.find(({ carries }) => carries)?.carries;
  const vias = (Object.keys(VIA_WORDS) as Via[]).filter((via) =>
    arrows.some(({ injection, bundle }) => (bundle ? 'direct' : injection.via) === via),
  );
  const others: (LegendEntry | false | null | undefined)[] = [
    ...vias.map((via) => ({ className: `mark line via-${via}`, path: LINE, text: VIA_WORDS[via].legend })),
    carried ? { className: `mark line carries ${scopeClass(carried)}`, path: LINE, text: 'passes its scope up' } : null,
    cards.some(({ bean }) => bean.condition) && { className: 'mark line dashed', path: 'M-9 -5H9V5H-9Z', text: 'conditional' },
    cards.some(({ predicted }) => predicted !== undefined) && {
      className: 'sample',
      sample: '≈n',
      text: 'predicted',
      title: 'Instances in a dry run',
    },
    cards.some(({ caveats }) => caveats.length > 0) && { className: 'sample doubtful', sample: '≈n?', text: 'with a caveat' },
    cards.some(({ created }) => created !== undefined) && {
      className: 'sample filled',
      sample: '×n',
      text: status.stale ? 'observed, stale' : 'observed',
      title: 'Instances in a real run',
    },
    (cards.some(({ disagreement }) => disagreement?.isSurprise) || tiles.some(({ surprises }) => surprises > 0)) && {
      className: 'sample unequal warning',
      sample: '≠',
      text: 'counts disagree',
      title: 'A different load does not explain it',
    },
  ];
  return [
    ...scopeEntries([...cards, ...tiles.flatMap(({ scopes }) => scopes.map(([card]) => card))]),
    ...others.flatMap((entry) => entry || []),
  ];
}

export function drawLegend(element: HTMLElement, entries: LegendEntry[]): void {
  select(element)
    .selectAll('li')
    .data(entries)
    .join('li')
    .attr('title', ({ title }) => title ?? null)
    .each(function ({ className, path, sample, text }) {
      const item = select(this).text('');
      if (path)
        item
          .append('svg')
          .attr('viewBox', '-11 -9 22 18')
          .attr('aria-hidden', 'true')
          .append('path')
          .attr('class', className)
          .attr('d', path);
      if (sample) item.append('span').attr('class', className).text(sample);
      item.append('span').text(text);
    });
}
