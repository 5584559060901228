// How a Java class holds a bean: the field, the parameter that fills it, and its uses.
import { capitalized } from '../asking';
import type { Case } from '../case';
import type { Syntax } from '../text/syntax';
import { annotationsOf, hasModifier, JAVA } from './annotating';

const CLASSES = ['class_declaration', 'record_declaration'];
const DECLARES = /^(?:variable_declarator|(?:catch_)?formal_parameter|enhanced_for_statement|resource)$/;
const SCOPES =
  /^(?:block|constructor_body|class_body|switch_block|catch_clause|lambda_expression|(?:enhanced_)?for_statement|try_with_resources_statement|(?:method|constructor|record)_declaration)$/;
const NULL_CHECK = /^(?:requireNonNull|checkNotNull|notNull)$/;

export interface Inlet {
  parameter: Syntax;
  routine: Syntax;
  /** Those that name the parameter: its assignment to the field, and checks that it is not null. */
  statements: Syntax[];
  references: Syntax[];
}

export interface Holding {
  owner: Syntax;
  /** A field, or a record's component. */
  field: Syntax;
  /** Null where Spring, Lombok or a record fills the field. */
  inlet: Inlet | null;
  uses: Syntax[];
}

const isLambdaParameter = ({ field, parent }: Syntax): boolean =>
  parent?.type === 'inferred_parameters' || (field === 'parameters' && parent?.type === 'lambda_expression');

/** The references to a field or parameter within `scope`. Null where one cannot be told from another variable of that name. */
export function referencesTo(variable: Syntax, scope: Syntax): Syntax[] | null {
  const isField = CLASSES.includes(scope.type);
  const named = scope.all('identifier').filter((each) => each.text === variable.name && !variable.covers(each));
  const hiding = named.filter(
    (each) => isLambdaParameter(each) || (each.field === 'name' && DECLARES.test(each.parent?.type ?? '')),
  );
  const isHidden = (use: Syntax): boolean =>
    hiding.some((each) => {
      const reach = each.line().find(({ type }) => SCOPES.test(type));
      return reach?.covers(use) && (each.pos < use.pos || reach.type === 'class_body');
    });
  const found: Syntax[] = [];
  for (const each of named) {
    const { parent, field } = each;
    if (!parent || /pattern/.test(parent.type) || (parent.type === 'instanceof_expression' && field === 'name')) return null;
    const on = parent.child('object');
    const isOwn = on?.text === `${scope.name}.this` || (on?.type === 'this' && each.up('class_body')?.parent === scope);
    const isAccessor =
      scope.type === 'record_declaration' && field === 'name' && parent.child('arguments')?.children.length === 0;
    if (isField && (field === 'field' || isAccessor)) {
      if (on && !isOwn) return null;
      found.push(parent);
    } else if (parent.type === 'method_reference' && parent.children[0] !== each) {
      if (scope.type === 'record_declaration') return null;
    } else if (!['name', 'key', 'field'].includes(field) && !isLambdaParameter(each) && !isHidden(each)) found.push(each);
  }
  return found;
}

export const isAssigned = ({ field, parent }: Syntax): boolean => field === 'left' && parent?.type === 'assignment_expression';

export function fieldNamed(name: string, owner: Syntax): Syntax | undefined {
  const fields = [...(owner.child('parameters')?.children ?? []), ...(owner.child('body')?.ofType('field_declaration') ?? [])];
  return fields.find((each) => each.name === name && each.list('declarator').length <= 1 && !hasModifier(each, 'static'));
}

function throughNullCheck(reference: Syntax): Syntax {
  const call = reference.parent?.parent;
  return call?.type === 'method_invocation' && NULL_CHECK.test(call.name) && reference.parent?.children[0] === reference
    ? call
    : reference;
}

/** With the field that it fills, if that is all that is done with the parameter. */
function inletOf(parameter: Syntax): (Inlet & { target: Syntax }) | null {
  const routine = parameter.parent?.parent;
  const references = routine && referencesTo(parameter, routine);
  if (!routine || !references) return null;
  const values = references.map(throughNullCheck);
  const [assigned, second] = values.filter(({ field, parent }) => field === 'right' && parent?.type === 'assignment_expression');
  const statements = values.flatMap((value) => (value === assigned ? value.parent : value)?.parent ?? []);
  const target = assigned?.parent?.child('left');
  const isPlain = statements.every(({ type, parent }) => type === 'expression_statement' && parent === routine.child('body'));
  return target && !second && isPlain ? { parameter, routine, statements, references, target } : null;
}

