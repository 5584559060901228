// A fix writes `imported(…)` where it needs a name. Once its edits are applied, imports are added for those and dropped where unused.
import { scan } from '../../model/comments';
import { escapeRegExp } from '../../model/words';
import { SourceFile } from '../../project/source-file';
import { addItem, after, applied, before, gapAt, quoted, remove, removeItem, semicolonOf, type Edit, type Range } from './edits';
import { syntaxOf, type Syntax } from './syntax';

const MARK = /\0([^\0]*)\0([^\0]*)\0/;

/** `from` is a Java package or a script's specifier. A script's name may start with "type ". */
export const imported = (name: string, from: string): string => `\0${name}\0${from}\0`;

export function word(name: string): string {
  return `(?<![\\p{L}\\p{N}_$])${escapeRegExp(name)}(?![\\p{L}\\p{N}_$])`;
}

const timesIn = (text: string, name: string): number => text.match(new RegExp(word(name), 'gu'))?.length ?? 0;

function javaImportsIn(file: SourceFile): (Range & { name: string })[] {
  return [...scan(file.path, file.text).code.matchAll(/\bimport\s+([^\s;]+)\s*;/g)].map(({ 0: whole, 1: name = '', index }) => ({
    file,
    name,
    pos: index,
    end: index + whole.length,
  }));
}

/** Null where the simple name means something else. */
function javaImport(file: SourceFile, name: string, from: string, isTaken: (name: string) => boolean): Edit[] | null {
  const imports = javaImportsIn(file);
  const qualified = `${from}.${name}`;
  const single = imports.find((each) => each.name.endsWith(`.${name}`));
  if (single) return single.name === qualified ? [] : null;
  const { code } = scan(file.path, file.text);
  if (isTaken(name) || new RegExp(`\\b(?:class|interface|record|enum)\\s+${name}\\b`).test(code)) return null;
  if (imports.some((each) => each.name === `${from}.*`)) return [];
  if (timesIn(code, name) > 0) return null;
  const line = `import ${qualified};`;
  const kin = imports.filter((each) => each.name.split('.')[0] === from.split('.')[0]);
  const next = kin.find((each) => each.name > qualified);
  const last = kin.at(-1) ?? imports.at(-1);
  if (next) return [before(next, line + gapAt(next))];
  if (last) return [after(last, gapAt(last) + line)];
  const clause = /\bpackage\s[^;]*;/.exec(code);
  const end = clause ? clause.index + clause[0].length : 0;
  return [after({ file, pos: end, end }, clause ? `\n\n${line}` : `${line}\n\n`)];
}

/** The braces of each `import { … }` and `const { … } = require(…)`. */
function bracesIn(root: Syntax): { braces: Syntax; statement: Syntax; from: string; isType: boolean }[] {
  return root.children.flatMap((statement) => {
    const [braces] = statement.all('NamedImports', 'ObjectBindingPattern');
    const tail = braces && /^\s*(?:from\s*|=\s*require\()['"](.*?)['"]/.exec(root.file.text.slice(braces.end, statement.end));
    const isImport = statement.type === 'ImportDeclaration' || statement.type === 'VariableStatement';
    return tail && isImport ? { braces, statement, from: tail[1] ?? '', isType: /^import\s+type\b/.test(statement.text) } : [];
  });
}

function scriptImport(file: SourceFile, written: string, from: string): Edit[] | null {
  const name = written.replace('type ', '');
  const root = syntaxOf(file);
  const lists = bracesIn(root);
  for (const { braces, isType, from: source } of lists) {
    const known = braces.children.find((each) => each.name === name);
    const isOther = source !== from && !source.startsWith('.') && !from.startsWith('.');
    if (known) return isOther || (name === written && (isType || known.text !== name)) ? null : [];
  }
  if (root.all('identifier').some(({ text, field }) => text === name && field !== 'field')) return null;
  const same = lists.find((each) => each.from === from && !each.isType);
  if (same) return [addItem(same.braces, written, name)];
  const imports = root.ofType('ImportDeclaration');
  const isRequired = imports.length === 0 && lists.length > 0;
  const source = quoted(from, file);
  const line =
    (isRequired ? `const { ${written} } = require(${source})` : `import { ${written} } from ${source}`) + semicolonOf(file);
  const kin = lists.filter((each) => each.from.split('/')[0] === from.split('/')[0]);
  const next = kin.find((each) => each.from > from)?.statement;
  const last = kin.at(-1)?.statement ?? imports.at(-1) ?? lists.at(-1)?.statement;
  if (next) return [before(next, `${line}\n`)];
  return [last ? after(last, `\n${line}`) : before(root, `${line}\n`)];
}

function firstUnused(file: SourceFile, original: string): Edit | undefined {
  const isLeft = (name: string, declaration: string): boolean =>
    timesIn(file.text, name) === timesIn(declaration, name) && timesIn(original, name) > timesIn(declaration, name);
  if (file.path.endsWith('.java')) {
    const unused = javaImportsIn(file).find(({ name }) => !name.endsWith('*') && isLeft(name.replace(/.*\./, ''), name));
    return unused && remove(unused);
  }
  for (const { braces, statement } of bracesIn(syntaxOf(file))) {
    const unused = braces.children.find(({ name }) => isLeft(name, statement.text));
    if (unused) return braces.children.length === 1 && !braces.parent?.name ? remove(statement) : removeItem(unused);
  }
  return undefined;
}

/** The file's text after the edits, or null where they cannot be made. `isTaken` tells whether its package has a class of a name. */
export function editedText(original: SourceFile, edits: Edit[], isTaken: (name: string) => boolean): string | null {
  const { path } = original;
  const marks = new Map(
    edits.flatMap(({ text }) => [...text.matchAll(new RegExp(MARK, 'g'))].map((mark) => [mark[0], mark] as const)),
  );
  // Until its import is there, a name is spelled as one that the file cannot have.
  const standIn = (mark: string): string => `$$${[...marks.keys()].indexOf(mark)}$$`;
  const hidden = edits.map((edit) => ({ ...edit, text: edit.text.replace(new RegExp(MARK, 'g'), standIn) }));
  let text = applied(original, hidden);
  for (const [mark, [, name = '', from = '']] of marks) {
    if (text === null) break;
    const file = new SourceFile(path, text);
    const added = path.endsWith('.java') ? javaImport(file, name, from, isTaken) : scriptImport(file, name, from);
    if (!added && !path.endsWith('.java')) return null;
    text =
      applied(file, added ?? [])?.replaceAll(standIn(mark), () => (added ? name.replace('type ', '') : `${from}.${name}`)) ??
      null;
  }
  while (text !== null && !path.endsWith('.xml')) {
    const file = new SourceFile(path, text);
    const unused = firstUnused(file, original.text);
    if (!unused) break;
    text = applied(file, [unused]);
  }
  return text;
}
