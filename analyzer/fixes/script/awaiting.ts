// Makes the function around a new `await` asynchronous, and has its callers wait for it.
import type { Case } from '../case';
import { after, before, semicolonOf, together, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { SCRIPT } from './objects';

const FUNCTIONS = [
  'method_declaration',
  'constructor_declaration',
  'lambda_expression',
  'FunctionExpression',
  'FunctionDeclaration',
];
/** Nest awaits what these return. */
const AWAITED = /^(?:on(?:Module|Application)\w+|beforeApplicationShutdown|canActivate|intercept|transform)$/;
const AWAITING_TYPES = /^(?:On(?:Module|Application)\w+|BeforeApplicationShutdown|CanActivate|NestInterceptor|PipeTransform)\b/;
const MOST_METHODS = 8;

export function awaited(call: Syntax): Edit[] {
  const isOperand = call.field === 'object' || /^(?:NonNull|Call|ElementAccess|New)Expression$/.test(call.parent?.type ?? '');
  const statement = call.up('expression_statement');
  // Without semicolons, a line that starts with a parenthesis would call the line before it.
  const guard = statement?.pos === call.pos && statement.field === 'statements' && !semicolonOf(call.file) ? ';' : '';
  return isOperand && call.field !== 'arguments' ? [before(call, `${guard}(await `), after(call, ')')] : [before(call, 'await ')];
}

/** Whether a receiver is known to be of the class. Null where its type is not written. */
function isOfClass(receiver: Syntax | undefined, owner: Syntax): boolean | null {
  const around = receiver?.up('class_declaration');
  if (receiver?.type === 'this') return around === owner;
  const name = receiver?.child('object')?.type === 'this' ? receiver.child('field')?.text : undefined;
  const type = around
    ?.all('Parameter', 'field_declaration')
    .find((each) => each.name === name)
    ?.child('type');
  return type ? type.text === owner.name || (type.text.includes(owner.name) ? null : false) : null;
}

/** The calls of a method that do not wait for it yet. Null where some use of it cannot be followed. */
function callersOf(at: Case, method: Syntax, owner: Syntax): Syntax[] | null {
  const users = at.filesNaming(owner.name, SCRIPT);
  const supertypes = owner.ofType('HeritageClause').flatMap(({ children }) => children);
  const isPrivate = method.ofType('PrivateKeyword').length > 0;
  const isBound = !isPrivate && !AWAITED.test(method.name) && supertypes.some(({ text }) => !AWAITING_TYPES.test(text));
  if (isBound || at.timesWritten(users, 'extends\\s+', owner.name) > 0) return null;
  const calls: Syntax[] = [];
  for (const file of users.filter(({ text }) => text.includes(method.name))) {
    for (const access of at.treeOf(file).all('field_access')) {
      const isOwn = access.child('field')?.text === method.name && isOfClass(access.child('object'), owner);
      const call = access.field === 'expression' && access.parent?.type === 'CallExpression' ? access.parent : undefined;
      const receiver = access.child('object');
      // A property that is read from the result of some other call is a namesake.
      const isNamesake = !call && receiver?.type === 'CallExpression' && !receiver.text.includes(owner.name);
      if (isOwn === false || isNamesake || call?.parent?.type === 'AwaitExpression') continue;
      if (!isOwn || !call) return null;
      calls.push(call);
    }
  }
  return calls;
}

/** Null where that takes more than `async` and `await`: in a constructor, a callback or a method of an interface. */
export function allowAwait(at: Case, place: Syntax, done = new Set<Syntax>()): Edit[] | null {
  const routine = place.up(...FUNCTIONS, 'field_declaration');
  if (!routine)
    return at.treeOf(place.file).children.some((each) => each.all('AwaitExpression').some((wait) => !wait.up(...FUNCTIONS)))
      ? []
      : null;
  const isInBody = routine.child('body')?.covers(place) === true;
  if (isInBody && (routine.ofType('AsyncKeyword').length > 0 || done.has(routine))) return [];
  const [name, type, owner] = [routine.child('name'), routine.child('type'), routine.parent];
  const isPlain =
    routine.kind === 'MethodDeclaration' && !routine.child('asteriskToken') && routine.ofType('StaticKeyword').length === 0;
  if (!isInBody || !isPlain || !name || owner?.type !== 'class_declaration' || done.size >= MOST_METHODS) return null;
  // Overloads and type predicates cannot become promises by themselves.
  if (type?.type === 'TypePredicate' || owner.children.filter((each) => each.name === name.text).length > 1) return null;
  done.add(routine);
  if (type?.text.startsWith('Promise<')) return [before(name, 'async ')];
  const callers = callersOf(at, routine, owner);
  const returned = type?.text.includes('Promise<') ? null : type ? [before(type, 'Promise<'), after(type, '>')] : [];
  return (
    callers &&
    together(before(name, 'async '), returned, ...callers.flatMap((call) => [awaited(call), allowAwait(at, call, done)]))
  );
}