/** `variable` is a field, a record's component, or a parameter of a constructor or setter. */
export function holdingAt(variable: Syntax | undefined): Holding | null {
  const owner = variable?.up(...CLASSES);
  if (!variable || !owner) return null;
  const isField = variable.type === 'field_declaration' || variable.parent?.parent === owner;
  const name = isField ? variable.name : inletOf(variable)?.target.text.replace(/^this\s*\.\s*/, '');
  const field = name === undefined ? undefined : fieldNamed(name, owner);
  const references = field && referencesTo(field, owner);
  if (!field || !references || field.child('declarator')?.child('value')) return null;
  const [assigned, second] = references.filter(isAssigned);
  const parameters = assigned?.up('method_declaration', 'constructor_declaration')?.child('parameters')?.children ?? [];
  const inlet = parameters.map(inletOf).find((each) => each?.target === assigned) ?? null;
  if (second || (assigned && !inlet)) return null;
  return { owner, field, inlet, uses: references.filter((each) => each !== assigned) };
}

/** Whether other code names the field, or the accessors that Lombok or a record makes for it. */
export function isFieldReached(at: Case, field: Syntax, owner: Syntax): boolean {
  const { name } = field;
  const naming = at.filesNaming(name, JAVA);
  const users = at.filesNaming(owner.name, JAVA).filter((file) => file !== owner.file);
  const isOutside = (each: Syntax): boolean => each.text === name && !owner.covers(each);
  const lombok = [...annotationsOf(owner), ...annotationsOf(field)].some((each) =>
    /Getter|Setter|Data|^Value|With/.test(each.name),
  );
  const accessors = lombok ? ['get', 'set', 'with'].map((verb) => verb + capitalized(name)) : [];
  const isNamedInFile = owner
    .line()
    .at(-1)
    ?.all('identifier')
    .some((each) => isOutside(each) && each.parent?.child('object') !== undefined && each.field !== 'object');
  const others = naming.filter((file) => file !== owner.file);
  const isOpen = !hasModifier(field, 'private');
  const heirs = at.timesWritten(at.filesNaming(owner.name, JAVA), 'extends\\s+(?:[\\w.]+\\.)?', owner.name) > 0;
  return (
    isNamedInFile === true ||
    // A record's accessor may implement a method.
    (field.type === 'formal_parameter' && owner.child('interfaces') !== undefined) ||
    accessors.some((accessor) => at.filesNaming(accessor, JAVA).length > 0) ||
    (isOpen &&
      (heirs ||
        at.timesWritten(others, '(?:\\.|::)\\s*', name, field.type === 'field_declaration' ? '(?!\\s*[(.]\\s*[A-Z*)])' : '') >
          0)) ||
    // Tests fill fields by reflection.
    users.some(({ text }) => /setField|getDeclaredField/.test(text) && text.includes(`"${name}"`)) ||
    at.timesWritten(users, '@InjectMocks[^;]*', owner.name) > 0
  );
}

/** Whether code or XML other than `allowed` of its callers depends on the way in which the field is filled. */
export function isInletReached(at: Case, { owner, inlet }: Holding, allowed: number): boolean {
  const definitions = at.beans.filter((bean) => bean.location?.file === owner.file.path && bean.className === owner.name);
  if (new Set(definitions.map(({ registration }) => JSON.stringify(registration))).size > 1) return true;
  const files = at.filesNaming(owner.name, JAVA);
  const isExtended = at.timesWritten(files, 'extends\\s+(?:[\\w.]+\\.)?', owner.name) > 0;
  if (inlet?.routine.type === 'method_declaration') {
    const { name } = inlet.routine;
    const times = at.timesWritten(owner.child('interfaces') ? at.filesNaming(name, JAVA) : files, '', name);
    return isExtended || annotationsOf(inlet.routine, /^Override$/).length > 0 || times > 1 + allowed;
  }
  const isImplied =
    owner.type === 'record_declaration' || annotationsOf(owner, /ArgsConstructor$|^(?:Data|Value|\w*Builder)$/).length > 0;
  if (!inlet && !isImplied) return false;
  return (
    isExtended ||
    // Kotlin constructs without `new`.
    files.some(({ path }) => !path.endsWith('.java')) ||
    (owner.child('body')?.ofType('constructor_declaration', 'compact_constructor_declaration').length ?? 0) > (inlet ? 1 : 0) ||
    at.timesWritten(files, 'new\\s+(?:[\\w.]+\\.)?', owner.name) > allowed ||
    at.timesWritten(files, '', owner.name, '\\s*(?:::\\s*new|\\.\\s*(?:builder|of)\\b)') > 0
  );
}
