// A field that keeps what a provider, a lookup method or the container gave.
import type { Bean } from '../../model/bean';
import { askAtUses, canAskInEach, effectOn, fillingOf, removeFilling, type Asking } from '../asking';
import type { Case, Draft } from '../case';
import { removeMember, semicolonOf, together, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { allowAwait } from './awaiting';
import { fieldOf, SCRIPT } from './objects';

export const isAssigned = ({ field, parent }: Syntax): boolean => field === 'left' && parent?.type === 'assignment_expression';

export function asking(ask: string, field: string, { file }: Syntax): Asking {
  return { ask, local: field.replace(/^#/, ''), declare: (local) => `const ${local} = ${ask}${semicolonOf(file)}` };
}

function withoutStoring(at: Case, name: string, bean: Bean): Edit[] | null {
  const owner = at.nodeAt(at.finding.location)?.up('class_declaration');
  const field = owner && fieldOf(at, owner, name);
  if (!owner || !field) return null;
  const [left, second] = field.references.filter(isAssigned);
  const filling = left?.parent && fillingOf(left.parent, name);
  const value = left ? left.parent?.child('right') : field.declaration?.child('initializer');
  if (second || (left && !filling) || !value || !/^(?:await\s+)?this\./.test(value.text)) return null;
  const locals = new Set(filling?.parent?.parent?.all('Parameter', 'VariableDeclaration').map((each) => each.name));
  const uses = field.references.filter((each) => !filling?.covers(each));
  const isMovable = value.all('identifier').every(({ text, field: role }) => role === 'field' || !locals.has(text));
  if (!isMovable || field.declaration?.type === 'Parameter' || !canAskInEach(uses, owner, bean)) return null;
  const done = new Set<Syntax>();
  const isNamed = (method: string): boolean => at.timesWritten(at.filesNaming(owner.name, SCRIPT), '', method) > 1;
  return together(
    field.declaration ? removeMember(field.declaration) : [],
    filling ? removeFilling(filling, isNamed) : [],
    askAtUses(uses, owner, asking(value.text, name, owner)),
    ...(value.type === 'AwaitExpression' ? uses.map((use) => allowAwait(at, use, done)) : []),
  );
}

export function storedDrafts(at: Case): Draft[] {
  const [field, bean] = [at.injection?.lookup?.storedIn, at.path[1]];
  if (!field || !bean) return [];
  return [{ title: `Ask where it is used: ${effectOn(bean, 'use')}`, counted: bean, ways: [withoutStoring(at, field, bean)] }];
}
