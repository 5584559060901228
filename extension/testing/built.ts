// What each test built when it last ran.
import * as vscode from 'vscode';
import { beanLabel } from '../../analyzer/model/bean';
import type { TestCounts } from '../../analyzer/model/report';
import { counted } from '../../analyzer/model/words';
import type { FolderAnalysis } from '../analysis/folder-analysis';
import type { Snapshot } from '../analysis/snapshot';
import { countedWiringOf, wiringOf } from '../observed';

export interface Built {
  total: number;
  /** The most first. */
  beans: { id: string; label: string; count: number }[];
}

/** Only the user's own beans count. */
export function sumOf(counts: TestCounts[], { graph }: Snapshot): Built {
  const sums = new Map<string, number>();
  for (const [id, count] of counts.flatMap(({ instances }) => Object.entries(instances)))
    sums.set(id, (sums.get(id) ?? 0) + count);
  const beans = [...sums].flatMap(([id, count]) => {
    const bean = graph.bean(id);
    return bean && !bean.external ? { id, label: beanLabel(bean), count } : [];
  });
  beans.sort((a, b) => b.count - a.count || a.label.localeCompare(b.label));
  return { total: beans.reduce((sum, { count }) => sum + count, 0), beans };
}

export const listBuilt = ({ beans }: Built): string[] => beans.map(({ label, count }) => `${count} × ${label}`);

/** A run of one test leaves what the others built as it was. */
export class BuiltByTest {
  readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly entries = new Map<
    string,
    { item: vscode.TestItem; built: Built; analysis: FolderAnalysis; wiring: string | undefined }
  >();

  set(item: vscode.TestItem, built: Built, analysis: FolderAnalysis): void {
    this.entries.set(item.id, { item, built, analysis, wiring: countedWiringOf(analysis) });
    this.describe(item);
  }

  /** VS Code reads out a description in place of the test's name, so for a screen reader it has the name too. */
  private describe(item: vscode.TestItem): void {
    const text = this.of(item)?.text ?? '';
    const isReadOut = vscode.workspace.getConfiguration('editor').get<string>('accessibilitySupport') === 'on';
    item.description = isReadOut ? `${item.label}, ${text}` : text;
  }

  delete(item: vscode.TestItem): void {
    this.entries.delete(item.id);
    item.description = '';
  }

  of({ id }: vscode.TestItem): (Built & { text: string }) | undefined {
    const entry = this.entries.get(id);
    if (!entry) return undefined;
    const { built, analysis, wiring } = entry;
    const isStale = analysis.snapshot && wiring !== wiringOf(analysis.snapshot);
    return {
      ...built,
      text: `built ${built.total > 0 ? counted(built.total, 'instance') : 'nothing'}${isStale ? ' (stale)' : ''}`,
    };
  }

  /** Follows an edit, and Clear Instance Counts. */
  update(changed: FolderAnalysis): void {
    for (const { item, analysis } of this.entries.values()) {
      if (analysis !== changed) continue;
      if (analysis.observation) this.describe(item);
      else this.delete(item);
    }
  }
}
