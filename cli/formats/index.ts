import type { Report } from '../../analyzer/model/report';
import type { Colors } from './terminal-text';

export interface FormatOptions {
  /** Also info findings, beans from libraries and every gap. */
  all: boolean;
  /** The analysed folder, as an absolute path. */
  folder: string;
  /** The absolute path that SARIF's paths start from. */
  sourceRoot: string;
  colors: Colors;
  width: number;
  sourceOf: (file: string) => string | null;
}

export type Format = (report: Report, options: FormatOptions) => string | Promise<string>;

/** Each is loaded only when it is asked for. */
export const FORMATS = {
  text: async () => (await import('./text')).textReport,
  json: async () => (await import('./json')).jsonReport,
  sarif: async () => (await import('./sarif')).sarifReport,
  mermaid: async () => (await import('./mermaid')).mermaidReport,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;
