export interface PageSettings {
  /** The address of the folder with the bundles. */
  base: string;
  /** That folder's origin, as a source of the content-security policy. */
  source: string;
  nonce: string;
}

/** The panel's document. It holds none of the user's text: that arrives in messages and is only ever set as text. */
export function pageHtml({ base, source, nonce }: PageSettings): string {
  const address = base.replaceAll('"', '%22');
  // A webview can start a worker only from a blob, so the layout script is fetched first. A PNG is drawn from a blob too.
  const policy = `default-src 'none'; style-src ${source}; script-src 'nonce-${nonce}'; connect-src ${source}; worker-src blob:; img-src blob:; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bean Graph</title>
<link rel="stylesheet" href="${address}/panel.css">
</head>
<body data-layout="${address}/layout.js">
<script nonce="${nonce}" src="${address}/panel.js"></script>
</body>
</html>`;
}
