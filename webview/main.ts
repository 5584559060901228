import type { Report } from '../analyzer/model/report';
import { connect } from './host';
import { startEngine } from './layout';
import { Panel } from './panel';
import type { Show, ToPanel } from './protocol';
import './styles/theme.css';
import './styles/standalone.css';
import './styles/page.css';
import './styles/bars.css';
import './styles/graph.css';
import './styles/timeline.css';

type Timelines = NonNullable<Report['timelines']>;

let shown: Show = { type: 'show', content: { state: 'analysing' }, running: false };
let arriving: Timelines = {};

function withTimelines(show: Show, timelines: Timelines | undefined): Show {
  const { content } = show;
  return content.state === 'ready' ? { ...show, content: { ...content, report: { ...content.report, timelines } } } : show;
}

/** The earlier timelines stay until those that follow are here, so that an edit does not lose the user's place in them. */
async function show(message: Show): Promise<void> {
  const [before, now] = [shown.content, message.content];
  const isSameFolder = before.state === 'ready' && now.state === 'ready' && before.folderId === now.folderId;
  shown = message.timelinesFollow && isSameFolder ? withTimelines(message, before.report.timelines) : message;
  const mine = shown;
  await panel.show(shown);
  if (message.timelinesFollow && shown === mine) host.postMessage({ type: 'timelines' });
}

function receive(message: ToPanel): void {
  if (message.type === 'show') void show(message);
  else if (message.type === 'select') panel.select(message.bean);
  else if (message.type === 'timelinePart') {
    const { source, part } = message;
    const whole = (arriving[source] ??= { ...part, moments: [], periods: [], instances: [] });
    whole.moments.push(...part.moments);
    whole.periods.push(...part.periods);
    whole.instances.push(...part.instances);
  } else {
    void show(withTimelines({ ...shown, timelinesFollow: false }, arriving));
    arriving = {};
  }
}

const host = connect(receive);
const panel = new Panel(document.body, host);
void panel.show(shown);
host.postMessage({ type: 'ready' });
// The first layout reports a failure.
startEngine().catch(() => undefined);
