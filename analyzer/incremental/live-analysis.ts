// Analyses a project again and again. An edit that changes nothing which the last analysis learned only moves its locations.
import { wireProject, type Analysis } from '../analyze';
import { configured } from '../config/configured';
import type { Report } from '../model/report';
import { isScript } from '../project/file-kinds';
import type { Project, ProjectState } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { skimming } from '../typescript/bodies';
import { consulting, type Consulted, type Script } from '../typescript/script';
import { MovedReport } from './moved-report';
import { revisionOf, type Moves } from './revision';

interface Kept {
  report: MovedReport;
  state: ProjectState;
  /** `latest` is the text to which the report's locations have been moved. */
  scripts: { script: Script; consulted: Consulted; latest: SourceFile }[];
}

/** A report comes alone where the program was not followed for it. */
export type Current = Analysis | { report: Report; wirings?: undefined };

export class LiveAnalysis {
  private kept: Kept | undefined;

  constructor(readonly project: Project) {}

  /** The report that `analyze` would give now. */
  current(): Current {
    const { kept } = this;
    // It is good for nothing more if moving it fails halfway.
    this.kept = undefined;
    const moved = kept && this.moved(kept);
    if (!moved) return this.anew();
    this.kept = kept;
    return { report: configured(this.project, moved) };
  }

  /** Fills the cache, which must not count as reading any function. */
  save(): void {
    skimming(() => {
      this.project.facts.save();
    });
  }

  /** A dry run needs this, since plans cannot be moved. */
  anew(): Analysis {
    const { project } = this;
    this.kept = undefined;
    const { result, consulted: all } = consulting(() => wireProject(project));
    const report = configured(project, result.report);
    const scripts = [...all].map(([script, consulted]) => ({ script, consulted, latest: script.source }));
    this.kept = { report: new MovedReport(result.report), state: project.state(), scripts };
    return { ...result, report };
  }

  private moved({ report, state, scripts }: Kept): Report | null {
    const { project } = this;
    const now = project.state();
    if (now.listing !== state.listing) return null;
    for (const [path, file] of state.files)
      if (now.files.get(path) !== file && (typeof file === 'string' || !isScript(path))) return null;
    const edited = new Map<string, Moves>();
    for (const each of scripts) {
      const { script, consulted, latest } = each;
      const source = project.file(script.path);
      if (source === latest) continue;
      const moves = source && revisionOf(script, consulted, source, project);
      if (!moves) return null;
      edited.set(script.path, moves);
      each.latest = source;
    }
    return report.after(edited);
  }
}
