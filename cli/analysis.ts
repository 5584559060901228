import { setFlagsFromString } from 'node:v8';
import type * as Analyzer from '../analyzer/analyze';
import type { Report } from '../analyzer/model/report';
import { openReportCache } from '../analyzer/open-project';
import type { Project } from '../analyzer/project/project';
import type { ReportCache } from '../analyzer/project/report-cache';
import { progress } from './progress';

/** The analysis of one command. The analyzer and its parsers are loaded only if the cache has no answer. */
export class Analysis {
  private readonly reports: ReportCache | null;
  private fresh: Report | undefined;

  constructor(
    readonly project: Project,
    useCache: boolean,
  ) {
    this.reports = useCache ? openReportCache(project) : null;
  }

  async report(): Promise<Report> {
    return this.reports?.load() ?? (await this.withPlans()).report;
  }

  withPlans(): Promise<ReturnType<typeof Analyzer.analyzeWithPlans>> {
    const { project } = this;
    project.onWork = project.facts.onWork = progress.tick;
    return progress.during(
      () => `Analysing: ${project.describeWork()}`,
      async () => {
        const { analyzeWithPlans, prepare } = await import('../analyzer/analyze');
        // An analysis ends before large inlined functions have repaid their compiling. The parser's small ones do repay it.
        setFlagsFromString('--max-inlined-bytecode-size=60');
        await prepare(project);
        const analysed = analyzeWithPlans(project);
        this.fresh = analysed.report;
        return analysed;
      },
    );
  }

  /** Fills the cache. It comes after the report is printed, so that nobody waits for it. */
  save(): void {
    if (this.fresh) this.reports?.save(this.fresh);
    this.project.facts.save();
  }
}
