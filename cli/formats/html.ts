// The panel and a report in one file that loads nothing.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../analyzer/model/report';
import { startOfPage } from '../../webview/page';
import { lightened, timelineMessages } from '../../webview/protocol';

export interface HtmlOptions {
  /** The project's name, for the title and for exported pictures. */
  name?: string;
  /** The folder with the panel's bundles. By default that of the running bundle. */
  bundles?: string;
}

const sourceOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Without a `<`, no text can end the element or open a comment in it. */
function dataBlock(id: string, value: unknown): string {
  return `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;
}

export function htmlReport(report: Report, { name = 'this project', bundles = __dirname }: HtmlOptions = {}): string {
  // A browser hashes what it has parsed, and it parses every line end as one line feed.
  const bundle = (file: string): string => readFileSync(join(bundles, file), 'utf8').replace(/\r\n?/g, '\n');
  const [style, script] = [bundle('panel.css'), bundle('panel.js')];
  const show = lightened({ type: 'show', content: { state: 'ready', folder: name, report }, running: false, canTry: false });
  const timelines = show.timelinesFollow ? timelineMessages(report.timelines) : [];
  return `${startOfPage(`style-src ${sourceOf(style)}; script-src ${sourceOf(script)}`, `Beans of ${name}`)}
<style>${style}</style>
</head>
<body class="standalone">
<noscript>This report needs JavaScript to draw its graph.</noscript>
${[dataBlock('show', show), dataBlock('layout', bundle('layout.js')), ...timelines.map((part, index) => dataBlock(`timelines-${index}`, part))].join('\n')}
<script>${script}</script>
</body>
</html>
`;
}
