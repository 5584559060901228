import { select } from 'd3';
import { uniqueBy } from '../analyzer/model/collections';
import type { Scene } from './scene';
import { scopeClass, scopeSymbol } from './shapes';

interface Entry {
  className: string;
  path: string;
  text: string;
  title?: string;
}

const LINE = 'M-10 0H10';

/** Explains the marks that the scene uses, and no others. */
export function drawLegend(element: HTMLElement, { cards, arrows }: Scene): void {
  const scopes = uniqueBy(cards, ({ meaning }) => meaning.word).map(({ bean, meaning }): Entry => ({
    className: `mark symbol ${scopeClass(bean.effectiveScope)}`, path: scopeSymbol(bean.effectiveScope), text: meaning.word, title: meaning.instances,
  }));
  const carried = arrows.find(({ carries }) => carries)?.carries;
  const others: (Entry | false | null | undefined)[] = [
    arrows.some(({ injection }) => injection.via === 'direct') && { className: 'mark line', path: LINE, text: 'injects' },
    carried ? { className: `mark line carries ${scopeClass(carried)}`, path: LINE, text: 'passes its scope up' } : null,
    arrows.some(({ injection }) => injection.via !== 'direct') && { className: 'mark line dashed', path: LINE, text: 'looks up per call' },
    cards.some(({ bean }) => bean.condition) && { className: 'mark line dashed', path: 'M-9 -5H9V5H-9Z', text: 'conditional' },
    cards.some(({ created }) => created !== undefined) && { className: 'mark', path: '', text: '×n instances observed' },
  ];
  const entries = [...scopes, ...others.flatMap((entry) => entry || [])];
  select(element).selectAll('li').data(entries).join('li').attr('title', ({ title }) => title ?? null).each(function ({ className, path, text }) {
    const item = select(this).text('');
    if (path) item.append('svg').attr('viewBox', '-11 -9 22 18').attr('aria-hidden', 'true').append('path').attr('class', className).attr('d', path);
    item.append('span').text(text);
  });
}
