import type { Load, ReportedPlan } from '../../analyzer/model/plan';
import type { Caveat, InstanceCount, Report } from '../../analyzer/model/report';
import { Recorder } from '../probes/recorder';
import { timelineOfEvents } from '../trace/timeline';
import { DryRun } from './dry-run';
import { Ledger } from './ledger';
import { replay } from './replay';

const STOPPING_RULES = new Set([
  'missing-dependency',
  'ambiguous-dependency',
  'circular-dependency',
  'scope-not-active',
  'scoped-get',
]);

/** What the dry run steps over: a fault that would stop the real application, and conditions. */
function caveatsFrom({ findings, beans }: Report, counted: Map<string, InstanceCount>): Caveat[] {
  const faults = findings
    .filter(({ rule, bean }) => STOPPING_RULES.has(rule) && counted.has(bean))
    .map(({ path, summary, location }) => ({
      beans: [...new Set(path)],
      location,
      message: `The real application fails here (${summary}), so it may build fewer.`,
    }));
  const conditional = beans.filter(({ id, condition }) => condition !== null && counted.has(id)).map(({ id }) => id);
  return conditional.length > 0
    ? [...faults, { beans: conditional, location: null, message: 'A conditional bean is counted as if its condition held.' }]
    : faults;
}

/** Adds the counts of a dry run to a report. None of the user's code runs. */
export async function withPrediction(
  report: Report,
  plans: ReportedPlan[],
  { requests, sessions }: Load,
  { timeline }: { timeline: boolean },
): Promise<Report> {
  const ledger = new Ledger(timeline);
  const recorder = new Recorder(ledger, '.');
  const beans = new Map(report.beans.map((bean) => [bean.id, bean]));
  const caveats: Caveat[] = [];
  for (const plan of plans) {
    for (const id of plan.script ? plan.reportIds.keys() : plan.beans.map((each) => each.id)) {
      const reportId = plan.reportIds.get(id);
      if (reportId !== undefined && !ledger.counts.has(reportId)) ledger.counts.set(reportId, { created: 0, destroyed: 0 });
    }
    if (plan.script) {
      caveats.push(...replay(plan.script({ requests, sessions }), plan.reportIds, beans, recorder));
      continue;
    }
    const dryRun = new DryRun(plan, beans, recorder);
    await dryRun.run({ requests, sessions });
    caveats.push(...dryRun.caveats);
  }
  const prediction = {
    requests,
    sessions,
    instances: Object.fromEntries(ledger.counts),
    caveats: [...caveatsFrom(report, ledger.counts), ...caveats],
  };
  return {
    ...report,
    prediction,
    ...(timeline && { timelines: { ...report.timelines, predicted: timelineOfEvents(ledger.events) } }),
  };
}
