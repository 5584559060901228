import type { Expr } from '../facts';
import { callValue } from './calls';
import type { Environment } from './environment';
import { valueOf } from './expressions';
import { optionsOf, Slot, UNDEFINED, unknown, type LibraryValue, type Site, type Value } from './values';

/** A library's decorator that ends up on a target, with the place where the user wrote it or what wraps it. */
export interface AppliedDecorator {
  /** The decorator before it meets its target: `Injectable({ scope })`. Null where it cannot be known. */
  decorator: LibraryValue | null;
  site: Site;
}

/** The library decorators that a list of decorators comes to, in the order in which they are applied. The project's own are followed into their bodies. */
export function appliedDecorators(exprs: Expr[] | undefined, env: Environment, target: Value = unknown()): AppliedDecorator[] {
  const { machine } = env.module;
  const applied: AppliedDecorator[] = [];
  for (const expr of exprs?.toReversed() ?? []) {
    const site = { env, expr };
    const decorator = valueOf(expr, env);
    if (optionsOf(decorator).some(({ value }) => value.kind === 'unknown')) applied.push({ decorator: null, site });
    const result = machine.apart(() => {
      machine.onLibraryCall = ({ of, args }) => {
        if (of && args?.[0]?.value === target) applied.push({ decorator: of, site });
      };
      callValue(
        decorator,
        [target, unknown(), unknown()].map((value) => new Slot(site, value)),
        UNDEFINED,
        site,
      );
      return UNDEFINED;
    });
    if (result !== UNDEFINED) applied.push({ decorator: null, site });
  }
  return applied;
}
