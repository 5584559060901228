import { Panel } from './panel';
import type { FromPanel, ToPanel } from './protocol';
import './styles/theme.css';
import './styles/page.css';
import './styles/graph.css';
import './styles/timeline.css';

declare function acquireVsCodeApi(): { postMessage: (message: FromPanel) => void };

const host = acquireVsCodeApi();
const panel = new Panel(document.body, (message) => {
  host.postMessage(message);
});

addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
  if (data.type === 'show') panel.show(data.content, data.running);
  else panel.select(data.bean);
});
panel.show({ state: 'analysing' }, false);
host.postMessage({ type: 'ready' });
