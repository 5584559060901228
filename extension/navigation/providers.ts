// Adds beans to Go to Definition, Go to Implementations and Find All References, only where the language's own answer lacks them.
import * as vscode from 'vscode';
import type { Workspace } from '../analysis/workspace';
import { declarationsOf, injectionsOf, suppliedAt, whatIsAt } from './places';

export const SOURCE_FILES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact', 'java', 'xml'].map((language) => ({
  scheme: 'file',
  language,
}));

type Question = 'Definition' | 'Implementation' | 'Reference';
type Answer = vscode.Location | vscode.LocationLink;

function hasLineOf({ uri, range }: vscode.Location, answer: Answer): boolean {
  const [target, { start }] =
    'uri' in answer ? [answer.uri, answer.range] : [answer.targetUri, answer.targetSelectionRange ?? answer.targetRange];
  return target.toString() === uri.toString() && start.line >= range.start.line && start.line <= range.end.line;
}

export function registerProviders(workspace: Workspace): vscode.Disposable {
  // Asking the other providers asks this one again.
  const asking = new Set<string>();

  const answer = async (question: Question, { uri }: vscode.TextDocument, at: vscode.Position): Promise<vscode.Location[]> => {
    const analysis = workspace.analysisOf(uri);
    const key = `${question} ${uri.toString()} ${at.line} ${at.character}`;
    if (!analysis || asking.has(key)) return [];
    const place = whatIsAt(analysis, uri, at);
    const ours =
      question === 'Reference'
        ? injectionsOf(analysis, place.injections.length > 0 ? place.declared : [...place.declared, ...place.registered])
        : declarationsOf(analysis, suppliedAt(analysis, place));
    if (ours.length === 0) return [];
    asking.add(key);
    try {
      const theirs =
        (await vscode.commands.executeCommand<Answer[] | undefined>(`vscode.execute${question}Provider`, uri, at)) ?? [];
      // A second definition would turn the language's jump into a list.
      if (question === 'Definition' && theirs.length > 0) return [];
      return ours.filter((location) => !theirs.some((each) => hasLineOf(location, each)));
    } finally {
      asking.delete(key);
    }
  };

  const { languages } = vscode;
  return vscode.Disposable.from(
    languages.registerDefinitionProvider(SOURCE_FILES, { provideDefinition: (file, at) => answer('Definition', file, at) }),
    languages.registerImplementationProvider(SOURCE_FILES, {
      provideImplementation: (file, at) => answer('Implementation', file, at),
    }),
    languages.registerReferenceProvider(SOURCE_FILES, { provideReferences: (file, at) => answer('Reference', file, at) }),
  );
}
