// The contexts of one application, a root with all below it, and what each of their beans gets.
import type { JavaClass } from '../../java/java-file';
import { ancestorsOf } from '../../java/names';
import { entryOf, memoized, uniqueBy } from '../../model/collections';
import { codeOf } from './code/bean-code';
import { GIVES_ALL } from './code/calls';
import type { Obtain, Step } from './code/steps';
import type { Context, Definition } from './definition';
import { beanMethodsOf } from './loading/annotated';
import type { Catalog } from './loading/catalog';
import { matchOf, type Match } from './matching';
import type { Point } from './points';
import { frontedBy } from './proxy-factories';
import { inspectedType, lookupsOf, pointsOf } from './requests';

/** The texts of the files that have a bean's code. */
export const textsOf = memoized((definition: Definition): string[] => {
  const owner = inspectedType(definition)?.declaration;
  const { making } = definition;
  const body = making.kind === 'method' && making.method.facts.body ? [making.method.owner.textOf(making.method.facts.body)] : [];
  return [...body, ...(owner ? ancestorsOf(owner) : []).map((each) => each.textOf(each.facts.whole))];
});

/** The routines that may ask for beans or call `@Bean` methods. The code of most beans is never parsed. */
export const askingRoutinesOf = memoized((definition: Definition): Step[][] => {
  const owner = inspectedType(definition)?.declaration;
  const asks =
    owner &&
    (pointsOf(definition).some(({ isProvider }) => isProvider) ||
      lookupsOf(definition).length > 0 ||
      beanMethodsOf(owner).length > 0 ||
      textsOf(definition).some((text) => text.includes('getBean')));
  return asks ? codeOf(definition).routines() : definition.making.kind === 'method' ? [codeOf(definition).setUp] : [];
});

export const asksInCode = (definition: Definition): boolean => askingRoutinesOf(definition).length > 0;

export const obtainsOf = memoized((definition: Definition): Obtain[] =>
  askingRoutinesOf(definition).flatMap((steps) => steps.filter((step) => step.kind === 'obtain')),
);

/** With those that only its code shows. */
export const allPointsOf = memoized((definition: Definition): Point[] => {
  const inCode = asksInCode(definition) ? [...codeOf(definition).found.values()].flatMap((each) => each?.point ?? []) : [];
  return [...pointsOf(definition), ...lookupsOf(definition).flatMap(({ point, ignored }) => (ignored ? [] : point)), ...inCode];
});

export interface Asking {
  holder: Definition;
  point: Point;
}

/** Whether it always gives the bean's constructor or factory method its arguments itself. */
export function passesArguments({ holder, point }: Asking): boolean {
  const { slot, isProvider } = point;
  if (slot.kind === 'call') return slot.hasArguments;
  const calls = isProvider || slot.kind === 'lookup' || slot.kind === 'getBean' ? obtainsOf(holder) : [];
  const own = calls.filter((step) => step.point === point);
  return own.length > 0 && own.every(({ hasArguments }) => hasArguments);
}

export class Application {
  /** Its own, without the proxy factories, which stand as their targets. */
  readonly definitions: Definition[];
  private lazy: Map<JavaClass, Definition> | undefined;
  private askers: Map<Definition, Asking[]> | undefined;
  private readonly matches = new Map<Definition, Map<Point, Match>>();

  /** `others` are searched for what unstarted contexts cannot supply themselves. */
  constructor(
    readonly contexts: Context[],
    readonly catalog: Catalog,
    readonly others: Context[],
  ) {
    const taken = new Set<string>();
    const all = contexts.flatMap(({ definitions }) => definitions);
    for (const definition of all) {
      const { id, context } = definition;
      for (let copy = 1; taken.has(definition.id); copy += 1)
        definition.id = `${id}@${context.name}${copy > 1 ? `#${copy}` : ''}`;
      taken.add(definition.id);
    }
    this.definitions = all.filter((definition) => !frontedBy(definition));
  }

  /** `wantsAll` is by default for a provider that is only ever asked for its stream. */
  match(holder: Definition, point: Point, wantsAll?: boolean): Match {
    const { context } = holder;
    const find = (all: boolean): Match => {
      const own = matchOf(point, { context, holder }, all);
      if (own.possible.length > 0 || context.isStarted) return own;
      const classPath = this.catalog.classPathOf(context.module);
      const elsewhere = [...this.contexts, ...this.others].flatMap(
        (other) => matchOf(point, { context: other, holder }, all).possible,
      );
      const near = elsewhere.filter(({ registration }) =>
        classPath.has(this.catalog.codebase.modules.moduleOf(registration.file)),
      );
      const possible = uniqueBy(near.length > 0 ? near : elsewhere, ({ id }) => id);
      return { possible, likely: all || point.collection ? possible : possible.slice(0, 1), tied: null };
    };
    if (wantsAll !== undefined) return find(wantsAll);
    return entryOf(
      entryOf(this.matches, holder, () => new Map<Point, Match>()),
      point,
      () => {
        const calls = point.isProvider ? obtainsOf(holder).filter((step) => step.point === point) : [];
        return find(calls.length > 0 && calls.every(({ method }) => GIVES_ALL.test(method)));
      },
    );
  }

  /** For each class that a `@Lazy` injection names, a bean that has one. */
  lazyHolders(): Map<JavaClass, Definition> {
    return (this.lazy ??= new Map(
      this.definitions.flatMap((holder) =>
        pointsOf(holder).flatMap(({ isLazy, isWrapped, type }) =>
          isLazy && !isWrapped && type?.declaration ? [[type.declaration, holder] as const] : [],
        ),
      ),
    ));
  }

  /** Every injection point that may get the bean. */
  askersOf(definition: Definition): Asking[] {
    if (!this.askers) {
      const askers = new Map<Definition, Asking[]>();
      for (const holder of this.definitions)
        for (const point of allPointsOf(holder))
          for (const found of this.match(holder, point).possible) entryOf(askers, found, () => []).push({ holder, point });
      this.askers = askers;
    }
    return this.askers.get(definition) ?? [];
  }

  matchFor({ point, method }: Obtain, holder: Definition): Match {
    return point.isProvider ? this.match(holder, point, GIVES_ALL.test(method)) : this.match(holder, point);
  }
}
