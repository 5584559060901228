// What a dry run does with the functions that nothing is seen to call.
import { classIdOf } from '../../typescript/evaluate/lineage';
import type { Uncalled } from '../../typescript/run/uncalled';
import { Effort } from './effort';
import { CAVEATS } from './transcript';
import type { World } from './world';

/** `because` is told, before each call, why its counts are in doubt. */
export function visitEntryPoints(
  world: World,
  beanClassIds: Set<string>,
  requests: number,
  because: (reason: string) => void,
): void {
  const { program, containers, registrations } = world;
  const effort = new Effort(program, requests);
  const call = ({ code, self }: Uncalled): void => {
    program.during({ file: code.env.module.file.path, late: true }, () =>
      program.guarded(program.siteOf(code), () => effort.call(code, self)),
    );
  };
  const visit = (chain: Uncalled[]): void => {
    const isHandler = chain.some(({ code }) => code.facts.parameters.length > 0);
    because(isHandler ? CAVEATS.handler : CAVEATS.uncalled);
    for (let round = 0; round < (isHandler ? requests : 1); round += 1) {
      const [opened, registered] = [containers.length, registrations.length];
      chain.forEach(call);
      // What makes or fills a root container is set-up, whatever its parameters.
      const touched = [...containers.slice(opened), ...registrations.slice(registered).map(({ container }) => container)];
      if (touched.some(({ parent }) => parent === null)) break;
    }
  };
  const middleware: Uncalled[] = [];
  const unvisited = new Set<Uncalled>();
  // A bean's methods run when the program calls them, and else not at all.
  for (const each of program.uncalled.take(({ home }) => home !== null && beanClassIds.has(classIdOf(home)))) {
    if (each.isMiddleware) {
      middleware.push(each);
      unvisited.add(each);
      continue;
    }
    const isRoute = program.middleware.isReadBy(each.code);
    const before = middleware.filter(
      ({ code }) => isRoute && program.imports.runTogether(code.env.module.file.path, each.code.env.module.file.path),
    );
    for (const one of before) unvisited.delete(one);
    visit([...before, each]);
  }
  if (unvisited.size > 0) visit([...unvisited]);
}
