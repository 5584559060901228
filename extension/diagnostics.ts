import * as vscode from 'vscode';
import { groupBy, uniqueBy } from '../analyzer/model/collections';
import type { Finding, Gap } from '../analyzer/model/finding';
import { formatLocation } from '../analyzer/model/location';
import { rangeOf, type FolderAnalysis } from './analysis/folder-analysis';
import type { Workspace } from './analysis/workspace';
import { ownedBy } from './bean-folders';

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

function diagnosticOfProblem({ location, message }: Gap): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(rangeOf(location), message, vscode.DiagnosticSeverity.Error);
  diagnostic.source = 'Beanscope';
  return diagnostic;
}

/** Errors, warnings and faults of the configuration become squiggles. Info findings show only in hovers and the panel. */
export function registerDiagnostics(workspace: Workspace): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('beanscope');
  const update = (): void => {
    const entries = workspace.analyses.flatMap((analysis) => {
      const { findings = [], config } = analysis.snapshot?.report ?? {};
      const shown = [...findings.filter(({ severity }) => severity !== 'info'), ...(config?.problems ?? [])];
      const byFile = groupBy(
        uniqueBy(ownedBy(analysis, workspace, shown), ({ location, message }) => `${formatLocation(location)} ${message}`),
        ({ location }) => location.file,
      );
      return [...byFile].map(([file, inFile]): [vscode.Uri, vscode.Diagnostic[]] => [
        analysis.uriOf(file),
        inFile.map((each: Finding | Gap) => ('rule' in each ? diagnosticOf(each, analysis) : diagnosticOfProblem(each))),
      ]);
    });
    const stale: [vscode.Uri, undefined][] = [];
    collection.forEach((uri) => stale.push([uri, undefined]));
    // In one call, an undefined entry clears a file and later entries fill it again, so nothing flickers.
    collection.set([...stale, ...entries]);
  };
  return vscode.Disposable.from(collection, workspace.onDidUpdate(update));
}
