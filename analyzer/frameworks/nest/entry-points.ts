// Where applications start: the calls of NestFactory, and which of them happen in one process.
import { memoized } from '../../model/collections';
import { exclusive, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Location } from '../../model/location';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import { optionsOf, type Value } from '../../typescript/evaluate/values';
import type { ClassFacts, Expr, ExprOf, FunctionFacts } from '../../typescript/facts';
import { conditionAt, environmentAt } from '../../typescript/places';
import { printExpr } from '../../typescript/print';
import type { SourceModule } from '../../typescript/source-module';
import { enclosing, walkStatements, type Place } from '../../typescript/walk';
import { nestName } from './library';
import { isModuleLike } from './module-metadata';

export const STARTS_APPLICATION = /\b(?:NestFactory|CommandFactory)\b/;

const FACTORY_METHODS = new Set(['create', 'createApplicationContext', 'createMicroservice', 'run', 'runWithoutClosing', 'createWithoutRunning']);

export interface EntryPoint {
  root: Value;
  call: ExprOf<'call'>;
  module: SourceModule;
  location: Location;
  when: Condition;
  /** The outermost function around the call; null at the top of the file. */
  inFunction: FunctionFacts | null;
  inClass: ClassFacts | null;
}

export interface CallInFile {
  call: ExprOf<'call'>;
  place: Place | null;
}

export const callsIn = memoized(({ facts }: SourceModule): CallInFile[] => {
  const calls: CallInFile[] = [];
  walkStatements(facts.statements, (call, place) => {
    if (call.kind === 'call') calls.push({ call, place });
  });
  return calls;
});

export function methodOf({ callee }: ExprOf<'call'>): { on: Expr; name: string } | null {
  return callee.kind === 'member' ? { on: callee.of, name: callee.name } : null;
}

function isFactory(expr: Expr, env: Environment): boolean {
  if (expr.kind !== 'name' && !(expr.kind === 'member' && expr.of.kind === 'name')) return false;
  const written = expr.kind === 'name' ? (env.module.imports.get(expr.name)?.name ?? expr.name) : expr.name;
  if (!STARTS_APPLICATION.test(written)) return false;
  const value = valueOf(expr, env);
  return value.kind === 'library' && (nestName(value) === 'NestFactory' || value.package === 'nest-commander');
}

function outermostFunction(place: Place | null): FunctionFacts | null {
  return [...enclosing(place)].findLast((within) => within.kind === 'function')?.facts ?? null;
}

export function entryPointsIn(module: SourceModule, gaps: Gap[]): EntryPoint[] {
  return callsIn(module).flatMap(({ call, place }) => {
    const method = methodOf(call);
    const [argument] = call.args;
    if (!argument || !method || !FACTORY_METHODS.has(method.name)) return [];
    const env = environmentAt(place, module.env);
    if (!isFactory(method.on, env)) return [];
    const location = module.file.locate(call.pos, call.end);
    const inClass = [...enclosing(place)].find((within) => within.kind === 'class')?.facts ?? null;
    return optionsOf(valueOf(argument, env)).flatMap(({ value: root, when }) => {
      if (isModuleLike(root)) return { root, call, module, location, when: [...conditionAt(place, env), ...when], inFunction: outermostFunction(place), inClass };
      gaps.push({ message: `The root module of this application (${printExpr(argument)}) cannot be worked out from the source.`, location });
      return [];
    });
  });
}

/** Whether the code around `from` calls the function that holds `to`, outside any branch. */
function callsInto(module: SourceModule, from: FunctionFacts | null, to: FunctionFacts | null): boolean {
  return callsIn(module).some(({ call, place }) => {
    if (outermostFunction(place) !== from || call.callee.kind !== 'name' || [...enclosing(place)].some(({ kind }) => kind === 'branch')) return false;
    const callee = module.binding(call.callee.name);
    return callee?.kind === 'function' && callee.facts === to;
  });
}

/** Whether `second` is seen to run in the process of `first`. Two files that each start an application are two programs. */
export function shareProcess(first: EntryPoint, second: EntryPoint): boolean {
  if (first.call === second.call || exclusive(first.when, second.when)) return false;
  const { module } = first;
  if (module !== second.module) return callsInto(module, first.inFunction, second.inFunction);
  if (first.inFunction === second.inFunction) return first.call.pos < second.call.pos;
  const bothFromTop = first.call.pos < second.call.pos && [first, second].every(({ inFunction }) => callsInto(module, null, inFunction));
  return bothFromTop || callsInto(module, first.inFunction, second.inFunction);
}
