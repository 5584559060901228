// Where in the graph the user is, the filters, and what can be done with the picked bean.
import { select, type Selection } from 'd3';
import type { Bean } from '../analyzer/model/bean';
import { scopesToTry } from '../analyzer/model/what-if';
import { iconButton } from './buttons';
import { MOST_BEANS } from './compose';
import { filterChoices, isFiltering, NO_FILTERS, type Choice, type Filters } from './filters';
import type { Outlook } from './outlook';
import type { PictureFormat } from './protocol';
import type { Scene, Stage } from './scene';

export interface PlaceEvents {
  onBack: () => void;
  onUp: (step: number) => void;
  onFold: () => void;
  onNeighbours: () => void;
  onTry: (scope: string) => void;
  onFilter: (filters: Partial<Filters>) => void;
  onShowFilters: (shown: boolean) => void;
  onExport: (format: PictureFormat) => void;
}

type Part<E extends Element> = Selection<E, unknown, null, undefined>;

const KINDS = ['scope', 'module', 'finding'] as const;

function offer(list: Part<HTMLSelectElement>, choices: Choice[], chosen: string): void {
  // An edit may have taken away what is chosen, which must stay in sight for as long as it filters.
  const all: Choice[] = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, `${chosen} (0)`]];
  const key = JSON.stringify(all);
  if (list.property('offered') !== key)
    list
      .property('offered', key)
      .selectAll('option')
      .data(all)
      .join('option')
      .attr('value', ([value]) => value)
      .text(([, text]) => text);
  list.property('value', chosen).classed('set', chosen !== '');
}

function createList(parent: Part<HTMLDivElement>, label: string, onChoose: (value: string) => void): Part<HTMLSelectElement> {
  return parent
    .append('select')
    .attr('aria-label', label)
    .on('change', function () {
      onChoose(this.value);
    });
}

export class PlaceBar {
  private readonly row: Part<HTMLDivElement>;
  private readonly filterRow: Part<HTMLDivElement>;
  private readonly trial: Part<HTMLSelectElement>;
  private readonly lists: Part<HTMLSelectElement>[];
  private choices: { stage: Stage; withLibraries: boolean; of: Record<keyof Filters, Choice[]> } | undefined;

  constructor(
    parent: HTMLElement,
    private readonly events: PlaceEvents,
  ) {
    const row = (this.row = select(parent).append('div').attr('class', 'place'));
    iconButton(row, 'Back', 'M13 8H3M7 4 3 8l4 4', events.onBack).classed('back', true);
    row.append('nav').attr('aria-label', 'Part of the graph');
    row.append('button').attr('class', 'plain fold').on('click', events.onFold);
    row.append('button').attr('class', 'plain neighbours').text('Neighbours').on('click', events.onNeighbours);
    this.trial = createList(row, 'Try another scope', events.onTry).classed('try', true);
    iconButton(row, 'Filters', 'M2.5 3.5h11L9.5 8.5v4l-3-1.5V8.5Z', () => {
      events.onShowFilters(this.filterRow.property('hidden') === true);
    }).classed('filter', true);
    for (const format of ['svg', 'png'] as const)
      row
        .append('button')
        .attr('class', 'plain export')
        .attr('aria-label', `Export as ${format.toUpperCase()}`)
        .attr('title', `Export this picture as ${format.toUpperCase()}`)
        .text(format.toUpperCase())
        .on('click', () => {
          events.onExport(format);
        });
    this.filterRow = select(parent)
      .append('div')
      .attr('class', 'filters')
      .attr('role', 'group')
      .attr('aria-label', 'Filter the beans');
    this.lists = KINDS.map((kind) =>
      createList(this.filterRow, `Filter by ${kind}`, (value) => {
        events.onFilter({ [kind]: value });
      }),
    );
    this.filterRow
      .append('button')
      .attr('class', 'link')
      .text('Clear')
      .on('click', () => {
        events.onFilter(NO_FILTERS);
        this.lists[0]?.node()?.focus();
      });
  }

  private drawFilters(stage: Stage, { filters, showsFilters, withLibraries, view }: Outlook): void {
    const isShown =
      view === 'timeline' || isFiltering(filters) || (showsFilters ?? stage.shown(withLibraries).length > MOST_BEANS);
    this.filterRow.property('hidden', !isShown).select('button').property('disabled', !isFiltering(filters));
    this.row.select('.filter').attr('aria-expanded', isShown).property('disabled', isFiltering(filters));
    if (!isShown) return;
    if (this.choices?.stage !== stage || this.choices.withLibraries !== withLibraries)
      this.choices = { stage, withLibraries, of: filterChoices(stage.shown(withLibraries), stage) };
    const { of } = this.choices;
    KINDS.forEach((kind, index) => {
      offer(this.lists[index] as Part<HTMLSelectElement>, of[kind], filters[kind]);
    });
  }

  draw(stage: Stage, { trail, fold }: Scene, outlook: Outlook, picked: Bean | undefined, canTry: boolean): void {
    this.row.select('.back').property('disabled', outlook.earlier.length === 0);
    this.row
      .select('nav')
      .selectAll('button')
      .data(['All beans', ...trail].map((text, step) => ({ text, step })))
      .join('button')
      .attr('aria-current', ({ step }) => (step === trail.length ? 'location' : null))
      .attr('title', ({ text }) => text)
      .text(({ text }) => text)
      .on('click', (_event, { step }) => {
        if (step < trail.length) this.events.onUp(step);
      });
    this.row
      .select('.fold')
      .property('hidden', !fold)
      .text(fold === 'expand' ? 'Expand all' : 'Collapse');
    const name = picked ? stage.nameOf(picked.id) : '';
    const { place } = outlook;
    const isAround = place.on === 'around' && place.within.length === 0 && place.beans.join() === picked?.id;
    this.row
      .select('.neighbours')
      .property('hidden', !picked || isAround)
      .attr('title', `Show what holds ${name}, and what it holds`);
    const scopes = picked && canTry ? scopesToTry(stage.frameworkOf(picked), picked) : [];
    const choices = scopes.map((scope): Choice => [scope, stage.scopeWord(picked?.id ?? '', scope)]);
    this.trial.property('hidden', scopes.length === 0).attr('title', `See what another scope for ${name} would change`);
    offer(this.trial, [['', 'What if…'], ...choices], '');
    this.drawFilters(stage, outlook);
  }
}
