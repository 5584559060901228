// The messages between the extension host and its analysis worker. Folders are absolute paths, and files are relative to them.
import type { Load } from '../../analyzer/model/plan';
import type { Observation } from '../../runtime/trace/observed-report';
import type { ReportDifference } from './report-difference';

/** All that the worker needs to answer, so that a new worker can take over from one that died. */
export interface AnalysisRequest {
  folder: string;
  /** Files and folders that were written, created or deleted since the last request. */
  changed: string[];
  unsaved: [file: string, text: string][];
  observation: Observation | null;
  /** That of the dry run to make, if any. */
  load: Load | null;
}

export type ToWorker =
  /** `since` is the id of the last answer that the host has for the folder. */
  | { type: 'analyze'; id: number; since?: number; request: Omit<AnalysisRequest, 'observation'> }
  /** Sent only when it has changed, because a run's timeline is too large to copy at each edit. */
  | { type: 'observe'; folder: string; observation: Observation | null }
  | { type: 'forget'; folder: string };

export type FromWorker = { id: number; report: ReportDifference } | { id: number; error: string };
