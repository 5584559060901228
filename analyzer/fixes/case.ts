import { beanLabel, type Bean, type Injection } from '../model/bean';
import { memoized } from '../model/collections';
import { scan } from '../model/comments';
import type { Finding } from '../model/finding';
import { Graph } from '../model/graph';
import { formatLocation, type Location } from '../model/location';
import type { Report } from '../model/report';
import type { RuleName } from '../model/rule-table';
import type { FrameworkInfo } from '../model/scope';
import type { WiredInjection, Wiring } from '../model/wiring';
import type { Project } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { together, type Edit, type Range } from './text/edits';
import { word } from './text/imports';
import { syntaxOf, type Syntax } from './text/syntax';

/** A fix that has not been tried yet. */
export interface Draft {
  title: string;
  /** The bean whose predicted count goes into the title. */
  counted?: Bean;
  /** It means to take an injection away. */
  dropsInjection?: boolean;
  /** Each is one way to make it, or null for one that would not work. The first that holds is offered. */
  ways: (Edit[] | null | undefined)[];
}

/** Each choice costs an analysis, and a longer menu helps nobody. */
export const MOST_CHOICES = 3;

export type Fixers = Partial<Record<RuleName, (at: Case) => Draft[]>>;

/** Without comments and literals. */
const codeOf = memoized(({ path, text }: SourceFile): string => scan(path, text).code);

/** One finding, with the source around it. */
export class Case extends Graph {
  /** The injection at the finding's place. */
  readonly injection: WiredInjection | undefined;
  /** The beans of the finding's path. */
  readonly path: Bean[];
  readonly framework: FrameworkInfo | undefined;
  readonly treeOf = memoized(syntaxOf);

  constructor(
    readonly finding: Finding,
    /** The bean whose code should change. */
    readonly blamed: Bean,
    readonly project: Project,
    { report, wirings }: { report: Report; wirings: Wiring[] },
  ) {
    super(report.beans, report.injections);
    const place = formatLocation(finding.location);
    const here = wirings.flatMap(({ injections }) => injections.filter(({ location }) => formatLocation(location) === place));
    this.injection = here.find(({ from, to }) => from === finding.bean && to === finding.path[1]) ?? here[0];
    this.framework = report.frameworks.find(({ id }) => id === blamed.framework);
    this.path = finding.path.flatMap((id) => this.bean(id) ?? []);
  }

  get label(): string {
    return beanLabel(this.blamed);
  }

  /** The first injections along the path that could wait. A lazy proxy asks anew at each call, which would lose a prototype's state. */
  hops(): { holder: Bean; bean: Bean; injection: Injection }[] {
    return this.path.slice(0, MOST_CHOICES).flatMap((holder, index) => {
      const bean = this.path[index + 1];
      const injection = bean && this.between(holder, bean);
      return injection && bean.effectiveScope !== 'prototype' ? { holder, bean, injection } : [];
    });
  }

  /** Ways to make a hop wait: its own injection, and else every injection of its bean, which any one would build early. */
  waiting(
    { bean, injection }: { bean: Bean; injection: Injection },
    delay: (location: Location) => Edit[] | null,
  ): Draft['ways'] {
    const all = this.finding.rule === 'lazy-defeated' ? this.injectionsOf(bean).filter(({ via }) => via === 'direct') : [];
    return [delay(injection.location), all.length > 1 ? together(...all.map(({ location }) => delay(location))) : null];
  }

  rangeOf(location: Location | null | undefined): Range | undefined {
    const file = location && this.project.file(location.file);
    if (!file) return undefined;
    const starts = [0, ...[...file.text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
    const offset = (line: number, column: number): number => (starts[line - 1] ?? 0) + column - 1;
    return { file, pos: offset(location.line, location.column), end: offset(location.endLine, location.endColumn) };
  }

  nodeAt(location: Location | null | undefined): Syntax | undefined {
    const range = this.rangeOf(location);
    return range && /\.(?:java|[cm]?[jt]sx?)$/.test(range.file.path) ? this.treeOf(range.file).around(range) : undefined;
  }

  classOf(bean: Bean): Syntax | undefined {
    const { parent, field } = this.nodeAt(bean.location) ?? {};
    return field === 'name' && /^(?:class|record)_declaration$/.test(parent?.type ?? '') ? parent : undefined;
  }

  /** Tests and excluded files too: a fix must not break them either. */
  filesNaming(name: string, ending: RegExp): SourceFile[] {
    const pattern = new RegExp(word(name), 'u');
    return [...this.project.files(), ...this.project.excludedFiles()]
      .flatMap((path) => (ending.test(path) ? (this.project.file(path) ?? []) : []))
      .filter(({ text }) => text.includes(name) && pattern.test(text));
  }

  /** How often the code of some files has `name` with this before and after it. */
  timesWritten(files: SourceFile[], ahead: string, name: string, behind = ''): number {
    const pattern = new RegExp(`${ahead}${word(name)}${behind}`, 'gu');
    return files.reduce((sum, file) => sum + (codeOf(file).match(pattern)?.length ?? 0), 0);
  }
}
