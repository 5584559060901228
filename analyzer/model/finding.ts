import { formatLocation, type Location } from './location';

export type Severity = 'error' | 'warning' | 'info';

/** One hop of a finding's path, or another place that explains it. */
export interface Step {
  message: string;
  location: Location;
}

export interface Finding {
  rule: string;
  severity: Severity;
  /** A few words, for a lens or a list: "@Cron job run() never runs". */
  summary: string;
  message: string;
  /** The bean whose code should change. */
  bean: string;
  /** Bean ids from `bean` to the other bean. A path of over 20 keeps ten at each end. */
  path: string[];
  steps: Step[];
  location: Location;
}

/** Tells a finding from the others of its report. */
export const findingKey = ({ rule, bean, location }: Finding): string => `${rule} ${bean} ${formatLocation(location)}`;

/** Something that cannot be known from the source. It is never a guess and never a finding. */
export interface Gap {
  message: string;
  location: Location;
}

export const SEVERITY_RANK: Record<Severity, number> = { error: 2, warning: 1, info: 0 };

/** How many beans a long path keeps at each end. */
export const PATH_END = 10;

export function shortenPath<T>(path: T[]): T[] {
  return path.length > 2 * PATH_END ? [...path.slice(0, PATH_END), ...path.slice(-PATH_END)] : path;
}
