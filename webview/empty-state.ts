import { select } from 'd3';
import { listed } from '../analyzer/model/words';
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
    case 'ready': {
      const frameworks = listed(
        content.report.frameworks.map(({ title }) => title),
        Infinity,
      );
      return [
        `No beans in ${content.folder}`,
        `Beanscope looked for ${frameworks}. Open the folder that holds your modules, or add a provider to a module: it appears here as you type.`,
      ];
    }
  }
}

/** Says why there is no graph, and what to do. */
export function drawEmptyState(element: HTMLElement, content: PanelContent): void {
  const [title, advice] = wordsFor(content);
  const box = select(element).text('');
  box.append('h1').text(title);
  box.append('p').text(advice);
}
