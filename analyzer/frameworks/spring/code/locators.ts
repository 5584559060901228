// Calls that ask a context for a bean. Whatever they are called on, a static holder too, is taken to lead to the bean's own context.
import { classOf, constantOf } from '../../../java/constants';
import type { Expr } from '../../../java/facts';
import type { JavaClass } from '../../../java/java-file';
import { fieldsOf } from '../../../java/members';
import { typeOfClass } from '../../../java/types';
import { variableOf } from '../../../java/walk';
import { plainPoint, type Point } from '../points';

export const LOCATORS = ['getBean', 'getBeanProvider', 'getBeansOfType'];

/** Null where neither a class nor a name is a constant. */
export function locatorAt(call: Expr & { kind: 'call' }, owner: JavaClass): { point: Point; hasArguments: boolean } | null {
  const [first, second] = call.args.map((expr) => ({ expr, owner }));
  const name = first && constantOf(first);
  const type = (first && classOf(first)) ?? (typeof name === 'string' && second ? classOf(second) : null);
  if (typeof name !== 'string' && !type) return null;
  const receiver = fieldsOf(typeOfClass(owner)).find(({ facts }) => facts.name === variableOf(call.on));
  const isAll = call.name === 'getBeansOfType';
  const point = plainPoint({ kind: 'getBean' }, owner.locate(call), {
    type,
    byName: typeof name === 'string' ? name : null,
    collection: isAll && type ? { ...type, dims: 1 } : null,
    isWrapped: isAll,
    isProvider: call.name === 'getBeanProvider',
    isDoubtful: !receiver || receiver.facts.value !== null || !/(?:Context|BeanFactory)$/.test(receiver.facts.type.name),
  });
  return { point, hasArguments: call.args.length > (typeof name === 'string' && type ? 2 : 1) && !isAll };
}
