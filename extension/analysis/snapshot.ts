import type { Bean } from '../../analyzer/model/bean';
import { groupBy } from '../../analyzer/model/collections';
import type { Finding } from '../../analyzer/model/finding';
import { Graph } from '../../analyzer/model/graph';
import type { Caveat, Report } from '../../analyzer/model/report';
import type { FrameworkInfo } from '../../analyzer/model/scope';

function totalOf(beans: Bean[], instances: Report['instances']): number | undefined {
  const counts = beans.flatMap(({ id }) => instances?.[id] ?? []);
  return counts.length === 0 ? undefined : counts.reduce((sum, { created }) => sum + created, 0);
}

/** One report, indexed for the editor's features. */
export class Snapshot {
  readonly graph: Graph;
  private readonly findings: Map<string, Finding[]>;

  constructor(readonly report: Report) {
    this.graph = new Graph(report.beans, report.injections);
    this.findings = groupBy(report.findings, ({ bean }) => bean);
  }

  frameworkOf(bean: Bean): FrameworkInfo | undefined {
    return this.report.frameworks.find(({ id }) => id === bean.framework);
  }

  /** The worst first. */
  findingsOn(beans: Bean[]): Finding[] {
    const own = new Set(beans.flatMap(({ id }) => this.findings.get(id) ?? []));
    return own.size === 0 ? [] : this.report.findings.filter((finding) => own.has(finding));
  }

  holdersOf(beans: Bean[]): Bean[] {
    return [...new Set(beans.flatMap((bean) => this.graph.holdersOf(bean)))];
  }

  /** Undefined where no run has counted them. */
  createdOf(beans: Bean[]): number | undefined {
    return totalOf(beans, this.report.instances);
  }

  /** Undefined where no dry run has counted them. */
  predictedOf(beans: Bean[]): number | undefined {
    return totalOf(beans, this.report.prediction?.instances);
  }

  caveatsOn(beans: Bean[]): Caveat[] {
    return this.report.prediction?.caveats.filter((caveat) => beans.some(({ id }) => caveat.beans.includes(id))) ?? [];
  }
}
