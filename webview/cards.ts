// Draws one bean.
import { select } from 'd3';
import { counted } from '../analyzer/model/words';
import type { Box } from './layout';
import { captionOf, CARD, shortName, textWidth } from './measure';
import type { Card } from './scene';
import { scopeClass, scopeSymbol, SEVERITY_SIGN } from './shapes';

const SHEET_STEP = 4;

function countText(created: number): string {
  return `×${created < 1000 ? created : created.toLocaleString('en-US', { notation: 'compact' })}`;
}

export function drawCard(element: SVGGElement, card: Card, { width, height }: Box): void {
  const { bean, label, created, findings } = card;
  const [worst] = findings.filter(({ severity }) => severity !== 'info');
  const caption = captionOf(card);
  const group = select(element)
    .attr('class', `card ${scopeClass(bean.effectiveScope)}`)
    .classed('external', bean.external)
    .classed('conditional', bean.condition !== null)
    .attr('data-bean', label)
    .attr('aria-label', [label, caption.join(''), created !== undefined && counted(created, 'instance'), worst?.summary].filter(Boolean).join(', '));
  group.selectChildren().remove();

  // A stack of sheets: there is more than one of these.
  for (const depth of bean.effectiveScope === 'singleton' ? [] : [2, 1]) {
    group.append('rect').attr('class', `sheet sheet-${depth}`).attr('x', depth * SHEET_STEP).attr('y', depth * SHEET_STEP).attr('width', width).attr('height', height).attr('rx', 9);
  }
  group.append('rect').attr('class', 'face').attr('width', width).attr('height', height).attr('rx', 9);
  group.append('path').attr('class', 'symbol').attr('d', scopeSymbol(bean.effectiveScope)).attr('transform', `translate(18 ${height / 2})`);
  group.append('text').attr('class', 'name').attr('x', CARD.textStart).attr('y', 22).text(shortName(label));
  group.append('text').attr('class', 'caption').attr('x', CARD.textStart).attr('y', 39)
    .selectAll('tspan').data(caption).join('tspan').attr('class', (_, index) => (index === 0 ? 'word' : null)).text(String);

  if (created !== undefined) {
    const text = countText(created);
    const pillWidth = textWidth(text, '700 12px') + 12;
    const pill = group.append('g').attr('class', 'count').classed('zero', created === 0).attr('transform', `translate(${width - pillWidth - 8} 7)`);
    pill.append('rect').attr('width', pillWidth).attr('height', 18).attr('rx', 9);
    pill.append('text').attr('x', pillWidth / 2).attr('y', 13.3).text(text);
  }
  if (worst) {
    const badge = group.append('g').attr('class', `badge ${worst.severity}`).attr('transform', 'translate(2 2)');
    badge.append('circle').attr('r', 9);
    badge.append('text').attr('y', 4).text(SEVERITY_SIGN[worst.severity]);
  }
}
