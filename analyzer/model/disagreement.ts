// Judges where a test run and a dry run differ. Their loads differ too, so most unequal counts mean nothing.
import type { Bean } from './bean';
import type { Report } from './report';
import { counted } from './words';

export interface Disagreement {
  bean: string;
  predicted: number;
  observed: number;
  /** True where neither more nor fewer requests or contexts would explain it. */
  isSurprise: boolean;
  message: string;
}

type Verdict = [isSurprise: boolean, message: string];

function neverBuilt(bean: Bean, isContainerLoaded: boolean): Verdict {
  if (bean.condition !== null) return [false, `Never built in the run. It exists only if ${bean.condition}.`];
  if (!isContainerLoaded) return [false, `Never built in the run, which built nothing of ${bean.container}.`];
  return [
    true,
    `Predicted, but never built, although other beans of ${bean.container} were. No test reaches it, or a stand-in replaces it.`,
  ];
}

function singletonVerdict({ id }: Bean, predicted: number, observed: number, { run, contexts = [] }: Report): Verdict {
  const crowded = contexts.find(({ instances }) => (instances[id] ?? 0) > predicted);
  const started = Math.max(run?.contexts ?? 0, contexts.length);
  const advice = 'It is registered more than once, or its scope is not what the source shows.';
  if (crowded)
    return [true, `A singleton, but built ${crowded.instances[id] ?? 0} times in the context ${crowded.name}. ${advice}`];
  if (started > 0 && observed > predicted * started)
    return [true, `A singleton, but built ${observed} times in ${counted(started, 'context')}. ${advice}`];
  return [false, `Each context builds its own, and the run started ${started > 0 ? counted(started, 'context') : 'its own'}.`];
}

/** By bean id. Empty unless the report has both kinds of counts. */
export function disagreementsOf(report: Report): Map<string, Disagreement> {
  const { beans, instances, prediction } = report;
  const found = new Map<string, Disagreement>();
  if (!instances || !prediction) return found;
  const loaded = new Set(beans.filter(({ id }) => (instances[id]?.created ?? 0) > 0).map(({ containerId }) => containerId));
  const judge = (bean: Bean, predicted: number, observed: number): Verdict => {
    if (observed === 0) return neverBuilt(bean, loaded.has(bean.containerId));
    if (predicted === 0)
      return [true, 'Built in the run, but not in the dry run: something asks for it that the source does not show.'];
    if (bean.effectiveScope === 'singleton') return singletonVerdict(bean, predicted, observed, report);
    return [false, 'Its count follows the load, and the tests made another load than the dry run.'];
  };
  for (const bean of beans) {
    const [predicted, observed] = [prediction.instances[bean.id]?.created, instances[bean.id]?.created];
    if (predicted === undefined || observed === undefined || predicted === observed) continue;
    const [isSurprise, message] = judge(bean, predicted, observed);
    // The source of a library is not read, so little is predicted of its beans.
    found.set(bean.id, { bean: bean.id, predicted, observed, isSurprise: isSurprise && !bean.external, message });
  }
  return found;
}
