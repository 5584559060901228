// The classes that a class's decorators make Nest build: guards, interceptors, pipes, filters and middleware.
import { memoized, uniqueBy } from '../../model/collections';
import { both, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Location } from '../../model/location';
import { codeOf } from '../../typescript/class-code';
import { appliedDecorators, type AppliedDecorator } from '../../typescript/evaluate/decorators';
import { evaluateItems } from '../../typescript/evaluate/expressions';
import { lineageOf, methodsOf } from '../../typescript/evaluate/lineage';
import { locate, optionsOf, UNDEFINED, type ClassValue, type Item, type Site, type Slot } from '../../typescript/evaluate/values';
import { conditionAt, environmentAt } from '../../typescript/places';
import { printExpr } from '../../typescript/print';
import { decoratorsOf, memberDecoratorsOf } from './class-metadata';
import { nestName } from './library';

export interface EnhancerUse {
  value: ClassValue;
  role: string;
  point: string;
  when: Condition;
  site: Site;
  location: Location;
}

const USE_DECORATORS = new Map([
  ['UseGuards', 'guard'],
  ['UseInterceptors', 'interceptor'],
  ['UsePipes', 'pipe'],
  ['UseFilters', 'filter'],
]);

/** An instance made with `new` is no bean, and neither is a library's own enhancer. */
function classesIn(slots: Slot[]): { value: ClassValue; when: Condition; slot: Slot }[] {
  return slots.flatMap((slot) =>
    optionsOf(slot.value).flatMap(({ value, when }) => (value.kind === 'class' ? { value, when, slot } : [])),
  );
}

function usesIn({ decorator, site: written }: AppliedDecorator, role: string, point: string): EnhancerUse[] {
  return classesIn(decorator?.args ?? []).map(({ value, when, slot }) => {
    // Inside a decorator of the project's own, the place that the user recognises is where that one is applied.
    const site = slot.site.env === written.env ? slot.site : written;
    return { value, role, point, when, site, location: locate(site) };
  });
}

function decoratorUses(applied: AppliedDecorator): EnhancerUse[] {
  const name = nestName(applied.decorator) ?? '';
  const role = USE_DECORATORS.get(name);
  return role ? usesIn(applied, role, `@${name}`) : [];
}

/** A parameter decorator's argument may also be plain data, such as an entity's class. Nest tells them apart by `transform`. */
function isPipe({ value }: EnhancerUse): boolean {
  const { root } = lineageOf(value);
  return (
    methodsOf(value).some(({ member }) => member.name === 'transform') || (root?.kind === 'library' && root.name.endsWith('Pipe'))
  );
}

/** One for each guard, interceptor, pipe or filter that a class names and that cannot be worked out. */
export const enhancerGapsOf = memoized((value: ClassValue): Gap[] => {
  const applied = [
    ...decoratorsOf(value),
    ...methodsOf(value).flatMap((each) => (each.member.decorators ? memberDecoratorsOf(each) : [])),
  ];
  return applied.flatMap(({ decorator }) => {
    const role = USE_DECORATORS.get(nestName(decorator) ?? '');
    const unknowns = role
      ? (decorator?.args ?? []).filter((slot) => slot.value.kind === 'unknown' && slot.site.expr.kind !== 'new')
      : [];
    return unknowns.map(({ site }) => ({
      message: `This ${role ?? ''} (${printExpr(site.expr)}) cannot be worked out from the source.`,
      location: locate(site),
    }));
  });
});

export const enhancersOf = memoized((value: ClassValue): EnhancerUse[] => {
  const onMethods = methodsOf(value).flatMap((each) => {
    const code = each.member.value;
    const parameters = code?.kind === 'function' ? code.facts.parameters : [];
    const withArguments = parameters
      .flatMap(({ decorators }) => decorators ?? [])
      .filter((expr) => expr.kind === 'call' && expr.args.some(({ kind }) => kind !== 'literal'));
    const pipes = appliedDecorators(withArguments, each.owner.env).filter(({ decorator }) => nestName(decorator) !== null);
    return [
      ...(each.member.decorators ? memberDecoratorsOf(each).flatMap(decoratorUses) : []),
      ...pipes.flatMap((applied) => usesIn(applied, 'pipe', 'parameter pipe')).filter(isPipe),
    ];
  });
  return uniqueBy([...decoratorsOf(value).flatMap(decoratorUses), ...onMethods], (use) => use.value);
});

/** The classes that a module's `configure` passes to `consumer.apply`. */
export const middlewareOf = memoized((moduleClass: ClassValue): EnhancerUse[] => {
  const configure = methodsOf(moduleClass).find(({ member }) => member.name === 'configure');
  if (!configure) return [];
  const { owner, member } = configure;
  const uses = codeOf(owner.facts)
    .calls.filter((call) => call.member === member && call.method === 'apply')
    .flatMap(({ expr, place }) => {
      const env = environmentAt(place, owner.env);
      let items: Item[] = [];
      env.module.machine.apart(() => ((items = evaluateItems(expr.args, env)), UNDEFINED));
      const around = conditionAt(place, env);
      return items.flatMap((item) =>
        classesIn([item.slot]).map(({ value, when, slot: { site } }) => ({
          value,
          role: 'middleware',
          point: 'consumer.apply',
          when: both(around, both(item.when, when)),
          site,
          location: locate(site),
        })),
      );
    });
  return uniqueBy(uses, (use) => use.value);
});
