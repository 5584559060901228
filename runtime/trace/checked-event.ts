// A trace may come from anywhere, so nothing that reads events may rely on a field that was not checked here.
import type { ObservedBean, TimedEvent } from './events';

type Fields = Record<string, unknown>;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isText = (value: unknown): value is string => typeof value === 'string';
const isId = (value: unknown): boolean => isNumber(value) || isText(value);
const textOr = <T>(value: unknown, otherwise: T): string | T => (isText(value) ? value : otherwise);
const texts = (value: unknown): string[] => (Array.isArray(value) ? value.filter(isText) : []);
const fileOf = (value: unknown): string | null => (isText(value) && value !== '' ? value.replaceAll('\\', '/') : null);

function beanOf(fields: Fields, framework: string, name: string): ObservedBean {
  const declaredScope = textOr(fields.declaredScope, 'singleton');
  return {
    framework,
    name,
    className: textOr(fields.className, null),
    madeBy: fields.madeBy === 'factory' ? 'factory' : 'class',
    role: textOr(fields.role, 'bean'),
    declaredScope,
    effectiveScope: textOr(fields.effectiveScope, declaredScope),
    container: textOr(fields.container, ''),
    importers: texts(fields.importers),
    file: fileOf(fields.file),
    containerFile: fileOf(fields.containerFile),
    external: typeof fields.external === 'boolean' ? fields.external : undefined,
    declaredId: textOr(fields.declaredId, undefined),
  };
}

/**
 * Null where the event lacks what it cannot do without. Any other field of the wrong type gets a default, but for an
 * optional id, which is only ever looked up and then finds nothing.
 */
function checked(fields: Fields): Fields | null {
  const { type, id, t, name, framework } = fields;
  switch (type) {
    case 'create':
    case 'destroy':
    case 'phase':
      if (!isNumber(fields.ms)) fields.ms = 0;
      return isId(type === 'phase' ? id : fields.bean) ? fields : null;
    case 'bean':
      return isId(id) && isText(framework) && isText(name) ? { type, id, t, ...beanOf(fields, framework, name) } : null;
    case 'test':
      return isId(id) ? { type, id, t, name: textOr(name, ''), file: fileOf(fields.file) } : null;
    case 'context':
      return isId(id)
        ? { ...fields, framework: textOr(framework, ''), name: textOr(name, 'context'), setUp: texts(fields.setUp) }
        : null;
    case 'scope':
      return isId(id) && isText(fields.scope) ? fields : null;
    case 'attach':
      return isText(framework) ? fields : null;
    case 'note':
      return isText(fields.message) ? fields : null;
    case 'run':
      return isText(id) && isText(fields.command) && isNumber(fields.exitCode) ? { ...fields, notes: texts(fields.notes) } : null;
    default:
      return isText(type) ? fields : null;
  }
}

export function checkedEvent(fields: Fields): TimedEvent | null {
  if (!isNumber(fields.t)) fields.t = 0;
  return checked(fields) as TimedEvent | null;
}
