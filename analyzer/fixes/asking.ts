// Turns the uses of a field into asking for the bean, in Java and in scripts alike.
import { beanLabel, type Bean } from '../model/bean';
import { groupBy } from '../model/collections';
import { before, gapAt, remove, removeMember, replace, type Edit } from './text/edits';
import type { Syntax } from './text/syntax';

const REPEATS =
  /^(?:(?:enhanced_)?for|while|do)_statement$|^(?:For(?:In|Of)?|While|Do)Statement$|^(?:lambda_expression|class_body|FunctionDeclaration)$/;
const SETS_UP = /@(?:PostConstruct|PreDestroy|Autowired|Inject)\b/;
const HOOKS = /^(?:afterPropertiesSet|destroy|onModuleInit|onModuleDestroy|onApplication\w+)$/;

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The outermost method around a use, or the arrow function that a field holds. */
export function routineOf(use: Syntax, owner: Syntax): Syntax | undefined {
  return use
    .line()
    .findLast(
      (node) =>
        owner.covers(node) &&
        (node.type === 'method_declaration' ||
          node.type === 'constructor_declaration' ||
          (node.type === 'lambda_expression' && node.parent?.type === 'field_declaration')),
    );
}

const nameOf = (routine: Syntax): string => routine.name || (routine.parent?.name ?? '');

function isSetUp(routine: Syntax): boolean {
  const head = routine.file.text.slice(routine.pos, routine.child('name')?.pos ?? routine.pos);
  return routine.type === 'constructor_declaration' || SETS_UP.test(head) || HOOKS.test(routine.name);
}

const repeatsIn = (use: Syntax, routine: Syntax): Syntax[] =>
  use.line().filter((node) => node !== routine && routine.covers(node) && REPEATS.test(node.type));

/** The places where a routine calls the class's own method of a name. */
function callsOf(name: string, routine: Syntax): Syntax[] {
  return routine.all('identifier').filter(({ text, field, parent }) => {
    if (text !== name || !parent) return false;
    const on = parent.type === 'method_reference' ? parent.children[0] : parent.child('object');
    return on ? on.type === 'this' : parent.type === 'method_invocation' && field === 'name';
  });
}

/** Whether asking anew in each method leaves every piece of work with one instance, as it has now. */
export function canAskInEach(uses: Syntax[], owner: Syntax, bean: Bean): boolean {
  const users = new Set(uses.map((use) => routineOf(use, owner)));
  const routines = owner.all('method_declaration', 'constructor_declaration', 'lambda_expression');
  const direct = routines.filter((each) => users.has(each));
  // What a constructor or a hook does to one instance would be lost on all the others.
  if (users.has(undefined) || direct.some(isSetUp)) return false;
  const reaching = new Set(direct);
  for (const callee of reaching)
    for (const caller of routines)
      if (routineOf(caller, owner) === caller && callsOf(nameOf(callee), caller).length > 0) reaching.add(caller);
  return [...reaching].every((routine) => {
    const calls = [...new Set([...reaching].map(nameOf))].flatMap((name) => callsOf(name, routine));
    return !isSetUp(routine) && (bean.effectiveScope !== 'prototype' || calls.length + Number(users.has(routine)) <= 1);
  });
}

/** A prototype's proxy gives each call another instance, so it suits only methods that make one call on it. */
export function isOneCallEach(uses: Syntax[], owner: Syntax, bean: Bean): boolean {
  return (
    canAskInEach(uses, owner, bean) &&
    [...groupBy(uses, (use) => routineOf(use, owner))].every(
      ([routine, [use, second]]) => routine && use?.field === 'object' && !second && repeatsIn(use, routine).length === 0,
    )
  );
}

export interface Asking {
  /** The expression that gives an instance. */
  ask: string;
  /** The name for a local variable. */
  local: string;
  declare: (local: string) => string;
}

/** A method that has several uses, or one that may run several times, asks once and keeps the instance in a local variable. */
export function askAtUses(uses: Syntax[], owner: Syntax, { ask, local, declare }: Asking): Edit[] | null {
  const edits: Edit[] = [];
  for (const [routine, own] of groupBy(uses, (use) => routineOf(use, owner))) {
    const [first] = own;
    if (!routine || !first) return null;
    const repeats = own.flatMap((use) => repeatsIn(use, routine));
    if (own.length === 1 && repeats.length === 0 && !ask.startsWith('await ') && first.parent?.type !== 'resource') {
      edits.push(replace(first, ask));
      continue;
    }
    const block = first.line().find((node) => node.type === 'block' && [...own, ...repeats].every((each) => node.covers(each)));
    const statement = block?.children.find((each) => each.covers(first));
    if (!statement || !routine.covers(statement)) return null;
    const others = routine
      .all('identifier', 'ShorthandPropertyAssignment')
      .filter((each) => each.field !== 'field' && each !== routine.child('name') && !own.some((use) => use.covers(each)));
    const isFree = (name: string): boolean => !RESERVED.test(name) && !others.some(({ text }) => text === name);
    const name = [local, `current${capitalized(local)}`].find(isFree);
    if (name === undefined) return null;
    edits.push(before(statement, declare(name) + gapAt(statement)), ...own.map((use) => replace(use, name)));
  }
  return edits;
}

/** A script's field may have such a name, but no variable. */
const RESERVED =
  /^(?:arguments|await|case|catch|class|const|continue|debugger|default|delete|do|enum|eval|export|extends|function|import|in|interface|let|new|package|private|protected|public|return|static|super|switch|throw|try|var|void|with|yield)$/;

/** The statement that fills a field, with the `if` around it that does so only the first time. */
export function fillingOf(assignment: Syntax, field: string): Syntax | undefined {
  const statement = assignment.parent?.type === 'expression_statement' ? assignment.parent : undefined;
  const arm = statement?.parent?.type === 'block' && statement.parent.children.length === 1 ? statement.parent : statement;
  const guard = arm?.field === 'consequence' && !arm.parent?.child('alternative') ? arm.parent : undefined;
  const test = guard?.child('condition')?.text.replace(/[\s()]|\bthis\./g, '');
  const isFirstTime = [`${field}==null`, `null==${field}`, `!${field}`, `${field}===undefined`, `${field}===null`].includes(
    test ?? '',
  );
  const whole = isFirstTime ? guard : statement;
  return whole?.parent?.field === 'body' && /_declaration$/.test(whole.parent.parent?.type ?? '') ? whole : undefined;
}

/** A method that did nothing else goes with the statement, if it is a hook that only an annotation names. */
export function removeFilling(filling: Syntax, isNamedElsewhere: (method: string) => boolean): Edit {
  const routine = filling.parent?.parent;
  const isLeftEmpty = filling.parent?.children.length === 1 && routine?.text.includes('@PostConstruct');
  return routine && isLeftEmpty && !isNamedElsewhere(routine.name) ? removeMember(routine) : remove(filling);
}

/** What a fix leads to, for its title. `unit` is what asks anew for a prototype. */
export function effectOn(bean: Bean, unit: string): string {
  return `one ${beanLabel(bean)} per ${bean.effectiveScope === 'prototype' ? unit : bean.effectiveScope}`;
}
