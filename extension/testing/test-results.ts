// Shows what became of each test of a run, and what it built.
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { beanLabel } from '../../analyzer/model/bean';
import { groupBy } from '../../analyzer/model/collections';
import type { TestCounts } from '../../analyzer/model/report';
import { listed } from '../../analyzer/model/words';
import type { TestResult } from '../../runtime/launch/selection/tests';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import { surprisesOn } from '../observed';
import { inTerminal } from '../plain-text';
import { listBuilt, sumOf, type BuiltByTest } from './built';
import type { FileChoice } from './test-choice';
import { withDescendants, type TestTree } from './test-tree';

const MOST_BEANS = 12;
const NO_RESULT = 'The runner reported nothing of this test. Its output may say why.';

export class RunResults {
  constructor(
    private readonly run: vscode.TestRun,
    private readonly analysis: FolderAnalysis,
    private readonly tree: TestTree,
    private readonly built: BuiltByTest,
  ) {}

  say(line: string, item?: vscode.TestItem): void {
    this.run.appendOutput(`${inTerminal(line)}\r\n`, undefined, item);
  }

  private messageOn(item: vscode.TestItem, text: string | undefined): vscode.TestMessage {
    const message = new vscode.TestMessage(
      text ? stripVTControlCharacters(text) : 'It failed. The output of the run may say why.',
    );
    if (item.uri && item.range) message.location = new vscode.Location(item.uri, item.range.start);
    return message;
  }

  /** An item has several results where it runs several times. */
  private mark(item: vscode.TestItem, results: TestResult[]): void {
    const faults = results.filter(({ outcome }) => outcome === 'failed' || outcome === 'broken');
    const messages = faults.map(({ message }) => this.messageOn(item, message));
    const ms = results.reduce((sum, result) => sum + (result.ms ?? 0), 0);
    if (faults.length === 0) this.run.passed(item, ms);
    else this.run[faults.some(({ outcome }) => outcome === 'failed') ? 'failed' : 'errored'](item, messages, ms);
  }

  private count(item: vscode.TestItem, counts: TestCounts[], name: string, isKept = true): void {
    const { snapshot } = this.analysis;
    if (!snapshot?.report.tests) return;
    const built = sumOf(counts, snapshot);
    if (isKept) this.built.set(item, built, this.analysis);
    if (name && built.total > 0) this.say(`${name} built ${listed(listBuilt(built), MOST_BEANS)}`, item);
  }

  /** `hasFailed`: the command did, and so a test without a result was kept from running. */
  show({ item: file, uri, leaves, tests }: FileChoice, results: TestResult[], hasFailed: boolean): void {
    const path = this.analysis.fileOf(uri) ?? '';
    const counts = groupBy(this.analysis.snapshot?.report.tests?.filter((test) => test.file === path) ?? [], ({ name }) => name);
    const ran = groupBy(
      results.filter(({ outcome }) => outcome !== 'skipped'),
      (result) => this.tree.itemAt(file, result.path, result.outcome === 'broken'),
    );
    const countsUnder = (item: vscode.TestItem): TestCounts[] => {
      const names = withDescendants(item).flatMap((each) => ran.get(each)?.map(({ countedAs }) => countedAs) ?? []);
      return [...new Set(names)].flatMap((name) => counts.get(name) ?? []);
    };
    this.count(file, counts.get('') ?? [], `${path}, outside its tests,`, false);
    for (const [item, own] of ran) {
      this.mark(item, own);
      if (own.some(({ outcome }) => outcome !== 'broken'))
        this.count(item, countsUnder(item), `"${own[0]?.path.join(' > ') ?? ''}"`);
    }
    for (const leaf of leaves) {
      if (ran.has(leaf)) continue;
      const rows = withDescendants(leaf).flatMap((each) => ran.get(each) ?? []);
      if (rows.length > 0) {
        if (rows.every(({ outcome }) => outcome === 'passed')) this.run.passed(leaf);
        else this.run.failed(leaf, []);
        this.count(leaf, countsUnder(leaf), '');
        continue;
      }
      this.built.delete(leaf);
      if (hasFailed && results.length === 0) this.run.errored(leaf, this.messageOn(leaf, NO_RESULT));
      else this.run.skipped(leaf);
    }
    if (tests === null && ran.size > 0) this.count(file, [...counts.values()].flat(), '');
    else if (tests === null) this.built.delete(file);
  }

  showSurprises(): void {
    const { snapshot } = this.analysis;
    for (const { bean: id, predicted, observed, message } of surprisesOn(this.analysis, snapshot?.report.beans ?? [])) {
      const bean = snapshot?.graph.bean(id);
      if (bean) this.say(`Not as predicted: ${beanLabel(bean)}, ${predicted} predicted and ${observed} observed. ${message}`);
    }
  }
}
