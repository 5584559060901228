// One folding list under the graph.
import { select, type Selection } from 'd3';

const MOST_ROWS = 200;

export type Section = Selection<HTMLDetailsElement, unknown, null, undefined>;

export function addSection(parent: HTMLElement, name: string): Section {
  const details = select(parent).append('details').attr('class', name).attr('hidden', '');
  details.append('summary');
  details.append('ul');
  return details;
}

export function fillSection<T>(section: Section, heading: string, items: T[]): Selection<HTMLLIElement, T, HTMLElement, unknown> {
  section
    .property('hidden', items.length === 0)
    .select('summary')
    .text(items.length > MOST_ROWS ? `${heading}, the first ${MOST_ROWS} listed` : heading);
  return section.select<HTMLElement>('ul').selectAll<HTMLLIElement, T>('li').data(items.slice(0, MOST_ROWS)).join('li');
}
