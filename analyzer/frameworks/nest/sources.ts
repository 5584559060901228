// The files from which a Nest analysis starts. Every other file is parsed only when one of these leads to it.
import { hasNestWords } from '../../model/framework-signs';
import type { ClassValue } from '../../typescript/evaluate/values';
import type { MemberFacts } from '../../typescript/facts';
import type { Linker } from '../../typescript/linker';
import { printExpr } from '../../typescript/print';
import type { SourceModule } from '../../typescript/source-module';
import { walkExpression } from '../../typescript/walk';
import { isModuleClass } from './module-metadata';

const CALLS_MODULE = /(?<![@\w.])Module\(/;

function namesNest(text: string): boolean {
  if (text.includes('@nestjs/')) return !/['"]@nestjs\/testing['"]/.test(text) || !text.includes('createTestingModule');
  return hasNestWords(text);
}

/** The project's own decorators that apply `Module(…)`. */
function moduleWrappers({ file, facts }: SourceModule): string[] {
  if (!file.has(CALLS_MODULE)) return [];
  return facts.statements.flatMap((statement) => {
    const callees = new Set<string>();
    if (statement.kind !== 'declare' || typeof statement.target !== 'string' || statement.value?.kind !== 'function') return [];
    walkExpression(statement.value, (expr) => {
      if (expr.kind === 'call' && expr.callee.kind === 'name') callees.add(expr.callee.name);
    });
    return callees.has('Module') ? statement.target : [];
  });
}

export function nestSources(linker: Linker): SourceModule[] {
  const direct = linker.modulesWhere(namesNest);
  const wrappers = direct.flatMap(moduleWrappers).map((name) => `@${name}(`);
  if (wrappers.length === 0) return direct;
  return [...new Set([...direct, ...linker.modulesWhere((text) => wrappers.some((wrapper) => text.includes(wrapper)))])];
}

export function classesWithInjectedFields(module: SourceModule): string[] {
  const injects = ({ kind, decorators }: MemberFacts): boolean =>
    kind === 'field' && (decorators?.some((each) => each.kind === 'call' && printExpr(each.callee).includes('Inject')) ?? false);
  return module.file.has('Inject') ? module.classes().flatMap(([name, { members }]) => (members.some(injects) ? name : [])) : [];
}

export function moduleClassesIn(module: SourceModule): ClassValue[] {
  return module.classes().flatMap(([name, facts]) => {
    const value = facts.decorators.length > 0 ? module.binding(name) : undefined;
    return value?.kind === 'class' && isModuleClass(value) ? value : [];
  });
}
