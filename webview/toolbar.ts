import { select } from 'd3';
import { createSwitch, iconButton } from './buttons';
import type { Outlook } from './outlook';
import { PredictionControls, type Traffic } from './prediction-controls';

export type ViewName = 'graph' | 'timeline';

export interface ToolbarEvents {
  onSearch: (query: string) => void;
  onNextMatch: () => void;
  onLibraries: (shown: boolean) => void;
  onRun: () => void;
  onView: (view: ViewName) => void;
  onPredict: (traffic: Traffic) => void;
}

export interface Toolbar {
  /** `matches` is how many beans a search has found. */
  follow: (outlook: Outlook, matches: number) => void;
  focusSearch: () => void;
  setRunning: (running: boolean) => void;
  setPrediction: (prediction: Traffic | undefined) => void;
}

export function createToolbar(parent: HTMLElement, events: ToolbarEvents): Toolbar {
  const bar = select(parent).append('div').attr('class', 'looking');
  const views = createSwitch<ViewName>(
    bar.node() as HTMLElement,
    'View',
    { graph: 'Graph', timeline: 'Timeline' },
    events.onView,
  );
  const field = bar.append('div').attr('class', 'search');
  const search = field
    .append('input')
    .attr('type', 'search')
    .attr('placeholder', 'Find a bean or module')
    .attr('aria-label', 'Find a bean or module')
    .on('input', function () {
      events.onSearch(this.value);
    })
    .on('keydown', ({ key }: KeyboardEvent) => {
      if (key === 'Enter') events.onNextMatch();
    });
  const tally = field.append('output');
  const toggle = bar.append('label').attr('title', 'Also show the beans that libraries supply');
  const libraries = toggle
    .append('input')
    .attr('type', 'checkbox')
    .on('change', function () {
      events.onLibraries(this.checked);
    });
  toggle.append('span').text('Libraries');
  const counting = select(parent).append('div').attr('class', 'counting');
  const prediction = new PredictionControls(counting.node() as HTMLElement, events.onPredict);
  const run = counting.append('button').attr('class', 'primary').on('click', events.onRun);
  return {
    follow: ({ attention, withLibraries, view }, matches) => {
      const query = attention.on === 'search' ? attention.query : '';
      if (search.node()?.value.trim() !== query.trim()) search.property('value', query);
      tally.text(attention.on !== 'search' ? '' : matches > 0 ? `${(attention.index % matches) + 1} of ${matches}` : 'No match');
      libraries.property('checked', withLibraries);
      views.set(view);
    },
    focusSearch: () => {
      search.node()?.focus();
      search.node()?.select();
    },
    setRunning: (running) =>
      void run
        .text(running ? 'Cancel run' : 'Run tests')
        .attr('title', running ? null : 'Run the tests and count the instances that they build'),
    setPrediction: (traffic) => {
      prediction.show(traffic);
    },
  };
}

export function createZoomButtons(parent: HTMLElement, zoomBy: (factor: number) => void, fit: () => void): void {
  const buttons: [label: string, path: string, action: () => void][] = [
    [
      'Zoom in',
      'M3 8h10M8 3v10',
      () => {
        zoomBy(1.3);
      },
    ],
    [
      'Zoom out',
      'M3 8h10',
      () => {
        zoomBy(1 / 1.3);
      },
    ],
    ['Fit to window', 'M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3', fit],
  ];
  const group = select(parent).append('div').attr('class', 'zoom');
  for (const button of buttons) iconButton(group, ...button);
}
