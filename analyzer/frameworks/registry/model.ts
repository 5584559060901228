import type { Expr } from '../../typescript/facts';
import type { Model } from '../../typescript/run/program';
import { calledName } from '../../typescript/run/mentions';
import { isSeedOf } from './sources';
import type { World } from './world';

export const GIVEN_UP = 'This takes too long to follow, so some of what it registers or resolves may be missing.';

function opensScope(expr: Expr): boolean {
  if (expr.kind === 'new')
    return expr.args.some((arg) => arg.kind === 'object' && arg.properties.some(({ key }) => key === 'parent'));
  return /^create(?:Scope|Child|ChildContainer)$/.test(calledName(expr) ?? '');
}

/** How a world hears of what its program does. */
export function modelOf(world: World, buildsAll: boolean): Model {
  const { library } = world;
  return {
    exports: (packageName, name) => {
      if (packageName !== library.packageName) return undefined;
      return name === 'default' ? world.program.linker.libraryExport(packageName, '*') : world.dialect.exports(name);
    },
    isSeed: isSeedOf(library),
    words: library.registers,
    opensScope,
    buildsAll,
    defines: (value) => world.dialect.defines?.(value),
    argumentsFor: (of, args, site) => world.dialect.argumentsFor?.(of, args, site) ?? args,
    adopts: (self, args, site) => {
      const name = calledName(site.expr);
      if (name === null) return null;
      world.answers.calls?.(self, name);
      return world.dialect.adopts(name, args, site);
    },
    loses: (handles, site) => {
      for (const handle of handles) {
        const [gap, container] = [world.readOnly.get(handle), world.containerBehind(handle)];
        if (gap !== undefined) world.gap(gap, site);
        else if (container)
          container.open ??= `${container.name} is handed to code that is not followed, in ${site.env.module.file.path}`;
      }
    },
    givesUp: (site) => {
      world.open ??= `some code in ${site.env.module.file.path} takes too long to follow`;
      world.gap(GIVEN_UP, site);
    },
  };
}
