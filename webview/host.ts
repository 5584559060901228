// What the panel runs in: VS Code, or a page that carries its own report.
import type { FromPanel, ToPanel } from './protocol';

export interface Host {
  postMessage: (message: FromPanel) => void;
  getState?: () => unknown;
  setState?: (state: unknown) => void;
}

declare function acquireVsCodeApi(): Host;

/** Only a report page has data blocks. */
function block(id: string): unknown {
  const text = document.getElementById(id)?.textContent;
  return text ? JSON.parse(text) : undefined;
}

export const isStandalone = (): boolean => document.body.classList.contains('standalone');

export async function layoutScript(): Promise<Blob> {
  if (isStandalone()) return new Blob([block('layout') as string], { type: 'text/javascript' });
  return (await fetch(document.body.dataset.layout ?? '')).blob();
}

function download({ format, data }: Extract<FromPanel, { type: 'export' }>): void {
  const bytes = format === 'png' ? Uint8Array.from(atob(data), (character) => character.charCodeAt(0)) : data;
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement('a'), { href, download: `beans.${format}` }).click();
}

export function connect(receive: (message: ToPanel) => void): Host {
  if (!isStandalone()) {
    addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
      receive(data);
    });
    return acquireVsCodeApi();
  }
  const deliver = (selector: string): void => {
    for (const { id } of document.querySelectorAll(selector))
      setTimeout(() => {
        receive(block(id) as ToPanel);
      });
  };
  return {
    postMessage: (message) => {
      if (message.type === 'ready') deliver('#show');
      else if (message.type === 'timelines') deliver('script[id^="timelines-"]');
      else if (message.type === 'export') download(message);
    },
  };
}
