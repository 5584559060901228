export interface PageSettings {
  /** The address of the folder with the bundles. */
  base: string;
  /** That folder's origin, as a source of the content-security policy. */
  source: string;
  nonce: string;
}

/** Up to the title. `sources` are the directives for styles and scripts; all else is forbidden, but for the blobs of the layout's worker and of a PNG. */
export function startOfPage(sources: string, title: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${sources}; worker-src blob:; img-src blob:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</title>`;
}

/** The panel's document. It holds none of the user's text: that arrives in messages and is only ever set as text. */
export function pageHtml({ base, source, nonce }: PageSettings): string {
  const address = base.replaceAll('"', '%22');
  // A webview can start a worker only from a blob, so the layout script is fetched first.
  return `${startOfPage(`style-src ${source}; script-src 'nonce-${nonce}'; connect-src ${source}`, 'Bean Graph')}
<link rel="stylesheet" href="${address}/panel.css">
</head>
<body data-layout="${address}/layout.js">
<script nonce="${nonce}" src="${address}/panel.js"></script>
</body>
</html>`;
}
