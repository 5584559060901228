import type { Report } from '../../analyzer/model/report';
import type { Colors } from './terminal-text';

export interface FormatOptions {
  /** Also info findings, beans from libraries and every gap. */
  all: boolean;
  /** The analysed folder, as an absolute path. */
  folder: string;
  /** The name of that folder. */
  name: string;
  /** The absolute path that SARIF's paths start from. */
  sourceRoot: string;
  colors: Colors;
  width: number;
  sourceOf: (file: string) => string | null;
}

export type Format = (report: Report, options: FormatOptions) => string | Promise<string>;

interface FormatEntry {
  load: () => Promise<Format>;
  drawsTimeline?: boolean;
}

/** Each is loaded only when it is asked for. */
export const FORMATS = {
  text: { load: async () => (await import('./text')).textReport },
  json: { load: async () => (await import('./json')).jsonReport },
  sarif: { load: async () => (await import('./sarif')).sarifReport },
  html: { load: async () => (await import('./html')).htmlReport, drawsTimeline: true },
  mermaid: { load: async () => (await import('./mermaid')).mermaidReport },
} satisfies Record<string, FormatEntry>;

export type FormatName = keyof typeof FORMATS;

/** A timeline takes memory for each instance, so it is kept only for a format that shows it. */
export function drawsTimeline(format: FormatName): boolean {
  const entry: FormatEntry = FORMATS[format];
  return entry.drawsTimeline ?? false;
}
