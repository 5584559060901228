// The calls in a file, and which of those that start a container happen in one process.
import { memoized } from '../model/collections';
import { exclusive, type Condition } from '../model/condition';
import type { Location } from '../model/location';
import type { Environment } from './evaluate/environment';
import type { ClassFacts, Expr, ExprOf, FunctionFacts } from './facts';
import { conditionAt } from './places';
import type { SourceModule } from './source-module';
import { enclosing, walkStatements, type Place } from './walk';

/** A call that starts a container. */
export interface StartSite {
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

function outermostFunction(place: Place | null): FunctionFacts | null {
  return [...enclosing(place)].findLast((within) => within.kind === 'function')?.facts ?? null;
}

export function startSiteAt({ call, place }: CallInFile, env: Environment): StartSite {
  const { module } = env;
  const inClass = [...enclosing(place)].find((within) => within.kind === 'class')?.facts ?? null;
  return {
    call,
    module,
    location: module.file.locate(call.pos, call.end),
    when: conditionAt(place, env),
    inFunction: outermostFunction(place),
    inClass,
  };
}

/** Whether the code around `from` calls the function that holds `to`, outside any branch. */
function callsInto(module: SourceModule, from: FunctionFacts | null, to: FunctionFacts | null): boolean {
  return callsIn(module).some(({ call, place }) => {
    if (
      outermostFunction(place) !== from ||
      call.callee.kind !== 'name' ||
      [...enclosing(place)].some(({ kind }) => kind === 'branch')
    )
      return false;
    const callee = module.binding(call.callee.name);
    return callee?.kind === 'function' && callee.facts === to;
  });
}

/** Whether `second` is seen to run in the process of `first`. Two files that each start an application are two programs. */
export function shareProcess(first: StartSite, second: StartSite): boolean {
  if (first.call === second.call || exclusive(first.when, second.when)) return false;
  const { module } = first;
  if (module !== second.module) return callsInto(module, first.inFunction, second.inFunction);
  if (first.inFunction === second.inFunction) return first.call.pos < second.call.pos;
  const bothFromTop =
    first.call.pos < second.call.pos && [first, second].every(({ inFunction }) => callsInto(module, null, inFunction));
  return bothFromTop || callsInto(module, first.inFunction, second.inFunction);
}
