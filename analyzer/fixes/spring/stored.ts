// A field that keeps what a provider, a lookup method or getBean gave.
import type { Bean } from '../../model/bean';
import { askAtUses, canAskInEach, fillingOf, removeFilling } from '../asking';
import type { Case } from '../case';
import { before, removeMember, replace, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { annotationsOf, JAVA } from './annotating';
import { fieldNamed, isAssigned, isFieldReached, referencesTo } from './holding';

/** Such an argument means the same in every method. */
const isConstant = ({ type, text }: Syntax): boolean => /_literal$/.test(type) || /^(?:\w+\.)*[A-Z_\d]+$/.test(text);

export function withoutStoring(at: Case, name: string, bean: Bean): Edit[] | null {
  const owner = at.nodeAt(at.finding.location)?.up('class_declaration');
  const field = owner && fieldNamed(name, owner);
  const [references, type] = [field && referencesTo(field, owner), field?.child('type')];
  if (!owner || !field || !references || !type || isFieldReached(at, field, owner)) return null;
  const [left, second] = references.filter(isAssigned);
  const filling = left?.parent && fillingOf(left.parent, name);
  const value = left ? left.parent?.child('right') : field.child('declarator')?.child('value');
  const call = value?.type === 'cast_expression' ? value.child('value') : value;
  if (second || (left && !filling) || !value || call?.type !== 'method_invocation') return null;
  const uses = references.filter((each) => !filling?.covers(each));
  const isImplied = annotationsOf(owner, /^AllArgsConstructor$|Builder$/).length > 0;
  if (isImplied || !call.child('arguments')?.children.every(isConstant) || !canAskInEach(uses, owner, bean)) return null;
  const source = call.child('object');
  const parameter = filling?.parent?.parent?.child('parameters')?.children.find((each) => each.name === source?.text);
  const sourceName = source?.text.replace(/^this\./, '') ?? '';
  const isKept = !source || source.type === 'this' || fieldNamed(sourceName, owner) !== undefined;
  const isHidden = owner
    .all('formal_parameter', 'local_variable_declaration')
    .some((each) => each.name === sourceName && uses.some((use) => each.up('method_declaration')?.covers(use)));
  if (isHidden || (!isKept && !parameter)) return null;
  const ask = value === call ? value.text : `(${value.text})`;
  const calls = askAtUses(uses, owner, { ask, local: name, declare: (local) => `${type.text} ${local} = ${value.text};` });
  if (!calls) return null;
  const isNamed = (method: string): boolean => at.timesWritten(at.filesNaming(owner.name, JAVA), '', method) > 1;
  if (isKept) return [removeMember(field), ...(filling ? [removeFilling(filling, isNamed)] : []), ...calls];
  // The field keeps the provider in place of its result.
  const declared = field.child('declarator');
  if (!left || !declared || filling?.type !== 'expression_statement') return null;
  return [
    replace(type, parameter?.child('type')?.text ?? ''),
    replace(declared, sourceName),
    before(left, 'this.'),
    replace(left, sourceName),
    replace(value, sourceName),
    ...calls,
  ];
}
