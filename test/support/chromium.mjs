import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
  // Unlike page.route(), this also covers workers, service workers and WebSockets.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** The Chromium on PATH or in VSCODE_RIG_CHROMIUM, or else an installed Google Chrome. It can reach only loopback. */
export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find((file) => existsSync(file));
  const executablePath = process.env.VSCODE_RIG_CHROMIUM || onPath;
  return chromium.launch({ ...(executablePath ? { executablePath } : { channel: 'chrome' }), args: FLAGS });
}
