import { ts } from 'ts-morph';
import { namesIn, WHOLE_EXPORT, type FileFacts, type Statement } from '../facts';
import { withinBounds } from './bounds';
import { Changes } from './changes';
import { withCommonJsExports } from './commonjs';
import { expression } from './expressions';
import { statement } from './statements';
import { hasModifier, textOf } from './syntax';

const DEFAULT_EXPORT = '*default';

function scriptKindOf(file: string): ts.ScriptKind {
  if (file.endsWith('.tsx')) return ts.ScriptKind.TSX;
  return /\.[cm]?ts$/.test(file) ? ts.ScriptKind.TS : ts.ScriptKind.JSX;
}

/** Parses one file and keeps its facts. It walks the compiler's own nodes: ts-morph's wrappers cost ten times the time and four times the memory. */
export function extractFacts(file: string, text: string): FileFacts {
  return withinBounds(file, text, () => factsOf(file, text));
}

function factsOf(file: string, text: string): FileFacts {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const tree = ts.createSourceFile(file, text, options, false, scriptKindOf(file));
  const changes = new Changes();
  const facts: FileFacts = {
    imports: [],
    exports: [],
    stars: [],
    types: [],
    statements: [],
    changes: [],
    changedMembers: [],
    syntaxError: firstSyntaxError(tree),
  };
  for (const node of tree.statements) {
    if (ts.isImportDeclaration(node)) addImports(node, facts);
    else if (ts.isExportDeclaration(node)) addExports(node, facts);
    else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      facts.types.push(textOf(node.name));
      addExported(node, [textOf(node.name)], facts);
    } else {
      for (const each of topLevelStatements(node, changes).flatMap((one) => withCommonJsExports(one, facts, changes))) {
        if (each.kind === 'declare') addExported(node, namesIn(each.target), facts);
        // A function that is handed a list may add to it.
        if (each.kind === 'expression' && each.value.kind === 'call')
          for (const arg of each.value.args) if (arg.kind === 'name') changes.note(arg);
        for (const name of changes.names) facts.changes.push([name, facts.statements.length]);
        facts.statements.push(each);
      }
      changes.names.clear();
    }
  }
  facts.changedMembers = [...changes.members];
  return facts;
}

function topLevelStatements(node: ts.Statement, changes: Changes): Statement[] {
  if (ts.isExportAssignment(node))
    return [
      {
        kind: 'declare',
        target: node.isExportEquals ? WHOLE_EXPORT : DEFAULT_EXPORT,
        value: expression(node.expression, changes),
      },
    ];
  const statements: Statement[] = [];
  statement(node, statements, changes);
  return statements;
}

function firstSyntaxError(tree: ts.SourceFile): FileFacts['syntaxError'] {
  // The public way to these diagnostics needs a whole Program.
  const [error] = (tree as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  if (!error) return null;
  const { start, length, messageText } = error;
  return { pos: start, end: start + length, message: typeof messageText === 'string' ? messageText : messageText.messageText };
}

function addExported(node: ts.Statement, names: string[], facts: FileFacts): void {
  const isAssignment = ts.isExportAssignment(node);
  if (!isAssignment && !hasModifier(node, ts.SyntaxKind.ExportKeyword)) return;
  const isDefault = isAssignment || hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  for (const name of names) facts.exports.push({ as: isDefault && name !== WHOLE_EXPORT ? 'default' : name, name });
}

function addImports({ importClause: clause, moduleSpecifier }: ts.ImportDeclaration, { imports }: FileFacts): void {
  if (!clause || !ts.isStringLiteral(moduleSpecifier)) return;
  const specifier = moduleSpecifier.text;
  const typeOnly = clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const bindings = clause.namedBindings;
  if (clause.name) imports.push({ local: textOf(clause.name), specifier, name: 'default', typeOnly });
  if (!bindings) return;
  if (ts.isNamespaceImport(bindings)) imports.push({ local: textOf(bindings.name), specifier, name: '*', typeOnly });
  else {
    for (const { name, propertyName, isTypeOnly } of bindings.elements) {
      imports.push({ local: textOf(name), specifier, name: textOf(propertyName ?? name), typeOnly: typeOnly || isTypeOnly });
    }
  }
}

function addExports({ exportClause: clause, moduleSpecifier }: ts.ExportDeclaration, { exports, stars }: FileFacts): void {
  const from = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? { specifier: moduleSpecifier.text } : undefined;
  if (!clause) {
    if (from) stars.push(from.specifier);
  } else if (ts.isNamespaceExport(clause)) exports.push({ as: textOf(clause.name), name: '*', ...from });
  else
    for (const { name, propertyName } of clause.elements)
      exports.push({ as: textOf(name), name: textOf(propertyName ?? name), ...from });
}
