// Draws a collapsed group of beans, and words it.
import { select } from 'd3';
import { beanLabel } from '../analyzer/model/bean';
import { counted, listed } from '../analyzer/model/words';
import { drawBadge, drawSurprise } from './cards';
import type { Box } from './layout';
import { shortName, textWidth } from './measure';
import type { Tile } from './scene';
import { scopeClass } from './shapes';
import type { Line } from './tooltip';

const TEXT_START = 30;
const MOST_SCOPES = 4;

const tallyWidth = (count: number): number => 22 + textWidth(String(count), '11px');

/** Singletons go without saying. */
const talliesOf = ({ scopes }: Tile): Tile['scopes'] =>
  scopes.filter(([{ bean }]) => bean.effectiveScope !== 'singleton').slice(0, MOST_SCOPES);

export function tileWidth(tile: Tile): number {
  const tallies = talliesOf(tile).reduce((sum, [, count]) => sum + tallyWidth(count), 0);
  return TEXT_START + Math.max(110, textWidth(shortName(tile.label), '600 14px'), textWidth(tile.caption, '12px') + tallies) + 14;
}

function findingsText({ findings }: Tile): string {
  const tally = (severity: string, noun: string): string[] => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, noun)] : [];
  };
  return listed([...tally('error', 'error'), ...tally('warning', 'warning'), ...tally('info', 'note')]);
}

const surprisesText = ({ surprises }: Tile): string =>
  surprises > 0 ? `Observed and predicted disagree on ${counted(surprises, 'bean')}` : '';

export function tileLines(tile: Tile): Line[] {
  return [
    ['title', tile.label],
    ['quiet', tile.caption],
    ['', tile.scopes.map(([{ meaning }, count]) => `${count.toLocaleString('en-US')} ${meaning.word}`).join(', ')],
    ['', listed(tile.beans.map(beanLabel), 5)],
    [`note ${tile.findings[0]?.severity ?? ''}`, findingsText(tile)],
    ['note warning', surprisesText(tile)],
  ];
}

export function drawTile(element: SVGGElement, tile: Tile, { width, height }: Box): void {
  const group = select(element)
    .attr('class', `tile tile-${tile.kind}`)
    .classed('outside', tile.isOutside)
    .attr('data-group', tile.label)
    .attr('aria-expanded', 'false')
    .attr('aria-label', [tile.label, tile.caption, findingsText(tile), surprisesText(tile)].filter(Boolean).join(', '))
    .text('');
  if (tile.kind !== 'module') group.append('path').attr('class', 'tab').attr('d', 'M12 0l4-5h34l4 5Z');
  group.append('rect').attr('class', 'face').attr('width', width).attr('height', height).attr('rx', 4);
  group
    .append('path')
    .attr('class', 'opener')
    .attr('d', `M13 ${height / 2 - 5}l5 5-5 5`);
  group.append('text').attr('class', 'name').attr('x', TEXT_START).attr('y', 22).text(shortName(tile.label));
  group.append('text').attr('class', 'caption').attr('x', TEXT_START).attr('y', 39).text(tile.caption);
  let left = TEXT_START + textWidth(tile.caption, '12px');
  for (const [{ bean, symbol }, count] of talliesOf(tile)) {
    const tally = group
      .append('g')
      .attr('class', scopeClass(bean.effectiveScope))
      .attr('transform', `translate(${left + 14} 35)`);
    tally.append('path').attr('class', 'symbol').attr('d', symbol).attr('transform', 'scale(0.75)');
    tally.append('text').attr('class', 'tally').attr('x', 8).attr('y', 4).text(count);
    left += tallyWidth(count);
  }
  drawBadge(group, tile.findings);
  if (tile.surprises > 0) drawSurprise(group, width);
}
