// The messages between the panel and whatever hosts it.
import type { Location } from '../analyzer/model/location';
import type { Report } from '../analyzer/model/report';
import type { Timeline } from '../analyzer/model/timeline';
import type { WhatIf } from '../analyzer/model/what-if';

export type PanelContent =
  | { state: 'no-folder' }
  | { state: 'analysing' }
  | { state: 'failed'; cause: string }
  /** `folderId` tells apart folders of one name, and comes back in the saved state. */
  | { state: 'ready'; folder: string; folderId?: string; report: Report };

export interface Show {
  type: 'show';
  content: PanelContent;
  running: boolean;
  /** Set while a scope is being tried. The report is then the hypothetical one. */
  whatIf?: WhatIf;
  /** False where the host cannot try scopes. */
  canTry?: boolean;
  /** The wiring has changed since the observed counts were taken. */
  stale?: boolean;
  /** The report's timelines were held back, and come in parts when the panel asks. */
  timelinesFollow?: boolean;
}

export type TimelineSource = keyof NonNullable<Report['timelines']>;

export type ToPanel =
  | Show
  | { type: 'select'; bean: string }
  /** The lists of a source's parts, joined in order, make its timeline. */
  | { type: 'timelinePart'; source: TimelineSource; part: Timeline }
  | { type: 'timelinesEnd' };

export type PictureFormat = 'svg' | 'png';

export type FromPanel =
  | { type: 'ready' }
  | { type: 'open'; location: Location }
  | { type: 'run' }
  | { type: 'cancel' }
  | { type: 'predict'; requests: number; sessions: number }
  /** A null scope ends the trial. */
  | { type: 'whatIf'; bean: string; scope: string | null }
  /** `data` is the text of an SVG, or a PNG in base64. */
  | { type: 'export'; format: PictureFormat; data: string }
  | { type: 'timelines' };

export const MOST_REQUESTS = 100;

/** So many moments are read without holding up a picture or a key press. */
const PART_SIZE = 5000;

/** Holds back long timelines, which are most of a large report and no part of its first picture. */
export function lightened(show: Show): Show {
  if (show.content.state !== 'ready') return show;
  const { timelines, ...report } = show.content.report;
  const length = (timelines?.observed?.moments.length ?? 0) + (timelines?.predicted?.moments.length ?? 0);
  return length > PART_SIZE ? { ...show, content: { ...show.content, report }, timelinesFollow: true } : show;
}

/** The answer to `timelines`. */
export function timelineMessages(timelines: Report['timelines']): ToPanel[] {
  const parts = (['predicted', 'observed'] as const).flatMap((source) => {
    const timeline = timelines?.[source];
    if (!timeline) return [];
    const { moments, periods, instances } = timeline;
    const count = Math.ceil(Math.max(moments.length, 1) / PART_SIZE);
    return Array.from({ length: count }, (_, index): ToPanel => {
      const share = <T>(items: T[]): T[] =>
        items.slice(Math.floor((items.length * index) / count), Math.floor((items.length * (index + 1)) / count));
      const part = { ...timeline, moments: share(moments), periods: share(periods), instances: share(instances) };
      return { type: 'timelinePart', source, part };
    });
  });
  return [...parts, { type: 'timelinesEnd' }];
}
