// The messages between the panel and whatever hosts it.
import type { Location } from '../analyzer/model/location';
import type { Report } from '../analyzer/model/report';

export type PanelContent =
  | { state: 'no-folder' }
  | { state: 'analysing' }
  | { state: 'failed'; cause: string }
  | { state: 'ready'; folder: string; report: Report };

export type ToPanel = { type: 'show'; content: PanelContent; running: boolean } | { type: 'select'; bean: string };

export type FromPanel =
  | { type: 'ready' }
  | { type: 'open'; location: Location }
  | { type: 'run' }
  | { type: 'cancel' }
  | { type: 'predict'; requests: number; sessions: number };
