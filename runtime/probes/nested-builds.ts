// tsyringe and Awilix resolve a bean's dependencies inside the call that builds it, so the builds under way are a stack.
import { elapsed } from '../trace/writer';
import type { Place } from './library-beans';
import type { Recorder } from './recorder';
import { NO_RESULT } from './watched-calls';

interface Build {
  bean: number;
  holds: Set<number>;
  /** The time that the builds inside it took. */
  inner: number;
}

let current: Build | undefined;

/** The function that it returns must be called when the build ends. It gives the instance's id, if there is an instance. */
export function beginBuild(
  bean: number,
  place: Place,
  recorder: Recorder,
  realm: object,
): (instance: unknown) => number | undefined {
  const [outer, start] = [current, elapsed()];
  const build: Build = { bean, holds: new Set(), inner: 0 };
  current = build;
  return (instance) => {
    current = outer;
    const ms = elapsed(start + build.inner);
    const id =
      instance === NO_RESULT
        ? undefined
        : recorder.create({
            instance,
            bean,
            context: place.context,
            scope: place.scope,
            cause: outer?.bean,
            given: [],
            holds: [...build.holds],
            ms,
            realm,
          });
    if (outer) outer.inner += elapsed(start);
    return id;
  };
}

/** What a container resolves while a bean is being built is given to that bean. */
export function handOver(resolved: unknown, recorder: Recorder): void {
  const id = current && recorder.instanceId(resolved);
  if (id !== undefined) current?.holds.add(id);
}
