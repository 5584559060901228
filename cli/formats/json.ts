import type { Report } from '../../analyzer/model/report';

/** `instances` holds whichever counts the command made. `prediction` or `run` beside it says which those are. */
export function jsonReport({ prediction, ...report }: Report): string {
  const { instances = report.instances, ...load } = prediction ?? {};
  return `${JSON.stringify({ ...report, instances, prediction: prediction && load, timelines: undefined }, null, 2)}\n`;
}
