// The messages between the extension host and its analysis worker. Folders are absolute paths, and files are relative to them.
import type { Finding } from '../../analyzer/model/finding';
import type { Fix } from '../../analyzer/model/fix';
import type { Load } from '../../analyzer/model/plan';
import type { Report } from '../../analyzer/model/report';
import type { WhatIf } from '../../analyzer/model/what-if';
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

export interface TrialResult {
  whatIf: WhatIf;
  report: Report;
}

/** Fixes and trials are about the folder's last analysis. */
export type Question =
  /** `since` is the `serial` of the last answer that the host has for the folder. */
  | ({ type: 'analyze'; serial: number; since: number | undefined } & Omit<AnalysisRequest, 'observation'>)
  | { type: 'fixes'; folder: string; finding: Finding }
  | { type: 'trial'; folder: string; bean: string; scope: string };

/** Null where a newer analysis has overtaken the question, and false for a bean that is gone. */
export interface Answers {
  analyze: ReportDifference;
  fixes: Fix[] | null;
  trial: TrialResult | false | null;
}

export type ToWorker =
  | { id: number; question: Question }
  /** Sent only when it has changed, because a run's timeline is too large to copy at each edit. */
  | { type: 'observe'; folder: string; observation: Observation | null }
  | { type: 'forget'; folder: string };

export type FromWorker =
  { id: number; answer: Answers[keyof Answers] } | { id: number; error: string } | { folder: string; progress: string };
