// What the worker keeps of one folder between requests.
import { analyzeWithPlans, prepare, type Analysis } from '../../analyzer/analyze';
import { fixesFor, type Examined } from '../../analyzer/fixes';
import { LiveAnalysis, type Current } from '../../analyzer/incremental/live-analysis';
import { entryOf } from '../../analyzer/model/collections';
import { findingKey, type Finding } from '../../analyzer/model/finding';
import type { Fix } from '../../analyzer/model/fix';
import { DEFAULT_LOAD, type Load } from '../../analyzer/model/plan';
import type { Report } from '../../analyzer/model/report';
import { whatIfOf } from '../../analyzer/model/what-if';
import type { Project } from '../../analyzer/project/project';
import type { ReportCache } from '../../analyzer/project/report-cache';
import { withPrediction } from '../../runtime/simulate/prediction';
import type { TrialResult } from './protocol';

interface State {
  /** Made only when a dry run, a fix or a trial needs it: an edit may have been answered without one. */
  analysis: Analysis | undefined;
  unsaved: Map<string, string>;
  load: Load;
  predicted?: Promise<Report>;
  fixes: Map<string, Promise<Fix[]>>;
}

class Outdated extends Error {}

const predict = ({ report, plans }: Analysis, load: Load, timeline: boolean): Promise<Report> =>
  withPrediction(report, plans(), load, { timeline });

export class Session {
  private state: State | undefined;
  private isSettled = false;
  private turn: Promise<unknown> = Promise.resolve();

  private readonly live: LiveAnalysis;

  /** `reports` serves only the first request, whose answer the last session may have left there. */
  constructor(
    readonly project: Project,
    private reports: ReportCache | null = null,
  ) {
    this.live = new LiveAnalysis(project);
  }

  /** A dry run reads the project as it goes, so nothing may lay other texts over it meanwhile. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  analyze(changed: string[], unsaved: Map<string, string>, load: Load | null): Promise<Report> {
    this.state = undefined;
    return this.inTurn(async () => {
      for (const path of changed) this.project.changed(path);
      this.project.setUnsaved(unsaved);
      if (unsaved.size > 0 || load) this.reports = null;
      const kept = this.reports?.load();
      if (kept) this.reports = null;
      else await prepare(this.project);
      const current: Current = kept ? { report: kept } : load ? this.live.anew() : this.live.current();
      const analysis = current.wirings && current;
      const state: State = (this.state = { analysis, unsaved, load: load ?? DEFAULT_LOAD, fixes: new Map() });
      return load && analysis ? (state.predicted = predict(analysis, load, true)) : current.report;
    });
  }

  /** What nobody waits for, after an answer: the analysis that a kept report stood in for, and filling the cache. */
  settle(): Promise<void> {
    return this.inTurn(async () => {
      if (this.isSettled) return;
      this.isSettled = true;
      await prepare(this.project);
      const { report } = this.live.current();
      this.reports?.save(report);
      this.reports = null;
      this.live.save();
    });
  }

  /** One step of a task that rests on an analysis. A newer analysis goes first, and ends the task. */
  private async step<T>(state: State, work: () => Promise<T>, texts = new Map<string, string>()): Promise<T> {
    await new Promise(setImmediate);
    return this.inTurn(async () => {
      if (this.state !== state) throw new Outdated();
      this.project.setUnsaved(new Map([...state.unsaved, ...texts]));
      try {
        return await work();
      } finally {
        this.project.setUnsaved(state.unsaved);
      }
    });
  }

  private predicted(state: State, analysis: Analysis): Promise<Report> {
    return (state.predicted ??= this.step(state, () => predict(analysis, state.load, false)));
  }

  /** Null where the source has changed meanwhile. */
  private async unlessOutdated<T>(task: (state: State, analysis: Analysis) => Promise<T | null>): Promise<T | null> {
    await this.turn;
    try {
      const { state } = this;
      if (!state) return null;
      return await task(
        state,
        state.analysis ?? (await this.step(state, () => Promise.resolve((state.analysis ??= this.live.anew())))),
      );
    } catch (error) {
      if (error instanceof Outdated) return null;
      throw error;
    }
  }

  fixes(finding: Finding): Promise<Fix[] | null> {
    return this.unlessOutdated((state, current) => {
      const examined: Examined = {
        project: this.project,
        ...current,
        inTurn: (work) => this.step(state, () => Promise.resolve(work())),
        predicted: () => this.predicted(state, current),
        withTexts: (texts, examine) =>
          this.step(
            state,
            () => {
              const analysis = analyzeWithPlans(this.project);
              return examine(analysis.report, () => predict(analysis, state.load, false));
            },
            texts,
          ),
      };
      return entryOf(state.fixes, findingKey(finding), () => fixesFor(finding, examined));
    });
  }

  /** False where the report has no such bean. */
  trial(id: string, scope: string): Promise<TrialResult | false | null> {
    return this.unlessOutdated(async (state, current) => {
      const bean = current.report.beans.find((each) => each.id === id);
      if (!bean) return false;
      const before = await this.predicted(state, current);
      const report = await this.step(state, () => predict(analyzeWithPlans(this.project, { bean, scope }), state.load, true));
      return { whatIf: whatIfOf(before, report, id, scope), report };
    });
  }
}
