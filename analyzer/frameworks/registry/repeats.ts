// One piece of configuration that is loaded into two containers of a process.
import { entryOf, groupBy } from '../../model/collections';
import { both, exclusive } from '../../model/condition';
import type { Location } from '../../model/location';
import type { RepeatedContext } from '../../model/wiring';
import { isRepeated } from '../../typescript/evaluate/branches';
import { classIdOf } from '../../typescript/evaluate/lineage';
import { locate } from '../../typescript/evaluate/values';
import { containerKey, type Beans } from './beans';
import { classOf, lineOf, rootOf, siteKey, type Container, type Registration } from './registrations';
import type { World } from './world';

function configurationOf(registration: Registration): string {
  const own = classOf(registration);
  return `${siteKey(registration.site)} ${registration.token.name} ${own ? classIdOf(own) : ''}`;
}

function placeOf({ calls: [outermost], site }: Container, other: Container): Location {
  return locate(outermost && site.expr === other.site.expr ? outermost : site);
}

function isRepeat(world: World, first: Registration, second: Registration): boolean {
  const [a, b] = [first.container, second.container];
  // A child that loads a module of its own is meant to have its own instances, unless its root has that module too.
  const isApart = b.parent ? lineOf(b).includes(a) && world.library.childOwnsSingletons : containerKey(a) !== containerKey(b);
  return (
    isApart &&
    a !== b &&
    // One for each item of a list, such as each plugin or tenant, is meant to have its own.
    !isRepeated(a.when) &&
    !isRepeated(b.when) &&
    world.together(first.task, second.task) &&
    !exclusive(both(a.when, first.when), both(b.when, second.when))
  );
}

export function repeatedContexts(world: World, registrations: Registration[], beans: Beans): RepeatedContext[] {
  const singletons = registrations.filter(
    ({ scope, provider, container, givesFunction }) =>
      scope === 'singleton' &&
      (provider.kind === 'class' || provider.kind === 'factory') &&
      !givesFunction &&
      rootOf(container).origin === 'seen',
  );
  const repeats = new Map<string, RepeatedContext>();
  for (const alike of groupBy(singletons, configurationOf).values()) {
    const first = alike.find(({ container }) => !container.parent);
    const bean = first && beans.of(first);
    if (!first || !bean) continue;
    for (const { container } of alike.filter((second) => isRepeat(world, first, second))) {
      const repeat = entryOf(repeats, `${containerKey(first.container)} ${containerKey(container)}`, () => ({
        containerIds: [],
        beanIds: [],
        first: placeOf(first.container, container),
        second: placeOf(container, first.container),
      }));
      repeat.containerIds.push(bean.containerId);
      if (!repeat.beanIds?.includes(bean.id)) repeat.beanIds?.push(bean.id);
    }
  }
  return [...repeats.values()];
}
