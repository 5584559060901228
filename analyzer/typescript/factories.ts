import { memoized } from '../model/collections';
import { valueOf } from './evaluate/expressions';
import type { ClassValue, FunctionValue } from './evaluate/values';
import { environmentIn } from './places';
import { statementsIn } from './walk';

/** The class in a factory's `return new Class(…)`, when every return agrees. */
export const builtClassOf = memoized((factory: FunctionValue): ClassValue | null => {
  const env = environmentIn(factory.facts, factory.env);
  const built = [...statementsIn(factory.facts.body)].flatMap((statement) => {
    if (statement.kind !== 'return') return [];
    const isPlain = statement.value?.kind === 'new' || statement.value?.kind === 'name';
    const result = isPlain && statement.value ? valueOf(statement.value, env) : null;
    return result?.kind === 'instance' ? result.of : null;
  });
  return built.every((each) => each === built[0]) ? (built[0] ?? null) : null;
});
