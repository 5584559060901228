import { select } from 'd3';
import type { PanelContent } from './protocol';

function wordsFor(content: PanelContent): [title: string, advice: string] {
  switch (content.state) {
    case 'no-folder':
      return ['No folder is open', 'Open the folder of your project with File › Open Folder, and its beans appear here.'];
    case 'analysing':
      return ['Reading your project…', 'Nothing is built or run. The graph appears in a moment.'];
    case 'failed':
      return [
        'The graph could not be made',
        `Edit or save a source file to try again. The cause was: ${content.cause.split('\n')[0] ?? ''}`,
      ];
    case 'ready':
      return [`No beans in ${content.folder}`, 'Beanscope looked for beans of these frameworks:'];
  }
}

/** Says why there is no graph, and what to do. */
export function drawEmptyState(element: HTMLElement, content: PanelContent): void {
  const [title, advice] = wordsFor(content);
  const box = select(element).text('');
  box.append('h1').text(title);
  box.append('p').text(advice);
  if (content.state !== 'ready') return;
  box
    .append('ul')
    .selectAll('li')
    .data(content.report.frameworks)
    .join('li')
    .text((framework) => framework.title);
  box
    .append('p')
    .attr('class', 'in-editor')
    .text('Open the folder that holds your application, or register a bean: it appears here as you type.');
}

export function drawNoTimeline(element: HTMLElement): void {
  select(element).append('h1').text('No timeline yet');
  select(element)
    .append('p')
    .text(
      'Choose Predict for a dry run, which runs none of your code, or Run tests to record a real one. Each instance then appears here, from its creation to its end.',
    );
}
