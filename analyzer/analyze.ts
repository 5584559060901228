import { configured } from './config/configured';
import { FRAMEWORKS } from './frameworks';
import { eachGuarded, prepareGuarded } from './guard';
import { MergedGraph } from './merge';
import { uniqueBy } from './model/collections';
import type { Finding, Gap } from './model/finding';
import { formatLocation } from './model/location';
import type { ReportedPlan } from './model/plan';
import type { Report } from './model/report';
import type { Trial } from './model/trial';
import type { Wiring } from './model/wiring';
import type { Project } from './project/project';
import { findingsIn } from './rules';

function soundFindings(wiring: Wiring, unsoundFiles: Set<string>): Finding[] {
  const unsound = new Set(
    wiring.beans
      .filter(({ location, registration }) => unsoundFiles.has(location.file) || unsoundFiles.has(registration.file))
      .map(({ id }) => id),
  );
  return findingsIn(wiring).filter(
    ({ path, location }) => !unsoundFiles.has(location.file) && !path.some((id) => unsound.has(id)),
  );
}

/** Must have ended before each analysis of a project that may hold Java. */
export async function prepare(project: Project): Promise<void> {
  for (const framework of FRAMEWORKS) await prepareGuarded(framework, project);
}

/** Source text in, graph and findings out. Calling it again on a project re-reads only what has changed. */
export function analyze(project: Project): Report {
  return analyzeWithPlans(project).report;
}

export interface Analysis {
  report: Report;
  /** What a dry run needs: one for each application, or where no entry point is seen, for each set of beans. */
  plans: () => ReportedPlan[];
  wirings: Wiring[];
}

export function analyzeWithPlans(project: Project, trial?: Trial): Analysis {
  const wired = wireProject(project, trial);
  return { ...wired, report: configured(project, wired.report) };
}

/** The report before the configuration, the ignore comments and the baseline are applied to it. */
export function wireProject(project: Project, trial?: Trial): Analysis {
  const wirings: Wiring[] = [];
  const planned: { wiring: Wiring; ids: Map<string, string> }[] = [];
  const graph = new MergedGraph();
  const gaps: Gap[][] = [];
  const failures = eachGuarded(FRAMEWORKS, project, (framework) => {
    const wired = framework.wire(project, trial?.bean.framework === framework.info.id ? trial : undefined);
    wirings.push(...wired.wirings);
    const unsoundFiles = new Set(wired.unsoundFiles);
    const isStarted = wired.wirings.some(({ complete }) => complete);
    for (const wiring of wired.wirings) {
      project.onWork?.();
      const ids = graph.add(wiring, soundFindings(wiring, unsoundFiles));
      if (wiring.complete || !isStarted) planned.push({ wiring, ids });
    }
    gaps.push(wired.gaps);
  });
  gaps.unshift(failures);
  const report: Report = {
    schemaVersion: 1,
    frameworks: FRAMEWORKS.map(({ info }) => info),
    beans: [...graph.beans.values()],
    injections: [...graph.injections.values()],
    findings: [...graph.findings.values()],
    gaps: uniqueBy([...project.gaps(), ...gaps.flat(), ...graph.gaps], ({ location }) => formatLocation(location)),
  };
  return { report, wirings, plans: () => planned.map(({ wiring, ids }) => ({ ...wiring.plan(), reportIds: ids })) };
}
