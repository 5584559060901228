// Calls, object literals and fields of a script.
import type { Case } from '../case';
import { addItem, after, before, gapAt, replace, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';

export const SCRIPT = /\.[cm]?[jt]sx?$/;

export const isTyped = ({ file }: Syntax): boolean => /\.[cm]?tsx?$/.test(file.path);

/** The name of the function or method that a call calls. */
export function calleeOf(call: Syntax | undefined): Syntax | undefined {
  const callee = call?.type === 'CallExpression' ? call.child('expression') : undefined;
  return callee?.child('field') ?? callee;
}

/** The call that has `node` as its receiver. */
export function nextCall(node: Syntax): Syntax | undefined {
  const call = node.field === 'object' && node.parent?.field === 'expression' ? node.parent.parent : undefined;
  return call?.type === 'CallExpression' ? call : undefined;
}

export function decoratorOf(declaration: Syntax | undefined, ...names: string[]): Syntax | undefined {
  return declaration
    ?.ofType('Decorator')
    .flatMap(({ children }) => children)
    .find((call) => names.includes(calleeOf(call)?.text ?? ''));
}

export const propertyOf = (object: Syntax | undefined, name: string): Syntax | undefined =>
  object?.children.find((each) => each.name.replace(/['"]/g, '') === name);

/** Null where the options are not written in place. */
export function setProperty(object: Syntax | undefined, name: string, value: string): Edit | null {
  if (object?.type !== 'ObjectLiteralExpression') return null;
  const known = propertyOf(object, name);
  return known ? replace(known, `${name}: ${value}`) : addItem(object, `${name}: ${value}`);
}

/** In the options that are a call's argument at `index`. */
export function setOption(call: Syntax | undefined, index: number, name: string, value: string): Edit | null {
  if (call?.type !== 'CallExpression') return null;
  const given = call.list('arguments');
  if (given.length !== index) return setProperty(given[index], name, value);
  const [last, options] = [given.at(-1), `{ ${name}: ${value} }`];
  return last ? after(last, `, ${options}`) : before({ ...before(call, ''), pos: call.end - 1 }, options);
}

/** To the array under a key, which is made if there is none. */
export function addToList(object: Syntax, name: string, item: string, sortKey = item): Edit[] | null {
  const list = propertyOf(object, name);
  const array = list?.child('initializer');
  const [first] = object.children;
  if (list)
    return array?.type !== 'ArrayLiteralExpression'
      ? null
      : array.children.some(({ text }) => text === sortKey)
        ? []
        : [addItem(array, item, sortKey)];
  return [
    first && name === 'imports' ? before(first, `${name}: [${item}],${gapAt(first)}`) : addItem(object, `${name}: [${item}]`),
  ];
}

export interface Field {
  owner: Syntax;
  name: string;
  /** A field or a constructor's parameter. JavaScript may have neither. */
  declaration: Syntax | undefined;
  /** Each `this.name`. */
  references: Syntax[];
}

/** Null where code outside the class may use the field, or where `this` may be something else. */
export function fieldOf(at: Case, owner: Syntax, name: string): Field | null {
  const parameters = owner.ofType('constructor_declaration').flatMap((each) => each.list('parameters'));
  const declaration = [
    ...owner.ofType('field_declaration'),
    ...parameters.filter((each) => each.list('modifiers').some(({ type }) => type !== 'Decorator')),
  ].find((each) => each.name === name);
  const references = owner.all('field_access').filter((each) => each.child('field')?.text === name);
  const binder = (node: Syntax): Syntax | undefined =>
    node.up('FunctionExpression', 'FunctionDeclaration', 'method_declaration', 'constructor_declaration', 'field_declaration');
  const isOwn = (each: Syntax): boolean => each.child('object')?.type === 'this' && binder(each)?.parent === owner;
  const isTakenApart = owner.all('BindingElement', 'StringLiteral').some(({ text }) => text.replace(/['"]|:.*/g, '') === name);
  if (!references.every(isOwn) || (isTakenApart && /=\s*this\b(?!\.)|\bthis\[/.test(owner.text))) return null;
  const users = at.filesNaming(owner.name, SCRIPT);
  const isPrivate = name.startsWith('#') || declaration?.ofType('PrivateKeyword').length === 1;
  const isInherited =
    at.timesWritten(users, 'extends\\s+', owner.name) > 0 ||
    owner.ofType('HeritageClause').some(({ text }) => text.startsWith('implements'));
  const outsiders = isPrivate ? users : at.filesNaming(name, SCRIPT);
  const isReached =
    at.timesWritten(outsiders, '(?<!\\bthis)\\.', name) > 0 ||
    users.some(({ text }) => text.includes(`['${name}']`) || text.includes(`["${name}"]`)) ||
    (!isPrivate && (isInherited || at.timesWritten(users, '\\{[^{}]*', name, '[^{}]*\\}\\s*=(?!>)') > 0));
  return isReached ? null : { owner, name, declaration, references };
}
