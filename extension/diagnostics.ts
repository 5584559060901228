import * as vscode from 'vscode';
import { groupBy, uniqueBy } from '../analyzer/model/collections';
import type { Finding } from '../analyzer/model/finding';
import { formatLocation } from '../analyzer/model/location';
import { rangeOf, type FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';

function diagnosticOf({ location, message, severity, rule, steps }: Finding, analysis: FolderAnalysis): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(
    rangeOf(location),
    message,
    severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning,
  );
  diagnostic.source = 'Beanscope';
  diagnostic.code = rule;
  diagnostic.relatedInformation = steps.map(
    (step) => new vscode.DiagnosticRelatedInformation(analysis.place(step.location), step.message),
  );
  return diagnostic;
}

/** Errors and warnings become squiggles. Info findings show only in hovers and the panel. */
export function registerDiagnostics(workspace: Workspace): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('beanscope');
  const update = (): void => {
    const entries = workspace.analyses.flatMap((analysis) => {
      const shown = analysis.snapshot?.report.findings.filter(({ severity }) => severity !== 'info') ?? [];
      const byFile = groupBy(
        uniqueBy(shown, ({ location, message }) => `${formatLocation(location)} ${message}`),
        ({ location }) => location.file,
      );
      return [...byFile].map(([file, findings]): [vscode.Uri, vscode.Diagnostic[]] => [
        analysis.uriOf(file),
        findings.map((finding) => diagnosticOf(finding, analysis)),
      ]);
    });
    const stale: [vscode.Uri, undefined][] = [];
    collection.forEach((uri) => stale.push([uri, undefined]));
    // In one call, an undefined entry clears a file and later entries fill it again, so nothing flickers.
    collection.set([...stale, ...entries]);
  };
  return vscode.Disposable.from(collection, workspace.onDidUpdate(update));
}
