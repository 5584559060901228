// Reads assignments to `module.exports` and `exports` at the top of a file as declarations that are exported.
import { WHOLE_EXPORT, type Expr, type FileFacts, type Statement } from '../facts';
import type { Changes } from './changes';

function isExports(expr: Expr): boolean {
  if (expr.kind === 'name') return expr.name === 'exports';
  return expr.kind === 'member' && expr.name === 'exports' && expr.of.kind === 'name' && expr.of.name === 'module';
}

export function withCommonJsExports(statement: Statement, { exports }: FileFacts, changes: Changes): Statement[] {
  const assignment = statement.kind === 'expression' ? statement.value : null;
  if (assignment?.kind !== 'assign' || assignment.operator !== '=') return [statement];
  const { target, pos, end } = assignment;
  let { value } = assignment;
  if (isExports(target)) {
    // `exports = module.exports = …`
    while (value.kind === 'assign' && isExports(value.target)) value = value.value;
    exports.push({ as: WHOLE_EXPORT, name: WHOLE_EXPORT });
    return [{ kind: 'declare', target: WHOLE_EXPORT, value }];
  }
  if (target.kind !== 'member' || !isExports(target.of)) return [statement];
  if (value.kind === 'class') value.facts.name ??= target.name;
  if (exports.some(({ as }) => as === WHOLE_EXPORT)) {
    const whole: Expr = { kind: 'name', name: WHOLE_EXPORT, pos, end };
    changes.note(whole);
    return [{ kind: 'expression', value: { ...assignment, target: { ...target, of: whole } } }];
  }
  const name = `${WHOLE_EXPORT}.${target.name}`;
  exports.push({ as: target.name, name });
  return [{ kind: 'declare', target: name, value }];
}
